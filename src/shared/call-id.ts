const CALL_ID = /^c[0-9a-f]{8}-[1-9]\d*$/

/** Whether a value names a traced call, as `c3fa91b07-12` does: one thread of one run, and then a counter. */
export const isCallId = (value: unknown): value is string => typeof value === 'string' && CALL_ID.test(value)

/** Makes the function that gives such names. Its start is random, so that processes and threads can share a file. */
export function callIds(): () => string {
  const [random = 0] = globalThis.crypto.getRandomValues(new Uint32Array(1))
  const start = `c${random.toString(16).padStart(8, '0')}-`
  let count = 0
  return () => start + ++count
}
