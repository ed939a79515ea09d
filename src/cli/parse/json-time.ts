import { isJsonObject } from './json-keys.js'
import { minuteCachingParser } from './timestamp.js'

/** The latest time that a `Date` can hold. */
const MAX_TIME = 8.64e15
const MAX_DATE_LENGTH = 100
/** As a count of seconds, this is in 1973. A smaller number is more likely a duration than a time. */
export const MIN_EPOCH_NUMBER = 1e8

const UTC_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d\.\d{3}Z$/
const YEAR_LAST = /(?<![\d:./-])(\d\d?)[-/. ]+(\d\d?)[-/., ]+\d{2,4}(?![\d:])/

const parseUtcTime = minuteCachingParser((minute) => Date.parse(`${minute}Z`))

/** Milliseconds since the epoch, from a date, a number, or Google Cloud's `{ seconds, nanos }`. */
export function readTime(value: unknown): number | undefined {
  const time = toMilliseconds(value)
  return Math.abs(time) <= MAX_TIME ? Math.round(time) : undefined
}

function toMilliseconds(value: unknown): number {
  if (typeof value === 'number') return fromEpochNumber(value)
  if (typeof value === 'string') return value.length < MAX_DATE_LENGTH ? fromText(value) : Number.NaN
  if (!isJsonObject(value)) return Number.NaN
  const { seconds, nanos = 0 } = value
  return typeof seconds === 'number' && typeof nanos === 'number' ? seconds * 1e3 + nanos / 1e6 : Number.NaN
}

/** The size of the number tells its unit, for any time from 1974 to 5000. */
function fromEpochNumber(number: number): number {
  if (number >= 1e17) return number / 1e6
  if (number >= 1e14) return number / 1e3
  return number >= MIN_EPOCH_NUMBER && number < 1e11 ? number * 1e3 : number
}

function fromText(text: string): number {
  if (UTC_TIME.test(text)) return parseUtcTime(text)
  if (/^\d{10,}$/.test(text)) return fromEpochNumber(Number(text))
  return /\d{4}/.test(text) && !isAmbiguous(text) ? Date.parse(text) : Number.NaN
}

/** Whether day and month could be either way round, as in `03-04-2026`. `Date.parse` would put the month first. */
function isAmbiguous(date: string): boolean {
  const match = YEAR_LAST.exec(date)
  if (match === null) return false
  const [first, second] = [Number(match[1]), Number(match[2])]
  return first !== second && first <= 12 && second <= 12
}
