import { colorize, DIM, ERROR, escapeLine, LABELS, localTime } from '../core/internal.js'
import type { Bucket, Stats } from './stats.js'
import { durationText } from './tree/duration.js'

const MAX_ROWS = 12
const BAR_WIDTH = 28

const number = (count: number): string => `${count}`.replace(/\B(?=(\d{3})+$)/g, ',')
const column = (text: string): string => text.padStart(9)

function shortName(name: string, width: number): string {
  const text = escapeLine(name)
  return text.length > width ? `…${text.slice(1 - width)}` : text
}

/** The counts as small tables, the last with a bar for each stretch of time. */
export function statsReport(stats: Stats, color: boolean): string {
  const { entries, errors, first, last } = stats
  const span = first <= last ? `, from ${localTime(first).slice(0, -4)} to ${localTime(last).slice(0, -4)}` : ''
  const title = `${number(entries)} ${entries === 1 ? 'entry' : 'entries'}, ${number(errors)} at error or worse${span}`
  const sections =
    entries === 0 ? [] : [byLevel(stats, color), byName(stats, color), byFunction(stats, color), overTime(stats, color)]
  return `${[[title], ...sections]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`
}

const heading = (text: string, color: boolean): string => colorize(text, '1', color)
const errorColumn = (errors: number, color: boolean): string =>
  errors > 0 ? colorize(column(number(errors)), ERROR, color) : ''

function byLevel({ levels }: Stats, color: boolean): string[] {
  const rank = (label: string): number => ((LABELS as readonly string[]).indexOf(label) + 9) % 9
  const rows = [...levels].sort(([a, countA], [b, countB]) => rank(a) - rank(b) || countB.entries - countA.entries)
  const row = ([label, { entries }]: (typeof rows)[number]): string =>
    colorize(shortName(label, 19).padEnd(19), rank(label) in LABELS ? rank(label) : '0', color) +
    column(number(entries))
  return [heading('level'.padEnd(19) + column('entries'), color), ...limited(rows, row)]
}

function byName({ names }: Stats, color: boolean): string[] {
  const rows = [...names].sort(([, a], [, b]) => b.errors - a.errors || b.entries - a.entries)
  const width = nameWidth(rows.slice(0, MAX_ROWS))
  const row = ([name, { entries, errors }]: (typeof rows)[number]): string =>
    shortName(name, 60).padEnd(width) + column(number(entries)) + errorColumn(errors, color)
  return [heading('logger'.padEnd(width) + column('entries') + column('errors'), color), ...limited(rows, row)]
}

function byFunction({ functions }: Stats, color: boolean): string[] {
  const rows = [...functions.counts].sort(([, a], [, b]) => b.totalMs - a.totalMs || b.calls - a.calls)
  if (rows.length === 0) return []
  // A function that has failed or hung is shown, however little time it took.
  const shown = rows
    .filter(([, { failures, unfinished }], at) => at < MAX_ROWS || failures + unfinished > 0)
    .slice(0, 2 * MAX_ROWS)
  const width = nameWidth(shown)
  const wide = (...texts: string[]): string => texts.map((text) => text.padStart(13)).join('')
  const hasUnfinished = shown.some(([, { unfinished }]) => unfinished > 0)
  const unfinishedColumn = (text: string): string => (hasUnfinished ? wide(text) : '')
  const row = ([name, { calls, failures, unfinished, totalMs, slowestMs }]: (typeof rows)[number]): string =>
    shortName(name, 60).padEnd(width) +
    column(number(calls)) +
    (errorColumn(failures, color) || column('0')) +
    unfinishedColumn(number(unfinished)) +
    (totalMs > 0 ? wide(durationText(totalMs), durationText(slowestMs)) : '')
  const title =
    'function'.padEnd(width) +
    column('calls') +
    column('failures') +
    unfinishedColumn('unfinished') +
    wide('total', 'slowest')
  return [heading(title, color), ...shown.map(row), ...andMore(rows.length - shown.length)]
}

function nameWidth(rows: readonly [name: string, count: unknown][]): number {
  return Math.max(19, ...rows.map(([name]) => shortName(name, 60).length))
}

const andMore = (count: number): string[] => (count > 0 ? [`… and ${number(count)} more`] : [])

function limited<Row>(rows: Row[], show: (row: Row) => string): string[] {
  return [...rows.slice(0, MAX_ROWS).map(show), ...andMore(rows.length - MAX_ROWS)]
}

function overTime({ buckets, width }: Stats, color: boolean): string[] {
  if (buckets.size === 0) return []
  const most = Math.max(...[...buckets.values()].map((bucket) => bucket.entries))
  const digits = width < 6e4 ? 19 : width < 864e5 ? 16 : 10
  const lines = [heading('time'.padEnd(19) + column('entries') + ' '.repeat(BAR_WIDTH + 1) + column('errors'), color)]
  for (let index = Math.min(...buckets.keys()); index <= Math.max(...buckets.keys()); index++) {
    const start = (new Date(index * width).toJSON() ?? '').replace('T', ' ').slice(0, digits)
    const bucket = buckets.get(index)
    lines.push(start.padEnd(19) + column(number(bucket?.entries ?? 0)) + (bucket ? ` ${bar(bucket, most, color)}` : ''))
  }
  return lines
}

/** Errors are the solid part, and show however few they are. Beside them stands the logger that had most. */
function bar({ entries, errors, errorsByName }: Bucket, most: number, color: boolean): string {
  const [whole, solid] = [entries, errors].map((count) => Math.ceil((count / most) * BAR_WIDTH)) as [number, number]
  const drawn = colorize('█'.repeat(solid), ERROR, color) + colorize('░'.repeat(whole - solid), DIM, color)
  if (errors === 0) return drawn
  const [name] = [...errorsByName].reduce((worst, other) => (other[1] > worst[1] ? other : worst))
  const others = errorsByName.size > 1 ? ` +${errorsByName.size - 1}` : ''
  return `${drawn}${' '.repeat(BAR_WIDTH - whole)}${errorColumn(errors, color)} ${shortName(name, 24)}${others}`
}
