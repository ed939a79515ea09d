/// <reference lib="esnext.disposable" preserve="true" />
import { type Call, LEVEL_CALLS } from '../entry/call.js'
import { attempt, primitiveText } from '../entry/kinds.js'
import { readLevel } from '../filter/level-setting.js'
import { logCall } from './log-call.js'
import type { State } from './state.js'

/** Logs the time since it was made, with what a log method takes. At the end of a `using` block it does, unless it has. */
export type Timer = ((...args: unknown[]) => string | undefined) & Disposable

export function startTimer(state: State, subject: unknown, level: unknown): Timer {
  const call = LEVEL_CALLS[readLevel(level)] as Call
  const start = performance.now()
  let isDone = false
  const stop = (): Call => {
    isDone = true
    const ms = Math.round((performance.now() - start) * 10) / 10
    return {
      ...call,
      timed: { subject: subject === undefined ? '' : (attempt(() => primitiveText(subject)) as string), ms },
    }
  }
  // Neither ends in a bare call, whose frame Bun would drop: the caller is found by that frame.
  const done = (...args: unknown[]): string | undefined => logCall(state, stop(), args, done) ?? undefined
  const dispose = (): void => void (isDone || logCall(state, stop(), [], dispose))
  return Object.assign(done, { [Symbol.dispose]: dispose })
}
