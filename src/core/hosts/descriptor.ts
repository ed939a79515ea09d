import { codeOf, isClosedPipe } from '../base/thrown.js'
import { sleep } from './clock.js'
import { fs, util } from './process.js'
import { characterConsole } from './quirks/windows.js'

const MIN_PAUSE_MS = 0.25
const MAX_PAUSE_MS = 32

// Encoding into this saves measuring the text and allocating for it.
const scratch = new Uint8Array(96 * 1024)
let encoder: InstanceType<typeof TextEncoder> | undefined

/** Writes all of the text, waiting for a slow reader. It goes as bytes, since a short write may end inside a character. */
export function writeAll(fd: number, text: string): void {
  const screen = characterConsole(fd)
  if (screen) return void screen.write(text)
  encoder ??= new (util().TextEncoder)()
  const { read, written: encoded } = encoder.encodeInto(text, scratch)
  const bytes = read === text.length ? scratch : encoder.encode(text)
  const length = bytes === scratch ? encoded : bytes.length
  for (let written = 0, pause = MIN_PAUSE_MS; written < length; ) {
    try {
      written += fs.writeSync(fd, bytes, written, length - written)
      pause = MIN_PAUSE_MS
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR') throw error
      sleep(pause)
      pause = Math.min(pause * 2, MAX_PAUSE_MS)
    }
  }
}

/** As `writeAll`, but tells whether the reader is still there, where that would throw. */
export function writeToReader(fd: number, text: string): boolean {
  try {
    writeAll(fd, text)
    return true
  } catch (thrown) {
    if (isClosedPipe(thrown)) return false
    throw thrown
  }
}
