import { mistake } from '../core/internal.js'

const pad = (number: number, width = 2): string => `${number}`.padStart(width, '0')

type Part = (date: Date) => string

function offset(date: Date, colon: string): string {
  const minutes = Math.abs(date.getTimezoneOffset())
  return `${date.getTimezoneOffset() > 0 ? '-' : '+'}${pad(Math.floor(minutes / 60))}${colon}${pad(minutes % 60)}`
}

const PARTS = new Map<string, Part>([
  ['yyyy', (date) => pad(date.getFullYear(), 4)],
  ['yy', (date) => pad(date.getFullYear() % 100)],
  ['MMM', (date) => date.toDateString().slice(4, 7)],
  ['MM', (date) => pad(date.getMonth() + 1)],
  ['dd', (date) => pad(date.getDate())],
  ['EEE', (date) => date.toDateString().slice(0, 3)],
  ['HH', (date) => pad(date.getHours())],
  ['hh', (date) => pad(date.getHours() % 12 || 12)],
  ['a', (date) => (date.getHours() < 12 ? 'AM' : 'PM')],
  ['mm', (date) => pad(date.getMinutes())],
  ['ss', (date) => pad(date.getSeconds())],
  ['SSS', (date) => pad(date.getMilliseconds(), 3)],
  ['Z', (date) => offset(date, '')],
  ['XXX', (date) => offset(date, ':')],
  ['T', () => 'T'],
])

/** Compiles what stands in `%d{…}`, for local time. Text in single quotes is literal. */
export function datePattern(source: string): (time: number) => string {
  const parts = [...source.matchAll(/'([^']*)'|([a-zA-Z])\2*|./gs)].map(([token, quoted, letter]): Part => {
    if (letter === undefined) return () => (quoted === undefined ? token : quoted || "'")
    const part = PARTS.get(token)
    if (part) return part
    throw mistake('part of a date', token, `one of ${[...PARTS.keys()].join(', ')}, or single quotes for text`)
  })
  return (time) => {
    const date = new Date(time)
    return parts.reduce((text, part) => text + part(date), '')
  }
}
