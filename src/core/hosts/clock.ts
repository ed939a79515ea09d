import { ifPossible } from '../base/if-possible.js'
import { builtin, process } from './process.js'

const MAX_TIME = 8.64e15

/** A `Date` that works, even if a test has replaced the global one, before the import or after it. */
export const RealDate: DateConstructor = ifPossible(() => new Date(0).getTime() === 0)
  ? Date
  : (builtin('node:vm')?.runInNewContext('Date') ?? Date)

/** Milliseconds since the epoch. A test's fake clock sets it, as long as that gives a time. */
export function now(): number {
  try {
    const time = +(Date.now() ?? Number.NaN)
    if (Math.abs(time) <= MAX_TIME) return time
  } catch {
    // The fake has no `now`.
  }
  // biome-ignore lint/complexity/useDateNow: a fake may have only the constructor
  return ifPossible(() => new Date().getTime()) || new RealDate().getTime()
}

// Kept from before a test fakes it.
const hrtime = ifPossible(() => process.hrtime() && process.hrtime)

/** Milliseconds on a clock that is never set back. */
export function steadyNow(): number {
  if (!hrtime) return now()
  const time = hrtime()
  return time[0] * 1e3 + time[1] / 1e6
}

/** Blocks this thread without using the CPU. Where that is refused it returns at once, and the caller's loop spins. */
export function sleep(ms: number): void {
  ifPossible(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms))
}

/** The clock, for the other entry points. */
export const clock = { now, Date: RealDate }
