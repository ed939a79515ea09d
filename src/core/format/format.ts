import { messageOf } from '../base/thrown.js'
import { warn } from '../base/warn.js'
import { asData, copyEntry } from '../entry/copy.js'
import type { Entry } from '../entry/entry.js'
import { withOrigin } from '../entry/origin.js'
import { DEFAULT_DISPLAY, type Display } from './display.js'
import { formatJson } from './json.js'
import { formatText, INDENT, textBody } from './text.js'

/** Turns an entry into its line, without the `eol`. */
export type Format = (entry: Entry, options: { display: Display; color: boolean }) => string

const failed = new WeakSet<Format>()

/** The entry's line. If a custom format fails, the line is text, so that the entry is not lost. */
export function render(entry: Entry, format: 'text' | 'json' | Format, display: Display, color: boolean): string {
  if (format === 'json') return formatJson(entry, display)
  if (format === 'text') return formatText(entry, display, color)
  try {
    // A copy, so that the format cannot change what the outputs see.
    const line = format(copyEntry(entry), { display: { ...display }, color })
    if (typeof line !== 'string') throw new TypeError(`it returned ${typeof line}, not a string`)
    return line
  } catch (thrown) {
    if (!failed.has(format)) warn(`lslog: the format failed, so the entry is written as text: ${messageOf(thrown)}`)
    failed.add(format)
    return formatText(entry, display, color)
  }
}

interface Style {
  readonly format?: 'text' | 'json'
  /** The tags that differ from the default. */
  readonly display?: Partial<Display>
  readonly color?: boolean
  /** The process that made the entry, if that is not this one. */
  readonly pid?: number | undefined
}

/** The line of any entry, by default as text. */
export function lineOf(entry: Entry, { format = 'text', display, color = false, pid }: Style = {}): string {
  const data = asData(pid === undefined ? entry : withOrigin({ ...entry }, { pid }))
  return render(data, format, display ? { ...DEFAULT_DISPLAY, ...display } : DEFAULT_DISPLAY, color)
}

/** All that the text format puts after the tags of any entry. */
export const bodyOf = (entry: Entry, color: boolean): string => textBody(asData(entry), INDENT, color)
