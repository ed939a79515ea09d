// When a write fails, its text goes to stderr and its logger is told.
import { ifPossible } from '../base/if-possible.js'
import { codeOf, isClosedPipe, messageOf } from '../base/thrown.js'
import { stderr, stdout } from '../hosts/stdio.js'
import { toStderr, warn } from '../messages/warn.js'
import { isError } from '../values/kinds.js'
import type { Destination } from './destination.js'

export const asError = (thrown: unknown): Error => (isError(thrown) ? thrown : new Error(messageOf(thrown)))

/** Sends text that could not be written to stderr, after the cause unless that has been said. */
export function fallBackToStderr(place: Pick<Destination, 'name' | 'fault'>, text: string, error: Error): void {
  if (place === stderr || (place === stdout && isClosedPipe(error))) return
  const code = codeOf(error)
  const cause = typeof code === 'string' ? code : 'other'
  if (place.fault !== cause) warn(`lslog: cannot write to ${place.name}: ${messageOf(error)}; entries go to stderr`)
  place.fault = cause
  toStderr(text)
}

/** A handler that logs, and so fails again, is not told of that failure, however late it comes. */
export let isInOnError = false

export function callOnError(onError: ((error: Error) => unknown) | undefined, error: Error): void {
  if (isInOnError) return
  isInOnError = true
  // The handler's own failure loses nothing: the text is on stderr by now.
  ifPossible(() => Promise.resolve(onError?.(error)).catch(() => {}))
  isInOnError = false
}
