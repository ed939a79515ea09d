import { mistake } from '../core/internal.js'

const UNITS: Record<string, number> = { s: 1e3, m: 6e4, h: 36e5, d: 864e5, w: 6048e5 }
const AGE = /(\d+(?:\.\d+)?) ?([smhdw]) ?/g
const DATE = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d(?:[.,]\d+)?)? ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i

/** The time that `--since` or `--until` names. Without a zone, it is local. */
export function readMoment(flag: string, given: string): number {
  const text = given.trim()
  if (text !== '' && text.replace(AGE, '') === '') {
    return [...text.matchAll(AGE)].reduce(
      (time, [, count, unit]) => time - Number(count) * (UNITS[unit as string] as number),
      Date.now(),
    )
  }
  const [, day, minute = '00:00', seconds = '', zone = ''] = DATE.exec(text) ?? []
  const offset = zone
    .toUpperCase()
    .replace(/^([+-]\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`)
  const time = Date.parse(`${day}T${minute}${seconds.replace(',', '.')}${offset}`)
  // The parser would take 30 February for a day in March.
  if (!Number.isNaN(time) && new Date(`${day}T00:00Z`).toISOString().startsWith(day as string)) return time
  throw mistake(flag, given, `'2026-03-17 16:00', ISO 8601, or an age such as 15m (s, m, h, d, w)`)
}
