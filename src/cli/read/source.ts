import fs from 'node:fs'
import { messageOf } from '../../core/internal.js'
import type { Item } from '../parse/item.js'
import type { Selection } from '../selection.js'
import { bytesAt, Cursor } from './cursor.js'
import { LastItems } from './last-items.js'
import { isGzip, readStream } from './stream.js'

const FIRST_WINDOW = 64 * 1024

export interface Reading {
  readonly selection: Selection
  /** Only so many entries from the end are wanted. */
  readonly last: number | undefined
  /** Whether a last line without its end may yet be finished. */
  readonly willFollow: boolean
  onBytes(bytes: number): void
}

/** One log named on the command line; `-` is stdin. Opening it throws if it cannot be read. */
export class Source {
  /** 0 for a pipe. */
  readonly size: number
  /** Where reading has got to, if it is a plain file. */
  cursor: Cursor | undefined
  private readonly fd: number

  constructor(readonly name: string) {
    try {
      this.fd = name === '-' ? 0 : fs.openSync(name, 'r')
      const stats = fs.fstatSync(this.fd)
      if (stats.isDirectory()) throw new Error('it is a folder')
      this.size = stats.isFile() ? stats.size : 0
      if (name !== '-' && stats.isFile() && !isGzip(bytesAt(this.fd, 0, 2))) this.cursor = new Cursor(this.fd)
    } catch (thrown) {
      throw this.unreadable(thrown)
    }
  }

  /** The selected items, up to the present end of the log. */
  async *read(reading: Reading): AsyncGenerator<Item[]> {
    try {
      if (this.cursor === undefined) {
        for await (const items of readStream(this.chunks(reading))) yield items.filter(reading.selection)
      } else {
        yield* reading.last === undefined ? this.readFrom(0, reading) : this.readEnd(reading.last, reading)
      }
    } catch (thrown) {
      throw this.unreadable(thrown)
    }
  }

  private async *chunks({ onBytes }: Reading): AsyncGenerator<Buffer> {
    // Small chunks, as one may unpack to a thousand times its size.
    const stream =
      this.name === '-' ? process.stdin : fs.createReadStream('', { fd: this.fd, highWaterMark: 16 * 1024 })
    for await (const chunk of stream) {
      if (this.size > 0) onBytes(chunk.length)
      yield chunk
    }
  }

  private *readFrom(position: number, { selection, willFollow, onBytes }: Reading): Generator<Item[]> {
    const cursor = new Cursor(this.fd, position)
    this.cursor = cursor
    for (let items = cursor.next(); items; items = cursor.next()) {
      onBytes(cursor.position - position)
      position = cursor.position
      yield items.filter(selection)
    }
    yield (willFollow ? cursor.parser.pause() : cursor.parser.end()).filter(selection)
  }

  /** Reads ever larger windows at the end of the file, until one has an entry to spare: its first may be a fragment. */
  private *readEnd(count: number, reading: Reading): Generator<Item[]> {
    for (let window = FIRST_WINDOW; ; window *= 8) {
      // An even position keeps UTF-16 in step.
      const position = Math.max(this.size - (this.size % 2) - window, 0)
      const last = new LastItems(count)
      for (const items of this.readFrom(position, reading)) last.add(items)
      if (position === 0 || last.entriesSeen > count) return yield* last.batches()
    }
  }

  private unreadable(thrown: unknown): Error {
    const cause = messageOf(thrown).replace(/^E[A-Z]+: (.*?), \w+( '.*')?$/s, '$1')
    return new Error(`cannot read ${this.name === '-' ? 'stdin' : this.name}: ${cause}`)
  }
}
