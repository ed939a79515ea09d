import fs from 'node:fs'
import type { Item } from '../parse/item.js'
import { Parser } from '../parse/parser.js'

const CHUNK_BYTES = 64 * 1024
const MARK_BYTES = 256

/** The bytes of a file at a position. */
export function bytesAt(fd: number, position: number, length = CHUNK_BYTES): Buffer {
  const bytes = Buffer.allocUnsafe(length)
  return bytes.subarray(0, fs.readSync(fd, bytes, 0, length, position))
}

/** A place in an open, plain file, from which items are read. */
export class Cursor {
  readonly parser: Parser
  /** The last bytes read. If they are no longer there, the file has been truncated, even if it has grown again. */
  private mark: Buffer = Buffer.alloc(0)

  constructor(
    readonly fd: number,
    public position = 0,
  ) {
    this.parser = new Parser(position > 0 ? bytesAt(fd, 0) : undefined)
  }

  /** The items that the next chunk completes, or `undefined` at the end of the file. */
  next(): Item[] | undefined {
    const chunk = bytesAt(this.fd, this.position)
    if (chunk.length === 0) return undefined
    this.position += chunk.length
    this.mark = Buffer.concat([this.mark, chunk.subarray(-MARK_BYTES)]).subarray(-MARK_BYTES)
    return this.parser.push(chunk)
  }

  wasTruncated(): boolean {
    return !bytesAt(this.fd, this.position - this.mark.length, this.mark.length).equals(this.mark)
  }
}
