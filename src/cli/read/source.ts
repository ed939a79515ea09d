import fs from 'node:fs'
import { messageOf } from '../../core/internal.js'
import type { Item } from '../parse/item.js'
import type { Selection } from '../selection.js'
import { bytesAt, Cursor } from './cursor.js'
import { LastItems } from './last-items.js'
import { isGzip, readStream } from './stream.js'

const FIRST_WINDOW = 64 * 1024

export interface Reading {
  readonly selection: Selection | undefined
  /** Only so many entries from the end are wanted. */
  readonly last: number | undefined
  /** Whether a last line without its end may yet be finished. */
  readonly willFollow: boolean
  /** How long the last entry of a pipe waits for more lines. */
  readonly holdMs: number
  onBytes(bytes: number): void
  say(notice: string): void
}

/** One log named on the command line; `-` is stdin. Opening it throws if it cannot be read. */
export class Source {
  /** 0 for a pipe. */
  readonly size: number
  /** Where reading has got to, if it is a plain file. */
  cursor: Cursor | undefined
  private readonly fd: number
  private hasLines = false
  private hasEntries = false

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
        const holdMs = this.size > 0 ? Infinity : reading.holdMs
        for await (const items of readStream(this.chunks(reading), holdMs)) yield this.select(items, reading)
      } else {
        yield* reading.last === undefined ? this.readFrom(0, reading) : this.readEnd(reading.last, reading)
      }
    } catch (thrown) {
      throw this.unreadable(thrown)
    }
    if (reading.selection && this.hasLines && !this.hasEntries)
      reading.say(`no line of ${this.title} is an entry that lslog can read, so the filters found nothing there`)
  }

  private get title(): string {
    return this.name === '-' ? 'stdin' : this.name
  }

  private select(items: Item[], { selection }: Reading): Item[] {
    const selected = selection?.(items) ?? items
    this.hasLines ||= items.length > 0
    this.hasEntries ||= selected.length > 0 || items.some((item) => item.isEntry)
    return selected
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

  private *readFrom(position: number, reading: Reading): Generator<Item[]> {
    const cursor = new Cursor(this.fd, position)
    this.cursor = cursor
    for (let items = cursor.next(); items; items = cursor.next()) {
      reading.onBytes(cursor.position - position)
      position = cursor.position
      yield this.select(items, reading)
    }
    yield this.select(reading.willFollow ? cursor.parser.release() : cursor.parser.end(), reading)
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
    return new Error(`cannot read ${this.title}: ${cause}`)
  }
}
