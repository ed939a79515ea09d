/**
 * Whether a function's result is a promise that another can stand in for. Any other may be more than a promise, as a
 * subprocess is, or may start work when its `then` is called, as a query does.
 */
export function isPlainPromise(result: unknown): result is Promise<unknown> {
  if (typeof result !== 'object' || result === null) return false
  try {
    return Object.getPrototypeOf(result) === Promise.prototype && Object.getOwnPropertyNames(result).length === 0
  } catch {
    // It is a proxy that throws.
    return false
  }
}
