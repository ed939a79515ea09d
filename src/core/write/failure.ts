// When a write fails, its text goes to stderr and its logger is told.
import { ifPossible } from '../base/if-possible.js'
import { codeOf, isClosedPipe, messageOf } from '../base/thrown.js'
import type { Report } from '../call/metadata.js'
import { stderr, stdout } from '../hosts/stdio.js'
import { toStderr, warn } from '../messages/warn.js'
import { isError } from '../values/kinds.js'
import type { Destination, Sender } from './destination.js'

/** A destination or an output, as far as its failures go. */
export type Failing = Pick<Destination, 'name' | 'fault'>

/** Sends the text to stderr, after the cause unless that has been said, and tells each logger that had a part in it. */
export function fail(failing: Failing, text: string, senders: readonly Partial<Sender>[], thrown: unknown): false {
  const error = isError(thrown) ? thrown : new Error(messageOf(thrown))
  if (failing !== stderr && !(failing === stdout && isClosedPipe(error))) {
    const code = codeOf(error)
    const cause = typeof code === 'string' ? code : 'other'
    if (failing.fault !== cause)
      warn(`lslog: cannot write to ${failing.name}: ${messageOf(error)}; entries go to stderr`)
    failing.fault = cause
    toStderr(text)
  }
  for (const { target } of senders) if (target) target.error = error
  // The handler of another release's logger may throw.
  for (const onError of new Set(senders.map((sender) => sender.onError))) ifPossible(() => onError?.(error))
  return false
}

/** An `onError` that logs, and so fails again, is not told of that failure, however late it comes. */
export let isInOnError = false

/** The failures of a logger, and of those of its children that have no `file` of their own. */
export class Failures {
  last: Error | undefined = undefined
  #known: { readonly onError: Report | undefined; readonly report: Report } | undefined

  /** The function that tells `getError` and that handler. Loggers with one handler get one, so a batch fails once. */
  reportTo(onError: Report | undefined): Report {
    if (this.#known && this.#known.onError === onError) return this.#known.report
    const report: Report = (error) => {
      this.last = error
      if (isInOnError) return
      isInOnError = true
      // The handler's own failure loses nothing: the text is on stderr by now.
      ifPossible(() => Promise.resolve(onError?.(error)).catch(() => {}))
      isInOnError = false
    }
    this.#known = { onError, report }
    return report
  }
}
