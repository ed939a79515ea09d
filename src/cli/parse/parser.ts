import { isBlank } from './blank-lines.js'
import { ContainerLines } from './container-lines.js'
import { INDENT } from './indents.js'
import { jsonRecordOf } from './json-record.js'
import { LineReader } from './lines.js'
import { PrefixTree, prefixOf } from './prefix.js'
import type { LogRecord } from './record.js'
import { type QueueSlot, RecordQueue } from './record-queue.js'
import { TextRecord } from './text-record.js'

/** The latest entry of a source. */
interface SourceState {
  /** The text entry that an indented line belongs to, with all its lines so far. */
  entry: TextRecord | undefined
  /** Where its latest lines wait. */
  slot: QueueSlot
  readonly isPrefixed: boolean
}

const parseLine = (line: string): LogRecord => (line[0] === '{' && jsonRecordOf(line)) || new TextRecord(line)

/** Turns the bytes of one log into records. */
export class Parser {
  private lines: LineReader | undefined
  private readonly containerLines: ContainerLines
  private readonly sources = new PrefixTree<SourceState>()
  private readonly queue = new RecordQueue()
  /** What the line before belonged to. */
  private last: SourceState | undefined
  /** Docker's stream that the line before came from, and what the last line of each other stream belonged to. */
  private stream: string | undefined
  private readonly lastByStream = new Map<string | undefined, SourceState | undefined>()
  private now = 0

  /** `onCut` is told of each line or entry that is too long. To read from the middle of a log, give its first bytes. */
  constructor(
    private readonly onCut: () => void,
    start?: Buffer,
  ) {
    this.lines = start && new LineReader(start, onCut)
    this.containerLines = new ContainerLines((line, stream) => this.add(line, stream), onCut)
  }

  push(chunk: Buffer): LogRecord[] {
    this.lines ??= new LineReader(chunk, this.onCut)
    this.parse(this.lines.push(chunk))
    return this.queue.take()
  }

  /** Passes on the entries that have had no new line for so long, though more may come. */
  release(silentMs = 0): LogRecord[] {
    return this.queue.take(performance.now() - silentMs)
  }

  end(): LogRecord[] {
    this.parse(this.lines?.end() ?? [])
    this.containerLines.end()
    return this.release()
  }

  private parse(lines: string[]): void {
    this.now = performance.now()
    for (const line of lines) this.containerLines.push(line)
  }

  /** A line of stderr may fall inside a stack trace on stdout, so each stream goes on with its own entry. */
  private switchStream(stream: string | undefined): void {
    this.lastByStream.set(this.stream, this.last)
    this.last = this.lastByStream.get(stream)
    this.stream = stream
  }

  private add(line: string, stream: string | undefined): void {
    if (stream !== this.stream) this.switchStream(stream)
    if (this.last?.entry && line.startsWith(INDENT)) this.extend(this.last, '', line)
    else if (!isBlank(line)) {
      const record = parseLine(line)
      if (record.isEntry) this.begin(record, '', line)
      else this.addPrefixed(record, line)
    }
  }

  /** Takes a line that is no entry as it stands, but may be one, or a part of one, behind a prefix. */
  private addPrefixed(other: LogRecord, line: string): void {
    const source = this.sources.find(line)
    if (source) {
      const text = line.slice(source.length)
      if (text.startsWith(INDENT)) {
        if (source.state.entry) this.extend(source.state, line.slice(0, source.length), text)
        else if (!isBlank(text)) this.begin(other, '', line)
        return
      }
      if (isBlank(text)) return
      close(source.state)
    }
    const prefix = prefixOf(line)
    const record = prefix === undefined ? other : parseLine(line.slice(prefix.length))
    if (prefix !== undefined && record.isEntry) this.begin(record, prefix, line)
    else this.begin(other, '', line)
  }

  private begin(record: LogRecord, prefix: string, line: string): void {
    if (this.last && !this.last.isPrefixed) close(this.last)
    const entry = record instanceof TextRecord && record.isEntry ? record : undefined
    const slot = this.queue.add(record)
    slot.isOpen = entry !== undefined
    this.queue.grow(slot, line, this.now)
    this.last = { entry, slot, isPrefixed: prefix !== '' }
    if (prefix === '') return
    record.prefixes = [prefix]
    this.sources.set(prefix, this.last)
  }

  private extend(state: SourceState, prefix: string, line: string): void {
    if (!state.slot.isOpen && isBlank(line)) return
    if (this.last && this.last !== state && !this.last.isPrefixed) close(this.last)
    this.last = state
    let { entry, slot } = state
    if (entry === undefined || entry.isFull) return
    if (slot.isOpen) {
      if (slot.record !== entry) (slot.record as TextRecord).append(prefix, line)
    } else {
      // What has been passed on must not change, so the entry goes on as a copy.
      entry = state.entry = entry.copy()
      const continuation = new TextRecord(line, { first: slot.record.continuation?.first ?? slot.record, whole: entry })
      if (entry.prefixes) continuation.prefixes = [prefix]
      slot = state.slot = this.queue.add(continuation)
      slot.isOpen = true
    }
    entry.append(prefix, line)
    if (entry.isFull) this.onCut()
    this.queue.grow(slot, line, this.now)
  }
}

function close(state: SourceState): void {
  state.entry = undefined
  state.slot.isOpen = false
}
