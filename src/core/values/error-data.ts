// Tells an error among the plain data of an entry.
import { shared } from '../base/shared.js'
import { isError } from './kinds.js'

/** An error as plain data, with its own properties, `cause` and `errors`. */
export interface ErrorData {
  name: string
  message: string
  stack?: string
  [property: string]: unknown
}

/** The copies that the walk has made of errors whose stack is no trace: it may be empty, filtered or cut. */
const withoutTrace = shared('errors', () => new WeakSet<object>())

/** Frames on indented lines, as V8, Java and Python write them, or a place such as `app.js:3:7`. */
const TRACE = /\n\s|:\d+:\d/

/** @internal Whether a value in an entry is an error: one that the walk has copied, or a plain object with a real stack. */
export function isErrorData(value: unknown): value is ErrorData {
  const { name, message, stack } = (value ?? {}) as Partial<ErrorData>
  if (typeof stack !== 'string' || typeof name !== 'string' || typeof message !== 'string') return false
  return TRACE.test(stack) || stack === `${name}: ${message}` || withoutTrace.has(value as object)
}

/** @internal If the original is an error, or a copy of one, notes that this copy is one too. */
export function noteError(original: object, copy: object): void {
  if ((isError(original) || withoutTrace.has(original)) && !isErrorData(copy)) withoutTrace.add(copy)
}
