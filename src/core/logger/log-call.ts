// The path of a call that the filter has let through: read it, and give it to the listeners and the outputs.

import { shared } from '../base/shared.js'
import { messageOf } from '../base/thrown.js'
import type { Call } from '../call/call.js'
import { type Boundary, callerOutside, stackOutside } from '../call/caller.js'
import { createEntry, hasSimpleFields } from '../call/create-entry.js'
import { Draft } from '../call/draft.js'
import { filter, HIDDEN, SHOWN, type Verdict } from '../filter/filter.js'
import { ALL_LEVELS } from '../filter/levels.js'
import { formatDraft } from '../format/format.js'
import { warn, warnOnce } from '../messages/warn.js'
import { Outgoing } from '../write/outgoing.js'
import { currentContext, type Listener, type LoggedEntry } from './listeners.js'
import type { LoggerState } from './state.js'

/** The function that the program called. The frames outside it are the program's. */
export type Method = (...args: never[]) => unknown
type Args = readonly unknown[]

// A getter, a format or an output may log. One that does so every time would otherwise never end.
const MAX_NESTING = 4
/** A draft to reuse for each depth of nesting. After a call has failed, its draft is thrown away, as it may not clear. */
const drafts: (Draft | undefined)[] = []
const running = shared('log calls', () => ({ depth: 0, caller: undefined as Boundary | undefined }))

/** Filters a call and logs it, for the methods other than those of the levels. `getArgs` is only called if the entry is needed. */
export function logCall(logger: LoggerState, call: Call, method: Method, getArgs: () => Args): string | undefined {
  const settings = logger.settings()
  const { levelless, id = settings.idBits } = call.details ?? {}
  const verdict = filter(logger, settings, levelless ? ALL_LEVELS : 1 << call.level, id)
  return verdict === HIDDEN ? undefined : logEntry(logger, verdict, call, getArgs, method)
}

/** Makes a call's entry, and sends it on. Gives the line, if it was shown and written. Never throws. */
export function logEntry(
  logger: LoggerState,
  verdict: Verdict,
  call: Call,
  args: Args | (() => Args),
  method: Method,
  listeners?: readonly Listener[],
): string | undefined {
  try {
    if (++running.depth <= MAX_NESTING)
      return readAndSend(logger, verdict === SHOWN, call, typeof args === 'function' ? args() : args, method, listeners)
    warnOnce(`log calls nested more than ${MAX_NESTING} deep are dropped; does an output log?`)
  } catch (thrown) {
    drafts[running.depth] = undefined
    // Every value is guarded where it is read, so this is the call stack or a string running out.
    try {
      warn(`lslog: an entry could not be made: ${messageOf(thrown)}`)
    } catch {
      // There is not even the stack left to say so.
    }
  } finally {
    drafts[running.depth--]?.clear()
  }
  return undefined
}

function readAndSend(
  logger: LoggerState,
  isShown: boolean,
  plainCall: Call,
  args: Args,
  method: Method,
  onlyListeners: readonly Listener[] | undefined,
): string | undefined {
  const settings = logger.settings()
  const { ids, stack, callerDepth } = settings.given
  const context = currentContext()
  const listeners = onlyListeners ?? context?.listeners(settings.listeners) ?? settings.listeners
  const boundary = running.caller ?? method

  const needsStack = stack !== undefined && (stack.levelsFor(logger.name) ?? 0) & (1 << plainCall.level)
  const call = needsStack
    ? { ...plainCall, details: { ...plainCall.details, stack: stackOutside(boundary, callerDepth) } }
    : plainCall
  const hasListeners = listeners.length > 0
  // A listener that takes the entry may hold on to its draft.
  const isTaken = hasListeners && listeners.some(needsEntry)
  const draft = isTaken ? new Draft() : reusedDraft()
  draft.id = call.details?.id ?? settings.idBits
  draft.read(logger, settings.given, context?.fieldsFor(settings.given.redact), call, args)
  if (settings.needsCaller || (hasListeners && listeners.some(wantsCaller)))
    draft.caller = callerOutside(boundary, callerDepth)

  // The fields go straight into the line, unless something needs the `Entry`.
  const { outputs } = settings
  const reach = isShown ? 'all' : 'onlyAlways'
  const style = !isTaken && outputs.onlyStyle(draft, reach, isShown ? settings.style() : undefined)
  if (style && hasSimpleFields(draft, call, ids)) {
    const line = formatDraft(draft, style)
    return outputs.writeLine(draft, reach, line) && isShown ? line : undefined
  }
  return passOn({ logger, entry: createEntry(draft, call, ids), isShown, draft }, listeners, logger, draft.time)
}

function reusedDraft(): Draft {
  drafts[running.depth] ??= new Draft()
  return drafts[running.depth] as Draft
}

const wantsCaller = (listener: Listener): unknown => listener.needsCaller
const needsEntry = (listener: Listener): unknown => listener.take

/** Gives the entry to each listener in turn, and then to the outputs, unless one holds it back. */
function passOn(
  logged: LoggedEntry,
  listeners: readonly Listener[],
  logger: LoggerState,
  time?: number,
): string | undefined {
  for (const [index, listener] of listeners.entries()) {
    if (listener.take?.(logged, () => passOn(logged, listeners.slice(index + 1), logger)) === true) return undefined
  }
  const settings = logger.settings()
  const outgoing = new Outgoing(logged.entry, time)
  const line = logged.isShown ? outgoing.line(settings.style()) : undefined
  return settings.outputs.write(outgoing, logged.isShown ? 'all' : 'onlyAlways') ? line : undefined
}

/** Runs `log`, whose entries get that place as their caller. Inside a log call it does not, and gives `false`. */
export function withCaller(place: Boundary, log: () => unknown): boolean {
  if (running.depth > 0) return false
  const outer = running.caller
  running.caller = place
  try {
    log()
    return true
  } finally {
    running.caller = outer
  }
}
