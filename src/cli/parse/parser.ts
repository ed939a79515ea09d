import { INDENT } from './indents.js'
import type { Item } from './item.js'
import { ItemQueue, type Place } from './item-queue.js'
import { jsonItemOf } from './lazy-item.js'
import { LineReader } from './lines.js'
import { prefixOf, Sources } from './prefix.js'
import { SplitLines } from './split-lines.js'
import { TextItem } from './text-item.js'

/** The latest entry of a source. */
interface Thread {
  /** The text entry that an indented line belongs to, with all its lines so far. */
  entry: TextItem | undefined
  /** Where its latest lines wait. */
  place: Place
  readonly isPrefixed: boolean
}

const parseLine = (line: string): Item => (line[0] === '{' && jsonItemOf(line)) || new TextItem(line)

/** Turns the bytes of one log into items. */
export class Parser {
  private lines: LineReader | undefined
  private readonly splitLines = new SplitLines()
  private readonly sources = new Sources<Thread>()
  private readonly queue = new ItemQueue()
  /** What the line before belonged to. */
  private last: Thread | undefined
  private now = 0

  /** To read from the middle of a log, give its first bytes. */
  constructor(start?: Buffer) {
    this.lines = start && new LineReader(start)
  }

  push(chunk: Buffer): Item[] {
    this.lines ??= new LineReader(chunk)
    this.parse(this.lines.push(chunk))
    return this.queue.take()
  }

  /** Hands on the entries that have had no new line for so long, though more may come. */
  release(silentMs = 0): Item[] {
    return this.queue.take(performance.now() - silentMs)
  }

  end(): Item[] {
    this.parse(this.lines?.end() ?? [])
    for (const line of this.splitLines.end()) this.add(line)
    return this.release()
  }

  private parse(lines: string[]): void {
    this.now = performance.now()
    for (const part of lines) {
      const line = this.splitLines.join(part)
      if (line !== undefined) this.add(line)
    }
  }

  private add(line: string): void {
    if (this.last?.entry && line.startsWith(INDENT)) this.extend(this.last, '', line)
    else if (line.trim() !== '') {
      const item = parseLine(line)
      if (item.isEntry) this.begin(item, '', line)
      else this.addPrefixed(item, line)
    }
  }

  /** Takes a line that is no entry as it stands, but may be one, or a part of one, behind a prefix. */
  private addPrefixed(other: Item, line: string): void {
    const source = this.sources.find(line)
    if (source) {
      const text = line.slice(source.length)
      if (text.startsWith(INDENT)) {
        if (source.state.entry) this.extend(source.state, line.slice(0, source.length), text)
        else this.begin(other, '', line)
        return
      }
      if (text.trim() === '') return
      close(source.state)
    }
    const prefix = prefixOf(line)
    const item = prefix === undefined ? other : parseLine(line.slice(prefix.length))
    if (prefix !== undefined && item.isEntry) this.begin(item, prefix, line)
    else this.begin(other, '', line)
  }

  private begin(item: Item, prefix: string, line: string): void {
    if (this.last && !this.last.isPrefixed) close(this.last)
    const entry = item instanceof TextItem && item.isEntry ? item : undefined
    const place = this.queue.add(item)
    place.isOpen = entry !== undefined
    this.queue.grow(place, line, this.now)
    this.last = { entry, place, isPrefixed: prefix !== '' }
    if (prefix === '') return
    item.prefixes = [prefix]
    this.sources.set(prefix, this.last)
  }

  private extend(thread: Thread, prefix: string, line: string): void {
    if (this.last && this.last !== thread && !this.last.isPrefixed) close(this.last)
    this.last = thread
    let { entry, place } = thread
    if (entry === undefined || entry.isFull) return
    if (place.isOpen) {
      if (place.item !== entry) (place.item as TextItem).append(prefix, line)
    } else {
      // What has been handed on must not change, so the entry goes on as a copy.
      entry = thread.entry = entry.copy()
      const late = new TextItem(line, { first: place.item.late?.first ?? place.item, whole: entry })
      if (entry.prefixes) late.prefixes = [prefix]
      place = thread.place = this.queue.add(late)
      place.isOpen = true
    }
    entry.append(prefix, line)
    this.queue.grow(place, line, this.now)
  }
}

function close(thread: Thread): void {
  thread.entry = undefined
  thread.place.isOpen = false
}
