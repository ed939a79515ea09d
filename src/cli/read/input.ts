import fs from 'node:fs'
import type { Filter } from '../filter/filter.js'
import { Search } from '../filter/search.js'
import type { LogRecord } from '../parse/record.js'
import { Cursor } from './cursor.js'
import { isCompressed } from './file-identity.js'
import { LastRecords, RingBuffer } from './last-records.js'
import { readStream } from './stream.js'
import { unreadable } from './unreadable.js'

const FIRST_WINDOW = 64 * 1024

export interface ReadOptions {
  /** Only so many entries from the end are wanted. */
  readonly last: number | undefined
  /** Set if the records that fail are wanted too: how many entries are needed before the first that passes. */
  readonly entriesBefore: number | undefined
  /** How long the last entry of a pipe waits for more lines. */
  readonly waitMs: number
  onBytes(bytes: number): void
  /** A line or an entry of that input was too long to be kept whole. */
  onCut(title: string): void
  warn(notice: string): void
}

/** One file that is read; `-` is stdin. Opening it throws if it cannot be read. */
export class Input {
  /** 0 for a pipe. */
  readonly size: number
  /** Whether it is a named file that is not compressed, and so can be read from any place. */
  readonly isPlain: boolean
  /** Where reading has got to in a plain file. */
  cursor: Cursor | undefined
  /** Whether more may come at any time, as on a pipe. */
  readonly isLive: boolean
  /** Whether a last line without its end may yet be finished. */
  willBeFollowed = false
  search: Search
  private readonly fd: number

  constructor(
    readonly name: string,
    private readonly filter: Filter | undefined,
  ) {
    this.search = new Search(filter)
    try {
      this.fd = name === '-' ? 0 : fs.openSync(name, 'r')
      const stats = fs.fstatSync(this.fd)
      if (stats.isDirectory()) throw new Error('it is a folder')
      this.isLive = !stats.isFile()
      this.size = stats.isFile() ? stats.size : 0
      this.isPlain = name !== '-' && stats.isFile() && !isCompressed(this.fd)
    } catch (thrown) {
      throw unreadable(this.title, thrown)
    }
  }

  /** The selected records, up to the present end of the log. */
  async *read(options: ReadOptions): AsyncGenerator<LogRecord[]> {
    const { last, entriesBefore } = options
    const judge = (records: LogRecord[]): LogRecord[] =>
      entriesBefore === undefined ? this.search.select(records) : this.search.mark(records)
    try {
      if (!this.isPlain) {
        const waitMs = this.size > 0 ? Infinity : options.waitMs
        const batches = readStream(this.chunks(options), waitMs, () => options.onCut(this.title))
        for await (const records of batches) yield judge(records)
      } else if (last === undefined) {
        for (const records of this.readFrom(0, options)) yield judge(records)
      } else if (entriesBefore === undefined) {
        yield* this.readEnd(last, options)
      } else {
        for (const records of this.readFrom(this.startOfLast(last, entriesBefore, options), options))
          yield judge(records)
      }
    } catch (thrown) {
      throw unreadable(this.title, thrown)
    }
  }

  get title(): string {
    return this.name === '-' ? 'stdin' : this.name
  }

  private async *chunks({ onBytes }: ReadOptions): AsyncGenerator<Buffer> {
    // Small chunks, as one may decompress to a thousand times its size.
    const stream =
      this.name === '-' ? process.stdin : fs.createReadStream('', { fd: this.fd, highWaterMark: 16 * 1024 })
    for await (const chunk of stream) {
      if (this.size > 0) onBytes(chunk.length)
      yield chunk
    }
  }

  private readFrom(position: number, options: ReadOptions): Iterable<LogRecord[]> {
    const batches = this.parseFrom(position, options)
    return position > 0 ? fromFirstEntry(batches) : batches
  }

  private *parseFrom(position: number, options: ReadOptions): Generator<LogRecord[]> {
    const cursor = new Cursor(this.fd, () => options.onCut(this.title), position)
    this.cursor = cursor
    for (let records = cursor.next(); records; records = cursor.next()) {
      options.onBytes(cursor.position - position)
      position = cursor.position
      yield records
    }
    yield this.willBeFollowed ? cursor.parser.release() : cursor.parser.end()
  }

  /** Reads ever larger windows at the end of the file, until one has an entry to spare: its first may be a fragment. */
  private *readEnd(count: number, options: ReadOptions): Generator<LogRecord[]> {
    for (const position of this.windows()) {
      const last = new LastRecords(count)
      // Each window holds the one before it, so the counts start again.
      this.search = new Search(this.filter)
      for (const records of this.readFrom(position, options)) last.add(this.search.select(records))
      if (position === 0 || last.entriesSeen > count) return yield* last.batches()
    }
  }

  /** A position from which on the file has the last matches, the entries before them, and again one to spare. */
  private startOfLast(count: number, entriesBefore: number, options: ReadOptions): number {
    for (const position of this.windows()) {
      if (position === 0) break
      const search = new Search(this.filter)
      // How many entries come before each of the last matches.
      const starts = new RingBuffer<number>(count + 1)
      let entries = 0
      for (const records of this.readFrom(position, options)) {
        for (const record of search.mark(records)) {
          if (record.isSelected && !record.continuation) starts.add(entries)
          if (record.isEntry) entries++
        }
      }
      starts.add(entries)
      const [first = 0, ...later] = starts.take()
      if (later.length === count && first > entriesBefore) return position
    }
    return 0
  }

  /** Where ever larger windows at the end of the file begin. */
  private *windows(): Generator<number> {
    // An even position keeps UTF-16 in step.
    for (let window = FIRST_WINDOW; ; window *= 8) yield Math.max(this.size - (this.size % 2) - window, 0)
  }
}

/** Leaves out what comes before the first entry. In the middle of a file, that may be the rest of an earlier one. */
function* fromFirstEntry(batches: Iterable<LogRecord[]>): Generator<LogRecord[]> {
  let hasBegun = false
  for (const records of batches) {
    const first: number = hasBegun ? 0 : records.findIndex((record) => record.isEntry)
    hasBegun = first >= 0
    if (hasBegun) yield records.slice(first)
  }
}
