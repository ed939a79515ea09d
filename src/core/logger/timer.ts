/// <reference lib="esnext.disposable" preserve="true" />

import { ifPossible } from '../base/if-possible.js'
import { type Call, LEVEL_CALLS } from '../call/call.js'
import { readLevel } from '../filter/level-setting.js'
import { steadyNow } from '../hosts/clock.js'
import { keepFrame } from '../hosts/quirks/bun.js'
import { primitiveText, resultOf } from '../values/read.js'
import { logCall } from './log-call.js'
import type { LoggerState } from './state.js'

/** Logs the time since it was made, with what a log method takes. At the end of a `using` block it does, unless it has. */
export type Timer = ((...args: unknown[]) => string | undefined) & Disposable

// A test's fake timers set this clock too.
const clock = (): number => ifPossible(() => performance.now()) ?? steadyNow()

export function startTimer(logger: LoggerState, subject: unknown, level: unknown): Timer {
  const call = LEVEL_CALLS[readLevel(level)] as Call
  const start = clock()
  let isDone = false
  const stop = (): Call => {
    isDone = true
    const ms = Math.round((clock() - start) * 10) / 10
    const text = subject === undefined ? '' : (resultOf(() => primitiveText(subject)) as string)
    return { ...call, details: { timer: { subject: text, ms } } }
  }
  const done = (...args: unknown[]): string | undefined => keepFrame(logCall(logger, stop(), done, () => args))
  const dispose = (): void => void (isDone || logCall(logger, stop(), dispose, () => []))
  return Object.assign(done, { [Symbol.dispose]: dispose })
}
