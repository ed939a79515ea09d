// macOS promises less of a pipe and of `O_SYNC` than Linux does, and a program cannot ask about either.
import { fs, process } from '../process.js'

/** A write of up to this many bytes is never split among others in a pipe. The BSDs are as macOS. */
export const PIPE_BYTES = /darwin|bsd/.test(process.platform) ? 512 : 4096

/** There `O_SYNC` stops at the drive's cache, and Node's `fsync` does not. */
export function flushDriveCache(fd: number): void {
  if (process.platform === 'darwin') fs.fsyncSync(fd)
}
