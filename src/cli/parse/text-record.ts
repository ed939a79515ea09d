import type { Caller } from '../../core/index.js'
import { colorize, DIM, escapeLine, LABELS, type LevelNumber, TRUNCATED } from '../../core/internal.js'
import { isBlank, strayBlankLines } from './blank-lines.js'
import { INDENT } from './indents.js'
import type { JsonObject } from './json-keys.js'
import { readLevel } from './json-level.js'
import { MAX_LINE } from './lines.js'
import { type Content, type LogRecord, readCaller } from './record.js'
import { asJson } from './render.js'
import { readBody } from './text-body.js'
import { readLocalTime } from './timestamp.js'

const PID = /^[1-9]\d{0,9}$/
/** `http` is a level of winston's, but in brackets it is far more often a topic. */
const LEVEL_IN_MESSAGE = / \[(?!http\])([a-z]+)\]/iy
/** Anything but printable ASCII and line feeds. */
const MAY_NEED_ESCAPING = /[^\n -~]/

/** A line of text, with its further lines if it is an entry. It is printed as it was written. */
export class TextRecord implements LogRecord {
  readonly isEntry: boolean
  time: number | undefined
  level: LevelNumber | undefined
  label: string | undefined
  name: string | undefined
  tag: string | undefined
  pid: number | undefined
  caller: Caller | undefined
  prefixes: string[] | undefined
  isSelected = false
  /** Where the tags end, or 0 if there are none. */
  private readonly bodyStart: number
  private parsedContent: Content | undefined
  private hasBlankLines = false

  /** `raw` is the first line. */
  constructor(
    public raw: string,
    readonly continuation: LogRecord['continuation'] = undefined,
  ) {
    this.bodyStart = endOfTags(raw)
    const tags = this.tags()
    let first = 0
    let last = tags.length - 1

    // The time and the level are told from the left, the caller and the pid from the right.
    this.time = readLocalTime(tags[first] ?? '')
    if (this.time !== undefined) first++
    const level = (LABELS as readonly unknown[]).indexOf(tags[first])
    if (level >= 0) {
      this.level = level as LevelNumber
      this.label = tags[first++]
    }
    if (this.time !== undefined && tags.length === 1) this.level = levelInMessage(raw, this.bodyStart)
    this.isEntry = (this.time ?? this.level) !== undefined

    if (first <= last) this.caller = readCaller(tags[last])
    if (this.caller) last--
    if (first <= last && PID.test(tags[last] as string)) this.pid = Number(tags[last--])

    // Labels are on by default, so the first of several unknown tags is taken for a custom one.
    const unknownTags = last - first + 1
    if (this.level === undefined && unknownTags > (this.isEntry ? 1 : 2)) this.label = tags[first++]
    if (first <= last) this.name = tags[first++]
    if (first <= last) this.tag = tags.slice(first, last + 1).join('][')
  }

  /** Whether it has been cut, and takes no more lines. */
  get isFull(): boolean {
    return this.raw.length - this.bodyStart > MAX_LINE
  }

  append(prefix: string, line: string): void {
    const remaining = MAX_LINE - (this.raw.length - this.bodyStart)
    const kept = line.length < remaining ? line : line.slice(0, Math.max(remaining, INDENT.length)) + TRUNCATED
    this.raw += `\n${kept}`
    this.prefixes?.push(prefix)
    this.hasBlankLines ||= isBlank(line)
  }

  /** Drops the blank lines that are no part of the entry. Only the lines after them tell which those are. */
  finish(): void {
    if (!this.hasBlankLines) return
    this.continuation?.whole.finish?.()
    const stray = strayBlankLines(this.body().split('\n'))
    const isKept = (_: string, at: number): boolean => !stray.has(at)
    this.raw = this.raw.split('\n').filter(isKept).join('\n')
    this.prefixes = this.prefixes?.filter(isKept)
  }

  copy(): TextRecord {
    const copy = new TextRecord(this.raw.split('\n', 1)[0] as string)
    copy.raw = this.raw
    copy.prefixes = this.prefixes?.slice()
    return copy
  }

  possibleTags(): (string | undefined)[] {
    return this.tag === undefined ? [this.name, this.pid?.toString()] : [this.tag]
  }

  content(): Content {
    this.parsedContent ??= readBody(this.body())
    return this.parsedContent
  }

  members(): JsonObject[] {
    return [this.content().fields]
  }

  text(color: boolean): string {
    if (!color || !this.isEntry) return escapeEachLine(this.raw)
    const labelAt = this.time === undefined ? 0 : 1
    const tags = this.tags().map((tag, at) => {
      const text = `[${escapeLine(tag)}]`
      if (at < labelAt) return colorize(text, DIM, true)
      return at === labelAt && this.level !== undefined ? colorize(text, this.level, true) : text
    })
    return tags.join('') + escapeEachLine(this.raw.slice(this.bodyStart))
  }

  json(): string {
    return asJson(this.continuation?.first ?? this, this.content())
  }

  private body(): string {
    const hasGap = this.bodyStart > 0 && this.raw[this.bodyStart] === ' '
    return this.raw.slice(hasGap ? this.bodyStart + 1 : this.bodyStart)
  }

  /** A loop, as `split` takes several times as long. */
  private tags(): string[] {
    const { raw, bodyStart } = this
    const tags: string[] = []
    for (let from = 1; from < bodyStart; ) {
      const next = raw.indexOf('][', from)
      const to = next < 0 || next >= bodyStart ? bodyStart - 1 : next
      tags.push(raw.slice(from, to))
      from = to + 2
    }
    return tags
  }
}

/** Where the tags in brackets end that a line starts with, or 0 if it has none. */
export function endOfTags(line: string): number {
  if (line[0] !== '[') return 0
  const gap = line.indexOf('] ')
  if (gap >= 0) return gap + 1
  return line.endsWith(']') ? line.length : 0
}

/** log4js and electron-log write `[time] [ERROR] text`. It stays in the message, as lslog can write the same line. */
function levelInMessage(line: string, bodyStart: number): LevelNumber | undefined {
  LEVEL_IN_MESSAGE.lastIndex = bodyStart
  return readLevel(LEVEL_IN_MESSAGE.exec(line)?.[1])
}

function escapeEachLine(text: string): string {
  return MAY_NEED_ESCAPING.test(text) ? text.split('\n').map(escapeLine).join('\n') : text
}
