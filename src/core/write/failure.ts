import { stderr, stdout } from '../base/stdio.js'
import { codeOf, isClosedPipe, messageOf } from '../base/thrown.js'
import { toStderr, warn } from '../base/warn.js'
import { isError } from '../entry/kinds.js'
import type { Sink } from './sink.js'
import type { Target } from './target.js'

/** Who is told of a failed write. */
export interface Listener {
  readonly target: Target
  readonly onError: ((error: Error) => void) | undefined
}

/** Something that can fail to write, and remembers what was last said of it. */
export type Fallible = Pick<Sink, 'name' | 'fault'>

export const asError = (thrown: unknown): Error => (isError(thrown) ? thrown : new Error(messageOf(thrown)))

/** Sends text that could not be written to stderr, after the cause unless that has been said. */
export function divert(place: Fallible, text: string, error: Error): void {
  if (place === stderr || (place === stdout && isClosedPipe(error))) return
  const code = codeOf(error)
  const cause = typeof code === 'string' ? code : 'other'
  if (place.fault !== cause) warn(`lslog: cannot write to ${place.name}: ${messageOf(error)}; entries go to stderr`)
  place.fault = cause
  toStderr(text)
}

let isReporting = false
export const isInOnError = (): boolean => isReporting

/** Tells `getError` and `onError`. A handler that logs, and so fails again, is not called for that. */
export function report(listener: Listener, error: Error): void {
  listener.target.error = error
  if (isReporting) return
  isReporting = true
  try {
    Promise.resolve(listener.onError?.(error)).catch(() => {})
  } catch {
    // The handler's own failure loses nothing: the text is on stderr by now.
  }
  isReporting = false
}
