import { messageOf } from '../base/thrown.js'
import { NEEDS_CALLER } from '../call/caller.js'
import { copyEntry } from '../call/copy.js'
import type { Draft } from '../call/draft.js'
import type { Entry } from '../call/entry.js'
import { process } from '../hosts/process.js'
import { warn } from '../messages/warn.js'
import { addAll } from '../values/encoders.js'
import { DEFAULT_DISPLAY, type Display } from './display.js'
import type { LineEncoder, LineStyle } from './heading.js'
import { JsonLine } from './json.js'
import { INDENT, TextLine } from './text.js'

/** Turns an entry into its line, without the `eol`. */
export type Format = (entry: Entry, options: { display: Display; color: boolean }) => string

/** On one of lslog's own formats, holds the function that takes plain data without copying it. */
const LAYOUT: unique symbol = Symbol.for('lslog.layout.1')

/** On such a format, holds the one that makes a sample: a line with `*` for what varies, made without changing any state. */
const SAMPLE: unique symbol = Symbol.for('lslog.sample.1')

const failed = new WeakSet<Format>()

/** The entry's line. If a custom format fails, the line is text, so that the entry is not lost. */
export function formatEntry(
  entry: Entry,
  format: 'text' | 'json' | Format,
  display: Display,
  color: boolean,
  pid = process.pid,
): string {
  const line = typeof format === 'function' ? callFormat(entry, format, { display: { ...display }, color }) : undefined
  return line ?? addAll(startLine(entry, format, { display, color, pid }), entry.fields).line()
}

/** The encoder of an entry's line, which has yet to be given the fields. */
export const startLine = (entry: Entry | Draft, format: unknown, style: LineStyle): LineEncoder =>
  format === 'json' ? new JsonLine(entry, style) : new TextLine(entry, style)

function callFormat(entry: Entry, format: Format, options: Parameters<Format>[1]): string | undefined {
  try {
    // A program's own format gets a copy, so that it cannot change what the outputs see.
    const line = (format as { [LAYOUT]?: Format })[LAYOUT]?.(entry, options) ?? format(copyEntry(entry), options)
    if (typeof line === 'string') return line
    throw new TypeError(`it returned ${typeof line}, not a string`)
  } catch (thrown) {
    if (!failed.has(format)) warn(`lslog: the format failed, so the entry is written as text: ${messageOf(thrown)}`)
    failed.add(format)
    return undefined
  }
}

/** Makes the form that programs get of one of lslog's own formats, which changes no entry and relies on plain data. */
export function defineLayout(direct: Format, needsCaller = false, sample = direct): Format {
  const format: Format = (entry, options) => direct(copyEntry(entry), options)
  return Object.assign(format, { [LAYOUT]: direct, [SAMPLE]: sample }, needsCaller && { [NEEDS_CALLER]: true })
}

/** The line for a sample entry. A program's own format is never given one, so its line is empty. */
export function sampleLine(entry: Entry, format: 'text' | 'json' | Format, display: Display): string {
  if (typeof format === 'string') return formatEntry(entry, format, display, false)
  return (format as { [SAMPLE]?: Format })[SAMPLE]?.(entry, { display, color: false }) ?? ''
}

interface LineOptions {
  readonly format?: 'text' | 'json'
  /** The tags that differ from the default. */
  readonly display?: Partial<Display>
  readonly color?: boolean
  /** The process that made the entry, if that is not this one. */
  readonly pid?: number | undefined
}

/** The line of an entry of plain data, by default as text. */
export function lineOf(entry: Entry, { format = 'text', display, color = false, pid }: LineOptions = {}): string {
  return formatEntry(entry, format, display ? { ...DEFAULT_DISPLAY, ...display } : DEFAULT_DISPLAY, color, pid)
}

/** All that the text format puts after the tags of an entry of plain data. */
export const bodyOf = (entry: Entry, color: boolean): string =>
  addAll(new TextLine(entry, { display: DEFAULT_DISPLAY, color, pid: 0 }), entry.fields).body(INDENT)
