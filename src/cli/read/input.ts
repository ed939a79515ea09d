import fs from 'node:fs'
import type { Filter } from '../filter/filter.js'
import { Search } from '../filter/search.js'
import type { LogRecord } from '../parse/record.js'
import { Cursor } from './cursor.js'
import { isCompressed } from './file-identity.js'
import type { FileTracker } from './file-tracker.js'
import { LastRecords, RingBuffer } from './last-records.js'
import type { LogFile } from './log-file.js'
import { chunksOf, readStream } from './stream.js'
import { removedNotice, titleOf, unreadable } from './unreadable.js'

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

/** Reads one file, which is open only meanwhile. */
export class Input {
  /** The file's name when the command started. */
  readonly name: string
  /** Where reading has got to in a plain file that will be followed. */
  cursor: Cursor | undefined
  search: Search
  /** Is told how far the file has been read, unless it will be followed. */
  beforeClose: ((fd: number, position?: number) => void) | undefined
  private willBeFollowed = false
  private fd = 0

  constructor(
    readonly file: LogFile,
    private readonly tracker: FileTracker,
    private readonly filter: Filter | undefined,
  ) {
    this.name = file.name
    this.search = new Search(filter)
  }

  /** Keeps the file open from now on. A last line without its end may then yet be finished. */
  keepOpen(): void {
    this.willBeFollowed = true
    this.file.fd = this.open()
  }

  /** The selected records, up to the present end of the log. */
  async *read(options: ReadOptions): AsyncGenerator<LogRecord[]> {
    const fd = this.open()
    if (fd === undefined) {
      if (this.file.size > 0) options.warn(removedNotice(this.name))
      return
    }
    this.fd = fd
    try {
      yield* this.readOpenFile(options)
    } catch (thrown) {
      throw unreadable(this.title, thrown)
    }
    if (this.name === '-' || (this.willBeFollowed && this.cursor)) return
    if (this.cursor?.wasTruncated())
      options.warn(`${this.name} was emptied while it was read, so entries may be missing`)
    if (!this.file.isLive) this.beforeClose?.(fd, this.cursor?.position)
    this.cursor = undefined
    fs.closeSync(fd)
  }

  get title(): string {
    return titleOf(this.name)
  }

  private open(): number | undefined {
    try {
      return this.tracker.open(this.file)
    } catch (thrown) {
      throw unreadable(this.title, thrown)
    }
  }

  private async *readOpenFile(options: ReadOptions): AsyncGenerator<LogRecord[]> {
    const { last, entriesBefore } = options
    const judge = (records: LogRecord[]): LogRecord[] =>
      entriesBefore === undefined ? this.search.select(records) : this.search.mark(records)
    if (!this.file.isPlain || isCompressed(this.fd)) {
      const waitMs = this.file.isLive ? options.waitMs : Infinity
      const batches = readStream(this.chunks(options), waitMs, () => options.onCut(this.title))
      for await (const records of batches) yield judge(records)
    } else if (last === undefined) {
      for (const records of this.readFrom(0, options)) yield judge(records)
    } else if (entriesBefore === undefined) {
      yield* this.readEnd(last, options)
    } else {
      for (const records of this.readFrom(this.startOfLast(last, entriesBefore, options), options)) yield judge(records)
    }
  }

  private async *chunks({ onBytes }: ReadOptions): AsyncGenerator<Buffer> {
    const { fd, file } = this
    const stream = this.name === '-' ? process.stdin : chunksOf(fd, file.isLive)
    for await (const chunk of stream) {
      if (!file.isLive) onBytes(chunk.length)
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
    const { size } = fs.fstatSync(this.fd)
    // An even position keeps UTF-16 in step.
    for (let window = FIRST_WINDOW; ; window *= 8) yield Math.max(size - (size % 2) - window, 0)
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
