// The path of a call that the filter has let through: read it, encode it, write it.

import { shared } from '../base/shared.js'
import { messageOf } from '../base/thrown.js'
import type { Call } from '../call/call.js'
import { type Boundary, callerOutside, stackOutside } from '../call/caller.js'
import { entryToKeep } from '../call/copy.js'
import { createEntry, hasSimpleFields } from '../call/create-entry.js'
import { Draft } from '../call/draft.js'
import type { Entry } from '../call/entry.js'
import { addFields } from '../call/fields.js'
import { BACKLOG, HIDDEN, routeOf, TAP, WRITE } from '../filter/filter.js'
import { ALL_LEVELS, ERROR } from '../filter/levels.js'
import { startLine } from '../format/format.js'
import { now } from '../hosts/clock.js'
import { process } from '../hosts/process.js'
import { replacedWrites } from '../hosts/stdio.js'
import { warn, warnOnce } from '../messages/warn.js'
import { JsonEncoder } from '../values/encoders.js'
import type { BatchingDestination } from '../write/batch.js'
import { isEchoOf, writeToOutputs, writeToPlaces } from '../write/dispatch.js'
import { hasColor, lineFor } from '../write/line-output.js'
import { type Context, currentContext } from './context.js'
import type { Settings } from './settings.js'
import type { LoggerState } from './state.js'

/** The function that the program called. The frames outside it are the program's. */
export type Method = (...args: never[]) => unknown
type Args = readonly unknown[]
type Line = string | undefined

// A getter, a format or an output may log. One that does so every time would otherwise never end.
const MAX_NESTING = 4
/** One for each depth. One whose call has failed is thrown away, as it may not be possible to clear it. */
const drafts: (Draft | undefined)[] = []
const running = shared('log calls', () => ({ depth: 0, caller: undefined as Boundary | undefined }))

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

/** Filters a call, and logs it. `getArgs` is only called if the entry is needed. */
export function logCall(logger: LoggerState, call: Call, method: Method, getArgs: () => Args): Line {
  const settings = logger.settings()
  const { levelless, id = settings.idBits } = call.details ?? {}
  const route = routeOf(logger, settings, levelless ? ALL_LEVELS : 1 << call.level, id)
  return route === HIDDEN ? undefined : logEntry(logger, route, call, getArgs, method)
}

/** Makes a call's entry, and sends it along its route. Gives the line, if it was written. Never throws. */
export function logEntry(
  logger: LoggerState,
  route: number,
  call: Call,
  given: Args | (() => Args),
  method: Method,
): Line {
  let draft: Draft | undefined
  try {
    if (++running.depth > MAX_NESTING) {
      warnOnce(`log calls nested more than ${MAX_NESTING} deep are dropped; does an output log?`)
      return undefined
    }
    const settings = logger.settings()
    if (replacedWrites.running > 0 && isEchoOf(settings.allOutputs)) return undefined
    const context = currentContext()
    const tap = route & TAP ? context?.tap : undefined
    const args = typeof given === 'function' ? given() : given
    const fields = inheritedFields(logger, settings, context)
    const boundary = running.caller ?? method
    const wholeCall = settings.stack ? withStack(call, logger, boundary) : call
    draft = drafts[running.depth] ??= new Draft()
    draft.read(logger.name, settings, fields, wholeCall, args)
    if (settings.needsCaller || tap?.caller) draft.caller = callerOutside(boundary, settings.callerDepth)
    if (route === WRITE && settings.needsOnlyLine && hasSimpleFields(draft, wholeCall, settings.ids))
      return writeLine(logger, settings, draft)

    const entry = createEntry(draft, wholeCall, settings.ids)
    const request = context?.request
    if (tap?.write(entry, deliver.bind(undefined, logger, route, entry, request))) return undefined
    return deliver(logger, route, entry, request, entry.time)
  } catch (thrown) {
    // Every value is guarded where it is read, so this is the call stack or a string running out.
    draft = drafts[running.depth] = undefined
    try {
      warn(`lslog: an entry could not be made: ${messageOf(thrown)}`)
    } catch {
      // There is not even the stack left to say so.
    }
    return undefined
  } finally {
    running.depth--
    draft?.clear()
  }
}

function inheritedFields(logger: LoggerState, settings: Settings, context: Context | undefined) {
  if (context?.fields === undefined && settings.fields.length === 0) return logger.fields.sources
  return [context?.fields ?? {}, ...settings.fields, ...logger.fields.sources]
}

/** Adds the call stack, if the option `stack` covers the call's level. */
function withStack(call: Call, logger: LoggerState, boundary: Boundary): Call {
  const { stack, callerDepth } = logger.settings()
  if (!((stack?.levelsFor(logger.name) ?? 0) & (1 << call.level))) return call
  return { ...call, details: { ...call.details, stack: stackOutside(boundary, callerDepth) } }
}

/** Walks the fields straight into the line, where nothing needs the `Entry`. */
function writeLine({ fields }: LoggerState, settings: Settings, draft: Draft): Line {
  const destination = settings.places.destinations[0] as BatchingDestination
  settings.lineStyle ??= { display: settings.display, color: hasColor(settings, destination), pid: process.pid }
  const encoder = startLine(draft, settings.format, settings.lineStyle)
  for (let index = 0, source = draft.source(0); source; source = draft.source(++index)) {
    if (source === fields.sources[0]) fields.addFirst(encoder, settings, draft.walk)
    else addFields(encoder, source, draft.walk, JsonEncoder)
  }
  draft.finishMessage()
  const line = encoder.line()
  const isWritten =
    !settings.print || destination.write(line + settings.eol, settings, settings.report, draft.level, draft.time)
  return isWritten ? line : undefined
}

/** Keeps an entry in the backlog, or writes it: after the backlog, if it is an error. */
function deliver(logger: LoggerState, route: number, entry: Entry, request: object | undefined, time = now()): Line {
  const settings = logger.settings()
  const { backlog } = settings
  if (route & BACKLOG) backlog?.add({ logger, entry: entryToKeep(entry), request })
  if ((route & WRITE) === 0) return undefined
  if (backlog !== undefined && entry.level <= ERROR) {
    for (const hidden of backlog.take(request)) write(hidden.logger.settings(), hidden.entry, time)
  }
  return write(settings, entry, time)
}

/** Writes an entry to the main output, then to the others. Gives its line, unless the main one failed. */
function write(settings: Settings, entry: Entry, time: number): Line {
  const line = lineFor(entry, settings, settings.places.destinations[0])
  const delivery = { report: settings.report, line, isTouched: false }
  const isWritten = !settings.print || writeToPlaces(settings, entry, delivery, time)
  writeToOutputs(settings.outputs, entry, delivery)
  return isWritten ? line.text : undefined
}
