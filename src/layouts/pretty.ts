import type { Display, Entry, Format } from '../core/index.js'
import { colorize, DIM, defineLayout, escapeLine, LABELS, localTime } from '../core/internal.js'
import { columnsOf } from './columns.js'
import { prettyBody } from './pretty-body.js'

/** Each is a name of its level too, so what is read here can be typed into `LS_LEVEL`. */
const SHORT_LABELS = ['EMERG', 'ALERT', 'CRIT', 'ERROR', 'WARN', 'NOTICE', 'INFO', 'DEBUG'] as const
const LABEL_COLUMNS = 6
const GAP_COLUMNS = 6
const MAX_MARGIN = 40
/** Of the 256 colours, some that can be read on black and on white, and are not the red of an error. */
const NAME_COLORS = [30, 32, 64, 67, 69, 99, 130, 132, 134, 136, 163, 166]

/** For people at a terminal: the time of day and since the last entry, aligned labels, coloured names, folded fields. */
export const pretty: Format = defineLayout(prettyLine, false, (entry, { display }) =>
  // A sample must not count as the last entry, and any line that starts with a time is known for a log's.
  prettyLine(entry, { display: { ...display, time: false }, color: false }),
)

function prettyLine(entry: Entry, { display, color }: Parameters<Format>[1]): string {
  const tags: string[] = []
  if (display.time) tags.push(colorize(`${localTime(entry.time).slice(-12)} ${gapBefore(entry, color)}`, DIM, color))
  if (display.pid) tags.push(colorize(`${process.pid}`, DIM, color))
  if (display.label) tags.push(labelOf(entry, color))
  // Further lines keep clear of these columns, so that the eye can run down them.
  const margin = Math.min(columnsOf(tags.join(' ')) + 1, MAX_MARGIN)
  return prettyBody([...tags, ...sourceOf(entry, display, color)].join(' '), margin, entry, color)
}

/** With and without colour, as one entry may go to a terminal and to a file. */
const lastTimes = new Map<boolean, number>()

function gapBefore({ time }: Entry, color: boolean): string {
  const last = lastTimes.get(color)
  lastTimes.set(color, time)
  return (last === undefined ? '' : duration(time - last)).padStart(GAP_COLUMNS)
}

/** It is negative for an entry that was held back. */
function duration(difference: number): string {
  const sign = difference < 0 ? '-' : '+'
  const ms = Math.round(Math.abs(difference))
  if (ms < 1000) return `${sign}${ms}ms`
  if (ms < 60_000) return `${sign}${(Math.floor(ms / 100) / 10).toFixed(1)}s`
  return ms < 3_600_000 ? `${sign}${Math.floor(ms / 60_000)}m` : `${sign}${Math.floor(ms / 3_600_000)}h`
}

function labelOf({ level, label }: Entry, color: boolean): string {
  const text = label === LABELS[level] ? SHORT_LABELS[level] : escapeLine(label)
  return colorize(text, level, color) + ' '.repeat(Math.max(LABEL_COLUMNS - columnsOf(text), 0))
}

function sourceOf({ name, tag, caller }: Entry, display: Display, color: boolean): string[] {
  const parts: string[] = []
  if (display.name && name) parts.push(inOwnColor(name, `${escapeLine(name)}:`, color))
  if (display.name && tag) parts.push(inOwnColor(tag, `[${escapeLine(tag)}]`, color))
  // With a colon, which terminals and editors take for a link.
  if (display.proc && caller) parts.push(colorize(`(${escapeLine(caller.file)}:${caller.line})`, DIM, color))
  return parts
}

/** The colour comes from the name alone, so it is the same in every run and every process. */
function inOwnColor(name: string, text: string, color: boolean): string {
  let hash = 0
  for (let at = 0; at < name.length; at++) hash = (hash * 31 + name.charCodeAt(at)) % 65_521
  return colorize(text, `38;5;${NAME_COLORS[hash % NAME_COLORS.length]}`, color)
}
