import { clock, localTime } from '../../core/internal.js'

export type Period = 'hour' | 'day'

export const HOUR_MS = 3_600_000
export const DAY_MS = 24 * HOUR_MS

/** The days and hours that files are named after. */
export interface Calendar {
  /** The time as text that starts like `2026-03-17T16`, with a space or a `T`. */
  format(time: number): string
  startOf(period: Period, time: number): number
}

export const LOCAL: Calendar = {
  format: localTime,
  startOf(period, time) {
    const date = new clock.Date(time)
    if (period === 'day') return date.setHours(0, 0, 0, 0)
    // By subtraction, as a local hour comes twice on the night that the clocks go back.
    return time - ((date.getMinutes() * 60 + date.getSeconds()) * 1000 + date.getMilliseconds())
  },
}

export const UTC: Calendar = {
  format: (time) => new clock.Date(time).toISOString(),
  startOf: (period, time) => time - (time % (period === 'day' ? DAY_MS : HOUR_MS)),
}
