import { messageOf } from '../base/thrown.js'
import { NEEDS_CALLER } from '../call/caller.js'
import { copyEntry } from '../call/copy.js'
import type { Draft } from '../call/draft.js'
import type { Entry } from '../call/entry.js'
import type { LineEncoder } from '../call/logger-fields.js'
import { process } from '../hosts/process.js'
import { warn } from '../messages/warn.js'
import { addAll } from '../values/encoders.js'
import { DEFAULT_DISPLAY, type Display } from './display.js'
import { JsonLine } from './json.js'
import type { Format, LineStyle, StyleOptions } from './style.js'
import { INDENT, TextLine } from './text.js'

/** On one of lslog's own formats, holds the function that takes plain data without copying it. */
const LAYOUT: unique symbol = Symbol.for('lslog.layout.1')

/** On such a format, holds the one that makes a sample: a line with `*` for what varies, made without changing any state. */
const SAMPLE: unique symbol = Symbol.for('lslog.sample.1')

const failed = new WeakSet<Format>()

/** The entry's line. If a custom format fails, the line is text, so that the entry is not lost. */
export function formatEntry(entry: Entry, style: LineStyle): string {
  const { format, display, color } = style
  const custom = typeof format === 'function' && callFormat(entry, format, { display: { ...display }, color })
  return typeof custom === 'string' ? custom : addAll(startLine(entry, style), entry.fields).line()
}

/** The same for a draft, whose fields are read straight into a line of text or JSON. */
export function formatDraft(draft: Draft, style: LineStyle): string {
  const encoder = startLine(draft, style)
  draft.addFieldsTo(encoder, style)
  return encoder.line()
}

const startLine = (entry: Entry | Draft, style: LineStyle): LineEncoder =>
  style.format === 'json' ? new JsonLine(entry, style) : new TextLine(entry, style)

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
export function sampleLine(entry: Entry, { format, display }: StyleOptions): string {
  if (typeof format === 'string') return lineOf(entry, { format, display })
  return (format as { [SAMPLE]?: Format })[SAMPLE]?.(entry, { display, color: false }) ?? ''
}

interface LineOfOptions {
  readonly format?: 'text' | 'json'
  /** The tags that differ from the default. */
  readonly display?: Partial<Display>
  readonly color?: boolean
  /** The process that made the entry, if that is not this one. */
  readonly pid?: number | undefined
}

/** The line of an entry of plain data, by default as text. */
export function lineOf(
  entry: Entry,
  { format = 'text', display, color = false, pid = process.pid }: LineOfOptions = {},
): string {
  return formatEntry(entry, {
    format,
    display: display ? { ...DEFAULT_DISPLAY, ...display } : DEFAULT_DISPLAY,
    color,
    pid,
  })
}

/** All that the text format puts after the tags of an entry of plain data. */
export const bodyOf = (entry: Entry, color: boolean): string =>
  addAll(new TextLine(entry, { format: 'text', display: DEFAULT_DISPLAY, color, pid: 0 }), entry.fields).body(INDENT)
