// A logger's logging methods. Each logger binds them to itself, so that they work detached.

import { STATE } from '../base/shared.js'
import { type Call, LEVEL_CALLS, WRITE_CALL } from '../call/call.js'
import type { Entry, Output } from '../call/entry.js'
import { describe } from '../call/message.js'
import { withMetadata } from '../call/metadata.js'
import { readDumpCall, readLogCall, readWriteCall } from '../call/special-calls.js'
import { HIDDEN, routeOf, TAP, WRITE } from '../filter/filter.js'
import { type LevelNumber, NOTICE } from '../filter/levels.js'
import { now } from '../hosts/clock.js'
import { process } from '../hosts/process.js'
import { keepFrame } from '../hosts/quirks/bun.js'
import { shownOnTerminal } from '../hosts/stdio.js'
import { Walk } from '../values/walk.js'
import { flushBatches } from '../write/batch.js'
import { admits } from '../write/define-output.js'
import { ownOf, writeToPlaces } from '../write/dispatch.js'
import { logCall, logEntry, type Method } from './log-call.js'
import type { LoggerState } from './state.js'

type Line = string | undefined
type Logger = { readonly [STATE]: LoggerState }
export type UnboundMethod = (this: Logger, ...args: unknown[]) => Line

/** The method for one level. A hidden call ends here. */
function levelMethod(call: Call): UnboundMethod {
  const wanted = 1 << call.level
  return function method(...args) {
    const logger = this[STATE]
    const settings = logger.settings()
    const route = routeOf(logger, settings, wanted, settings.idBits)
    return route === HIDDEN ? undefined : keepFrame(logEntry(logger, route, call, args, method))
  }
}

export const LEVEL_METHODS = LEVEL_CALLS.map(levelMethod) as Record<LevelNumber, UnboundMethod> & UnboundMethod[]

const logAs = (logger: Logger, [call, args]: [Call, readonly unknown[]], method: Method): Line =>
  logCall(logger[STATE], call, method, () => args)

export const OTHER_METHODS: Record<string, UnboundMethod> = {
  write: function write(...args) {
    return keepFrame(logAs(this, readWriteCall(args), write))
  },
  log: function log(...args) {
    return keepFrame(logAs(this, readLogCall(args, this[STATE].settings()), log))
  },
  mark: function mark() {
    return keepFrame(logAs(this, [WRITE_CALL, ['-- MARK --']], mark))
  },
  dump: function dump(value, options) {
    return keepFrame(logAs(this, readDumpCall(value, options, this[STATE].settings()), dump))
  },
  raw(value) {
    const settings = this[STATE].settings()
    const text = typeof value === 'string' ? value : describe(value, new Walk(settings.redact))
    const start = { time: now(), level: NOTICE, label: 'notice', name: this[STATE].name || undefined }
    const entry = withMetadata({ ...start, message: text, fields: {} } as Entry, { levelless: true, isRaw: true })
    return !settings.print || writeToPlaces(settings, entry, { report: settings.report }, entry.time) ? text : undefined
  },
  die: function die(...args) {
    const logger = this[STATE]
    const settings = logger.settings()
    const call = LEVEL_CALLS[2] as Call
    const route = routeOf(logger, settings, 1 << call.level, settings.idBits)
    flushBatches()
    const shownBefore = shownOnTerminal()
    const line = route & (WRITE | TAP) ? logEntry(logger, route, call, args, die) : undefined
    const isHeldBack = route & TAP && line === undefined
    const isUnseen = shownBefore !== undefined && shownBefore === shownOnTerminal()
    // A program must not end without a word: somewhere, and at a terminal on the screen.
    if (isHeldBack || isUnseen || !(route & WRITE && writesAtOnce(logger, call)))
      logEntry(onStderr(logger), WRITE, call, args, die)
    void logger.flush()
    return process.exit(1)
  },
}

/** Whether some output writes the call's entry before the process exits. A program's own is trusted to. */
function writesAtOnce(logger: LoggerState, { level }: Call): boolean {
  const { print, places, outputs, allOutputs } = logger.settings()
  const takesIt = (output: Output): unknown => {
    const own = ownOf(output)
    return !own || (own.writesAtOnce && admits(own.level, { name: logger.name, level }))
  }
  return (print && places.destinations.length > 0) || (print ? allOutputs : outputs).some(takesIt)
}

/** A clone that writes to stderr alone. */
function onStderr(logger: LoggerState): LoggerState {
  const clone = logger.clone('')
  clone.apply({ file: 'stderr', print: true, sync: true, outputs: [], backlog: 0 })
  return clone
}
