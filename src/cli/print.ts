import { isClosedPipe, writeAll } from '../core/internal.js'

/** Writes to stdout, waiting for the reader. When the reader has gone, so has the reason to go on. */
export function print(text: string): void {
  try {
    writeAll(1, text)
  } catch (thrown) {
    if (!isClosedPipe(thrown)) throw thrown
    process.exit(0)
  }
}
