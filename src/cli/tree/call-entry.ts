// An entry is taken apart as text, whatever its format. That is how it will be shown, and no value has to be parsed.
import { ERROR, type LevelNumber } from '../../core/internal.js'
import { isCallId } from '../../shared/call-id.js'
import { pairStart } from '../parse/pairs.js'
import type { LogRecord } from '../parse/record.js'
import { blockStart } from '../parse/text-body.js'
import { endOfTags, TextRecord } from '../parse/text-record.js'
import { fieldIn, IN, MS } from './field-text.js'

export const [WARNING, DEBUG] = [4, 7] as const
const TIME_LENGTH = '[YYYY-MM-DD hh:mm:ss.sss]'.length
const CALL_KEY = 'call='
const SIMPLE_END = /call=[^ "\n]+(?: (?!call=)[^ "=\n]+=(?:[^ "\n]+|"[^"\\\n]*"))*$/y
const MAX_SIMPLE_LENGTH = 4096

/** The messages of `traced`. */
const EVENTS = ['start', 'done', 'failed', 'never finished'] as const

type Event = (typeof EVENTS)[number]

/** An entry that was made during a traced call. Thousands are held, so it keeps places in its text, and not the parts. */
export class CallEntry {
  /** Set if it has the shape of one of `traced`'s own entries. */
  readonly event: Event | undefined
  /** How long the call took, if the event is an end. */
  readonly ms: number
  readonly level: LevelNumber | undefined
  readonly name: string | undefined
  /** What Docker or the like put before it. */
  readonly prefix: string
  private readonly timeEnd: number
  private readonly tagsEnd: number
  private readonly callEnd: number

  /** `callAt` is where the field `call` starts, and `fieldsEnd` where the last field ends. */
  constructor(
    record: LogRecord,
    readonly text: string,
    private readonly callAt: number,
    private readonly fieldsEnd: number,
  ) {
    this.level = record.level
    this.name = record.name
    this.prefix = record.prefixes?.[0] ?? ''
    this.timeEnd = record.time === undefined ? 0 : TIME_LENGTH
    this.tagsEnd = (record.time ?? this.level ?? this.name) === undefined ? 0 : endOfTags(text)
    const space = text.indexOf(' ', callAt)
    this.callEnd = space < 0 ? fieldsEnd : Math.min(space, fieldsEnd)
    // JSON tells the message from the fields, also where a layout has put some before `call`.
    const message = record instanceof TextRecord ? this.message : record.content().message
    const event = EVENTS.find((event) => event === message)
    this.ms = event === undefined || event === 'start' ? Number.NaN : Number(fieldIn(this.fields, MS))
    this.event = event && this.hasShapeOf(event) ? event : undefined
  }

  get call(): string {
    return this.text.slice(this.callAt + CALL_KEY.length, this.callEnd)
  }

  /** The tag of the time, if it has one. */
  get time(): string {
    return this.text.slice(0, this.timeEnd)
  }

  get otherTags(): string {
    return this.text.slice(this.timeEnd, this.tagsEnd)
  }

  get message(): string {
    return this.text.slice(this.tagsEnd && this.tagsEnd + 1, Math.max(this.callAt - 1, 0))
  }

  /** Those after `call`, each behind a space. */
  get fields(): string {
    return this.text.slice(this.callEnd, this.fieldsEnd)
  }

  /** The lines of its error or dump, each behind a line feed. */
  get block(): string {
    const start = this.text.indexOf('\n', this.fieldsEnd)
    return start < 0 ? '' : this.text.slice(start)
  }

  /** A program may log the same words, but seldom at the same level and with the same fields. */
  private hasShapeOf(event: Event): boolean {
    const isAt = (level: number): boolean => this.level === level || this.level === undefined
    if (event === 'start') return isAt(DEBUG)
    if (Number.isNaN(this.ms)) return false
    if (event !== 'never finished' && isAt(DEBUG)) return true
    return event !== 'done' && isAt(event === 'failed' ? ERROR : WARNING) && fieldIn(this.fields, IN) !== undefined
  }
}

/** `undefined` for a record from outside any call. */
export function readCallEntry(record: LogRecord): CallEntry | undefined {
  if (!record.isEntry || !record.raw.includes('call')) return undefined
  const text = record.text(false)
  const entry = readSimple(record, text) ?? readAny(record, text)
  if (entry === undefined) return undefined
  const { call } = entry
  return isCallId(call) && (record instanceof TextRecord || record.content().fields.call === call) ? entry : undefined
}

/** Most entries are one short line, whose end a pattern checks in half the time that reading its pairs takes. */
function readSimple(record: LogRecord, text: string): CallEntry | undefined {
  const callAt = text.length < MAX_SIMPLE_LENGTH ? text.indexOf(` ${CALL_KEY}`) + 1 : 0
  SIMPLE_END.lastIndex = callAt
  return callAt > 0 && SIMPLE_END.test(text) ? new CallEntry(record, text, callAt, text.length) : undefined
}

function readAny(record: LogRecord, text: string): CallEntry | undefined {
  // What looks like a block may be the end of the message.
  for (const end of [startOfBlock(text), text.length]) {
    // A copy from a terminal or an editor may have white space after the last field.
    const fieldsEnd = endWithoutSpaces(text, end)
    const callAt = findCall(text, fieldsEnd)
    if (callAt >= 0) return new CallEntry(record, text, callAt, fieldsEnd)
  }
  return undefined
}

function endWithoutSpaces(text: string, end: number): number {
  const lineStart = text.lastIndexOf('\n', end - 1) + 1
  return lineStart + text.slice(lineStart, end).trimEnd().length
}

function startOfBlock(text: string): number {
  if (!text.includes('\n')) return text.length
  const lines = text.split('\n')
  return lines.slice(0, blockStart(lines)).join('\n').length
}

/** Where the field `call` starts among the pairs that end at that place, or -1. */
function findCall(text: string, end: number): number {
  const lineStart = text.lastIndexOf('\n', end - 1) + 1
  for (let start = pairStart(text, end); start >= lineStart; start = pairStart(text, start - 1)) {
    if (text.startsWith(CALL_KEY, start)) return start
  }
  return -1
}
