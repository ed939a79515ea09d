import { messageOf, warn } from '../core/internal.js'

/**
 * The function, made safe to call from a listener or a middleware. If it throws, or gives a promise, the result is
 * `undefined`, and the first time there is a warning.
 */
export function guarded<Args extends unknown[], Result>(
  what: string,
  fn: (...args: Args) => Result,
): (...args: Args) => Result | undefined {
  let hasWarned = false
  const ignore = (why: string): undefined => {
    if (!hasWarned) warn(`lslog: ${what} is ignored when it ${why}`)
    hasWarned = true
  }
  return (...args) => {
    try {
      const result = fn(...args)
      return disarmPromise(result) ? ignore('gives a promise') : result
    } catch (thrown) {
      return ignore(`throws: ${messageOf(thrown)}`)
    }
  }
}

/** Whether the value is a promise. Nobody waits for it, so its rejection is kept from ending the process. */
export function disarmPromise(value: unknown): boolean {
  if (typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then !== 'function') return false
  Promise.resolve(value).catch(() => undefined)
  return true
}
