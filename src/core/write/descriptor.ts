import { fs } from '../builtins.js'
import { codeOf } from './sink.js'

const MAX_PAUSE_MS = 32

/** Blocks this thread without using the CPU. */
export function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)
}

/** Writes all of the text, waiting for a slow reader. `onCut` is called if it then fails with part of it written. */
export function writeAll(fd: number, text: string, onCut?: () => void): void {
  let written = writeSome(fd, text)
  if (written === Buffer.byteLength(text)) return
  // A short write may end inside a character, so the rest goes as bytes.
  const bytes = Buffer.from(text)
  try {
    for (let pause = 0.25; written < bytes.length; ) {
      const more = writeSome(fd, bytes.subarray(written))
      written += more
      if (more === 0) sleep(pause)
      pause = more === 0 ? Math.min(pause * 2, MAX_PAUSE_MS) : 0.25
    }
  } catch (error) {
    if (written > 0) onCut?.()
    throw error
  }
}

function writeSome(fd: number, data: string | Uint8Array): number {
  try {
    return fs.writeSync(fd, data as string)
  } catch (error) {
    if (codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR') return 0
    throw error
  }
}
