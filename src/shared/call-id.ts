const CALL_ID = /^c[0-9a-f]{8}-[1-9]\d*$/

/** Whether a value names a traced call, as `c3fa91b07-12` does: one thread of one run, and then a counter. */
export const isCallId = (value: unknown): value is string => typeof value === 'string' && CALL_ID.test(value)
