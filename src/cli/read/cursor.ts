import fs from 'node:fs'
import { Parser } from '../parse/parser.js'
import type { LogRecord } from '../parse/record.js'

const CHUNK_BYTES = 64 * 1024
export const MARK_BYTES = 256

/** The bytes of a file at a position. */
export function bytesAt(fd: number, position: number, length = CHUNK_BYTES): Buffer {
  const bytes = Buffer.allocUnsafe(length)
  return bytes.subarray(0, fs.readSync(fd, bytes, 0, length, position))
}

/** The last few bytes before a position. */
export const markAt = (fd: number, position: number): Buffer =>
  bytesAt(fd, Math.max(position - MARK_BYTES, 0), Math.min(position, MARK_BYTES))

/** A place in an open, plain file, from which records are read. */
export class Cursor {
  readonly parser: Parser
  /** The last bytes read. If they are no longer there, the file has been truncated, even if it has grown again. */
  mark: Buffer
  /** The first bytes, by which a compressed copy is known. */
  head: string

  constructor(
    public fd: number,
    readonly onCut: () => void,
    public position = 0,
  ) {
    this.parser = new Parser(onCut, position > 0 ? bytesAt(fd, 0) : undefined)
    this.mark = markAt(fd, position)
    this.head = bytesAt(fd, 0, Math.min(position, MARK_BYTES)).toString('latin1')
  }

  /** The records that the next chunk completes, or `undefined` at the end of the file or of what it used to hold. */
  next(): LogRecord[] | undefined {
    // The memory for a chunk is most of what a look at a quiet file would cost.
    if (bytesAt(this.fd, this.position, 1).length === 0) return undefined
    const chunk = bytesAt(this.fd, this.position)
    if (chunk.length === 0 || this.wasTruncated()) return undefined
    this.head += chunk.toString('latin1', 0, MARK_BYTES - this.head.length)
    this.position += chunk.length
    this.mark = Buffer.concat([this.mark, chunk.subarray(-MARK_BYTES)]).subarray(-MARK_BYTES)
    return this.parser.push(chunk)
  }

  /** Whether a file has what was read last, in its place. */
  fits(fd: number): boolean {
    return markAt(fd, this.position).equals(this.mark)
  }

  wasTruncated(): boolean {
    return !this.fits(this.fd)
  }
}
