import { TRUNCATED } from '../../core/internal.js'
import { INDENT } from './indents.js'
import type { Item } from './item.js'
import { parseJsonLine } from './json-item.js'
import { LineReader, MAX_LINE } from './lines.js'
import { TextItem } from './text-item.js'

const hasReturn = (line: string): boolean => line.includes('\r')

/** Turns the bytes of one log into items. */
export class Parser {
  private lines: LineReader | undefined
  /** The text entry that an indented line would belong to. */
  private entry: TextItem | undefined
  /** What has not been handed on yet, as more lines may follow. */
  private open: TextItem | undefined

  /** To read from the middle of a log, give its first bytes. */
  constructor(start?: Buffer) {
    this.lines = start && new LineReader(start)
  }

  push(chunk: Buffer): Item[] {
    this.lines ??= new LineReader(chunk)
    return this.parse(this.lines.push(chunk))
  }

  /** Hands on the last entry, when nothing more is coming for now. */
  pause(): Item[] {
    const { open } = this
    this.open = undefined
    return open ? [open] : []
  }

  end(): Item[] {
    return [...this.parse(this.lines?.end() ?? []), ...this.pause()]
  }

  private parse(lines: string[]): Item[] {
    const items: Item[] = []
    // lslog escapes a CR, so one in a line is another program's: a progress bar that an entry was written after.
    for (const line of lines.some(hasReturn) ? lines.flatMap((line) => line.split('\r')) : lines) {
      if (this.entry && line.startsWith(INDENT)) {
        this.continueEntry(line)
      } else if (line.trim() !== '') {
        if (this.open) items.push(this.open)
        const item = (line[0] === '{' && parseJsonLine(line)) || new TextItem(line)
        this.entry = this.open = item instanceof TextItem && item.isEntry ? item : undefined
        if (this.open === undefined) items.push(item)
      }
    }
    return items
  }

  private continueEntry(line: string): void {
    const { open } = this
    if (open === undefined) this.open = new TextItem(line, this.entry)
    else if (open.rest.length <= MAX_LINE) {
      const room = MAX_LINE - open.rest.length
      open.rest += line.length < room ? `\n${line}` : `\n${line.slice(0, Math.max(room, INDENT.length))}${TRUNCATED}`
    }
  }
}
