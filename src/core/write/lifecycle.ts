// Flushing and closing outputs. An output may be a program's own, and so may throw, or give a promise that rejects.
import { copyEntry } from '../call/copy.js'
import type { Entry, Output } from '../call/entry.js'
import type { Report } from '../call/metadata.js'
import { lineOf } from '../format/format.js'
import { type Failing, fail } from './failure.js'

/** Set on the `close` of an output that only wraps another, and holds that other. */
export const WRAPPED: unique symbol = Symbol.for('lslog.wrapped.1')

/** The output behind all its wrappers. That is the one to close. */
export function innermost(output: Output): Output {
  const inner = (output.close as { [WRAPPED]?: Output } | undefined)?.[WRAPPED]
  return inner ? innermost(inner) : output
}

/** Flushes every output now, and closes those in `closing`, each once. If any has more to do, it gives a promise for all. */
export function flushOutputs(outputs: readonly Output[], report?: Report, closing: readonly Output[] = []): unknown {
  const toClose = closing.map(innermost)
  const pending = outputs.flatMap((output, index) => {
    const inner = innermost(output)
    const isLastUse = outputs.findLastIndex((other) => innermost(other) === inner) === index
    const close = (): unknown => isLastUse && toClose.includes(inner) && inner.close?.()
    const finish = (): unknown => {
      const flushed = output.flush?.()
      return isPending(flushed) ? Promise.resolve(flushed).finally(close) : close()
    }
    return attempt(output, report, finish) ?? []
  })
  return pending.length > 0 ? Promise.all(pending) : undefined
}

const failing = new WeakMap<object, Failing>()

/** Runs an output's method, for that entry if there is one. It never throws, and its promise never rejects. */
export function attempt(output: object, report: Report | undefined, run: () => unknown, entry?: Entry) {
  const onFailure = (thrown: unknown): void => {
    const state = failing.get(output) ?? { name: 'an output' }
    failing.set(output, state)
    fail(state, entry ? `${lineOf(copyEntry(entry))}\n` : '', [{ onError: report }], thrown)
  }
  try {
    const result = run()
    if (isPending(result)) return Promise.resolve(result).catch(onFailure)
    if (entry) failing.delete(output)
  } catch (thrown) {
    onFailure(thrown)
  }
  return undefined
}

const isPending = (result: unknown): boolean => typeof (result as Promise<void> | undefined)?.then === 'function'
