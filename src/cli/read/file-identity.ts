import { type BigIntStats, fstatSync, type Stats, statSync } from 'node:fs'
import { bytesAt, MARK_BYTES } from './cursor.js'
import { isGzip } from './stream.js'

const idIn = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`

/** What a file keeps through a rename. Once it is removed, another file may get it. */
export const idOf = (fd: number): string => idIn(fstatSync(fd, { bigint: true }))

/** `undefined` if no plain file is at the path. */
export function idAt(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true })
    return stats.isFile() ? idIn(stats) : undefined
  } catch {
    // Between two files, or the new one cannot be reached yet.
    return undefined
  }
}

/** What stays the same for as long as nothing is done to a file. */
export const versionIn = ({ ino, size, ctimeMs }: Stats): string => `${ino} ${size} ${ctimeMs}`

export const isCompressed = (fd: number): boolean => isGzip(bytesAt(fd, 0, 2))

/** The first bytes of what a file holds, compressed or not. */
export function firstBytesOf(fd: number, length: number): Buffer {
  if (!isCompressed(fd)) return bytesAt(fd, 0, length)
  const { constants, gunzipSync } = process.getBuiltinModule('node:zlib')
  return gunzipSync(bytesAt(fd, 0, 4096), { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, length)
}

export const headOf = (fd: number, length = MARK_BYTES): string => firstBytesOf(fd, length).toString('latin1')

/** What a file keeps through compression: its first bytes, and its length, which gzip notes at the end. */
export function fingerprintOf(fd: number): string {
  const { size } = fstatSync(fd)
  const length = isCompressed(fd) && size > 4 ? bytesAt(fd, size - 4, 4).readUInt32LE() : size % 2 ** 32
  return `${length} ${headOf(fd)}`
}
