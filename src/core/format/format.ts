import { decode, type EncodedEntry } from '../entry/encoded.js'
import type { Entry } from '../entry/entry.js'
import { messageOf } from '../entry/kinds.js'
import { warn } from '../warn.js'
import type { Display } from './display.js'
import { formatJson } from './json.js'
import { formatText } from './text.js'

/** Turns an entry into its line, without the `eol`. */
export type Format = (entry: Entry, options: { display: Display; color: boolean }) => string

const failed = new WeakSet<Format>()

/** The entry's line. If a custom format fails, the line is text, so that the entry is not lost. */
export function render(
  entry: EncodedEntry,
  format: 'text' | 'json' | Format,
  display: Display,
  color: boolean,
): string {
  if (format === 'json') return formatJson(entry, display)
  if (format === 'text') return formatText(entry, display, color)
  try {
    const line = format(decode(entry), { display: { ...display }, color })
    if (typeof line !== 'string') throw new TypeError(`it returned ${typeof line}, not a string`)
    return line
  } catch (thrown) {
    if (!failed.has(format)) warn(`lslog: the format failed, so the entry is written as text: ${messageOf(thrown)}`)
    failed.add(format)
    return formatText(entry, display, color)
  }
}
