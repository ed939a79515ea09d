import type { Caller, Entry, ErrorData } from '../../core/index.js'
import { LABELS, type LevelNumber, lineOf } from '../../core/internal.js'

/** What an entry with no level counts as. */
const NOTICE = 5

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

function entryOf(item: Item): Entry {
  const { time = 0, level = NOTICE, name, tag, caller } = item
  const label = item.label ?? (LABELS[level] as string)
  const { message, fields, error } = item.content()
  return { time, level, label, name, tag, id: undefined, message, fields, error, caller }
}

/** The tags that the item has. */
const displayOf = (item: Item) => ({
  time: item.time !== undefined,
  label: (item.level ?? item.label) !== undefined,
  name: true,
  pid: item.pid !== undefined,
  proc: true,
})

export function asText(item: Item, color: boolean): string {
  return lineOf(entryOf(item), { display: displayOf(item), color, pid: item.pid })
}

export function asJson(item: Item): string {
  const json = lineOf(entryOf(item), { format: 'json', display: displayOf(item), pid: item.pid })
  // A label alone does not tell its level, so none is claimed.
  return item.level === undefined && item.label !== undefined ? json.replace(`"level":"${LABELS[NOTICE]}",`, '') : json
}
