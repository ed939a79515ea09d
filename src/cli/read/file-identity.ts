import { fstatSync, statSync } from 'node:fs'
import { bytesAt, MARK_BYTES } from './cursor.js'
import { isGzip } from './stream.js'

/** What a file keeps through a rename. */
export function idOf(fd: number): string {
  const { dev, ino } = fstatSync(fd, { bigint: true })
  return `${dev}:${ino}`
}

/** `undefined` if no plain file is at the path. */
export function idAt(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true })
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined
  } catch {
    // Between two files, or the new one cannot be reached yet.
    return undefined
  }
}

export const isCompressed = (fd: number): boolean => isGzip(bytesAt(fd, 0, 2))

/** The first bytes of what a file holds, compressed or not. */
export function firstBytesOf(fd: number, length: number): Buffer {
  if (!isCompressed(fd)) return bytesAt(fd, 0, length)
  const { constants, gunzipSync } = process.getBuiltinModule('node:zlib')
  return gunzipSync(bytesAt(fd, 0, 4096), { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, length)
}

export const headOf = (fd: number): string => firstBytesOf(fd, MARK_BYTES).toString('latin1')

/** What a file keeps through compression: its first bytes, and its length, which gzip notes at the end. */
export function fingerprintOf(fd: number): string {
  const { size } = fstatSync(fd)
  const length = isCompressed(fd) && size > 4 ? bytesAt(fd, size - 4, 4).readUInt32LE() : size % 2 ** 32
  return `${length} ${headOf(fd)}`
}
