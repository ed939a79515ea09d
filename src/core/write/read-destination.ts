// From a path, a name or a stream to its destination.

import { ifPossible } from '../base/if-possible.js'
import { builtin, fs, hasNode, path, process } from '../hosts/process.js'
import { stderr, stdout } from '../hosts/stdio.js'
import { loggerLine } from '../messages/lines-to-type.js'
import { invalidOption, show } from '../messages/set-up.js'
import { warnOnce } from '../messages/warn.js'
import type { Destination, Stream } from './destination.js'
import { realFile, STANDARD_PATH } from './disk.js'
import { logFile } from './file.js'
import { streamDestination } from './stream.js'

/** Whether the option `file` names stdout or stderr, and no path. */
export const isStandardName = (file: unknown): boolean => typeof file === 'string' && /^(std(out|err)|-)$/i.test(file)

export function destinationFor(file: unknown): Destination {
  if (file === false || file === 0 || file === null) return stdout
  if (typeof (file as Stream).write === 'function') {
    const { fd } = file as { fd?: unknown }
    if (fd === 1 && file === process.stdout) return stdout
    return fd === 2 && file === process.stderr ? stderr : streamDestination(file as Stream)
  }
  const name = typeof file === 'string' ? file.toLowerCase() : ''
  if (isStandardName(name)) return name === 'stderr' ? stderr : stdout
  if (!hasNode) {
    warnOnce('there are no files here, so entries go to the console')
    return stdout
  }
  const absolute = readPath(file, `a path, a file: URL, 'stdout', 'stderr', a stream, an output or a list of those`)
  if (/%(y|date%|[mdh](?![\da-f]))/.test(name))
    warnOnce(
      `file ${show(file)} gets no date in its name; use rotating, for example: ${loggerLine("file: rotating({ file: 'app-%Y-%m-%d.log' })", 'outputs')}`,
    )
  const real = realFile(absolute)
  // Opened by its path, stdout would get a position of its own in a file, and a socket cannot be opened at all.
  if (STANDARD_PATH.test(real)) return /(out|1)$/.test(real) ? stdout : stderr
  return logFile(absolute)
}

/** The absolute path for a path or a `file:` URL given in set-up. */
export function readPath(file: unknown, accepted = 'a path or a file: URL'): string {
  const text = typeof file === 'string' ? file : (file as { href?: unknown } | undefined)?.href
  if (typeof text === 'string' && /^file:\//i.test(text)) return builtin('node:url').fileURLToPath(text)
  if (typeof file === 'string' && file !== '' && !file.includes('\0')) return path.resolve(withHomeFolder(file))
  throw invalidOption('file', file, accepted)
}

/** `~/` is the home folder, unless there is a folder of that name, which may hold the log so far. */
function withHomeFolder(file: string): string {
  const isInHome = file[0] === '~' && (file[1] === '/' || file[1] === path.sep) && !ifPossible(() => fs.existsSync('~'))
  return isInHome ? path.join(builtin('node:os').homedir(), file.slice(2)) : file
}
