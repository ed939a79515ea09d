import { invalidOption } from '../../core/internal.js'
import { DAY_MS, HOUR_MS } from './calendar.js'

/** Which old files stay: that many, or those written in that many milliseconds. The limit not in use is `Infinity`. */
export interface Keep {
  readonly count: number
  readonly age: number
}

const UNITS = { h: HOUR_MS, d: DAY_MS, w: 7 * DAY_MS }

export function readKeep(keep: unknown): Keep {
  if (keep === undefined) return { count: Infinity, age: Infinity }
  if (typeof keep === 'number' && Number.isSafeInteger(keep) && keep >= 0) return { count: keep, age: Infinity }
  const [, number, unit] = /^\s*(\d+(?:\.\d+)?)\s*([hdw])\s*$/.exec(String(keep).toLowerCase()) ?? []
  if (unit) return { count: Infinity, age: Number(number) * UNITS[unit as keyof typeof UNITS] }
  throw invalidOption('keep', keep, `a whole number of files, or an age such as '12h', '14d' or '2w'`)
}
