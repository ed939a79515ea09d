import { RealDate } from '../hosts/clock.js'

const SPACE = 32
const DASH = 45
const DOT = 46
const ZERO = 48
const COLON = 58
const T = 84
const DAY_MS = 86_400_000

/** The character code of one digit of a number. */
const digit = (number: number, place: number): number => ZERO + (((number / place) | 0) % 10)

/** `2026-03-17T16:49:32.491`. Making it from character codes takes a tenth of the time of `toISOString`. */
function dateText(date: Date, separator: number): string {
  const year = date.getUTCFullYear()
  if (!(year >= 0 && year <= 9999)) return date.toISOString().slice(0, -1)
  const month = date.getUTCMonth() + 1
  const day = date.getUTCDate()
  const time = date.getTime()
  const ms = (time - Math.floor(time / DAY_MS) * DAY_MS) | 0
  const hours = (ms / 3_600_000) | 0
  const minutes = ((ms / 60_000) | 0) % 60
  const seconds = ((ms / 1000) | 0) % 60
  // biome-ignore format: one line for each part of the text
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH,
    digit(day, 10), digit(day, 1), separator,
    digit(hours, 10), digit(hours, 1), COLON,
    digit(minutes, 10), digit(minutes, 1), COLON,
    digit(seconds, 10), digit(seconds, 1), DOT,
    digit(ms, 100), digit(ms, 10), digit(ms, 1),
  )
}

/** `2026-03-17T16:49:32.491Z`, for a valid date. */
export const isoText = (date: Date): string => dateText(date, T) + 'Z'

// A busy program writes many entries in each millisecond, so the last text is kept.
let local = { time: Number.NaN, text: '', date: new RealDate(0), clock: 0 }

/** `2026-03-17 16:49:32.491`, in local time. */
export function localTime(time: number): string {
  if (time !== local.time || localClock(local.date) !== local.clock) {
    const date = new RealDate(time)
    const text = dateText(new RealDate(time - date.getTimezoneOffset() * 60_000), SPACE)
    local = { time, text, date, clock: localClock(date) }
  }
  return local.text
}

/** It changes at once with `TZ`, and is cheaper to read than the zone's offset. */
const localClock = (date: Date): number => (date.getDate() * 24 + date.getHours()) * 60 + date.getMinutes()
