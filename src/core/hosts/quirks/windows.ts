// A Windows console reads bytes in its own code page, so it must be given characters.
import { builtin, process } from '../process.js'

const consoles: (NodeJS.WriteStream | false)[] = []

/** If the descriptor is such a console, a synchronous stream that gives it characters. */
export function characterConsole(fd: number): NodeJS.WriteStream | false {
  if (fd > 2 || process.platform !== 'win32') return false
  const { isatty, WriteStream } = builtin('node:tty')
  // It fails once the console is closed, and then nobody is there to read.
  consoles[fd] ??= isatty(fd) && new WriteStream(fd).on('error', () => {})
  return consoles[fd]
}
