import type { Caller, ErrorData } from '../../core/index.js'
import {
  type EncodedEntry,
  encode,
  formatJson,
  formatText,
  LABELS,
  type LevelNumber,
  NOTICE,
} from '../../core/internal.js'

/** What the tags of an entry say. Any may be missing. */
export interface Heading {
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
export interface Item extends Heading {
  readonly isEntry: boolean
  /** Set on lines that came after their entry had been handed on. */
  readonly continues?: Item | undefined
  content(): Content
  text(color: boolean): string
  json(): string
}

export function readCaller(text: unknown): Caller | undefined {
  const [, file, line] = (typeof text === 'string' && /^(.+)\|(\d+)$/s.exec(text)) || []
  return file === undefined ? undefined : { file, line: Number(line), function: undefined }
}

function encoded(item: Item): EncodedEntry {
  const { time = 0, level = NOTICE, name, tag, caller } = item
  const label = item.label ?? (LABELS[level] as string)
  const { message, fields, error } = item.content()
  return encode({ time, level, label, name, tag, id: undefined, message, fields, error, caller }, item.pid)
}

/** The tags that the item has. */
const displayOf = (item: Item, label: boolean) => ({
  time: item.time !== undefined,
  label,
  name: true,
  pid: item.pid !== undefined,
  proc: true,
})

export function asText(item: Item, color: boolean): string {
  return formatText(encoded(item), displayOf(item, (item.level ?? item.label) !== undefined), color)
}

export function asJson(item: Item): string {
  const json = formatJson(encoded(item), displayOf(item, (item.level ?? item.label) !== undefined))
  // A label alone does not tell its level, so none is claimed.
  return item.level === undefined && item.label !== undefined ? json.replace(`"level":"${LABELS[NOTICE]}",`, '') : json
}
