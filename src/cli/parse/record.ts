import type { Caller, ErrorData } from '../../core/index.js'
import { escapeLine, type LevelNumber } from '../../core/internal.js'
import type { JsonObject } from './json-keys.js'

/** What the tags of an entry say. Any may be missing. */
export interface Header {
  time?: number | undefined
  /** Missing for a custom label in text. */
  level?: LevelNumber | undefined
  label?: string | undefined
  name?: string | undefined
  tag?: string | undefined
  pid?: number | undefined
  caller?: Caller | undefined
}

export interface Content {
  message: string
  fields: Record<string, unknown>
  error: ErrorData | undefined
}

/** An entry that was read, or a line that is none. */
export interface LogRecord extends Readonly<Header> {
  readonly isEntry: boolean
  /** Set once a line that starts as an entry of JSON has turned out to be broken. */
  readonly isDamaged?: boolean
  /** Its lines as they stand in the log, without their prefixes. */
  readonly raw: string
  /** Set on lines that came after the `first` part of their entry had been passed on. */
  readonly continuation?: { readonly first: LogRecord; readonly whole: LogRecord } | undefined
  /** What stood before each of its lines. */
  prefixes?: string[] | undefined
  /** Set once it has passed the filters. */
  isSelected?: boolean
  /** Set on an indented line that goes with the matching line above it, as a frame of a crash report does. */
  isUnderMatch?: boolean
  /** Takes it out of the count of what the filters left out. */
  onShownAsContext?: () => void
  /** What its tag may be, where text does not tell that from a name or a pid. */
  possibleTags?(): (string | undefined)[]
  /** Called when no more lines will be added to it. */
  finish?(): void
  content(): Content
  /** Its keys and values as they stand in the line. A key that is there twice is in two objects. */
  members(): JsonObject[]
  text(color: boolean): string
  json(): string
}

export function readCaller(text: unknown): Caller | undefined {
  const [, file, line] = (typeof text === 'string' && /^(.+)\|(\d+)$/s.exec(text)) || []
  return file === undefined ? undefined : { file, line: Number(line), function: undefined }
}

/** The record as text, each line behind its prefix. */
export function textWithPrefixes(record: LogRecord, color: boolean): string {
  const { prefixes } = record
  const text = record.text(color)
  if (prefixes === undefined) return text
  const lines = text.split('\n')
  return lines.map((line, at) => escapeLine(prefixes[at] ?? prefixes[0] ?? '') + line).join('\n')
}
