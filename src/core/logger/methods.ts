// A logger's logging methods. Each logger binds them to itself, so that they work detached.

import { STATE } from '../base/shared.js'
import { type Call, LEVEL_CALLS, WRITE_CALL } from '../call/call.js'
import type { Entry } from '../call/entry.js'
import { describe } from '../call/message.js'
import { withMetadata } from '../call/metadata.js'
import { readDumpCall, readLogCall, readWriteCall } from '../call/special-calls.js'
import { filter, HIDDEN, isWanted, SHOWN, WANTED } from '../filter/filter.js'
import { type LevelNumber, NOTICE } from '../filter/levels.js'
import { now } from '../hosts/clock.js'
import { process } from '../hosts/process.js'
import { keepFrame } from '../hosts/quirks/bun.js'
import { shownOnTerminal } from '../hosts/stdio.js'
import { Walk } from '../values/walk.js'
import { sendBatches } from '../write/batch.js'
import { Outgoing } from '../write/outgoing.js'
import { currentContext } from './listeners.js'
import { logCall, logEntry, type Method } from './log-call.js'
import type { LoggerState } from './state.js'

type Logger = { readonly [STATE]: LoggerState }
export type UnboundMethod = (this: Logger, ...args: unknown[]) => string | undefined

/** The method for one level. A hidden call ends here. */
function levelMethod(call: Call): UnboundMethod {
  const levels = 1 << call.level
  return function method(...args) {
    const logger = this[STATE]
    const settings = logger.settings()
    const verdict = filter(logger, settings, levels, settings.idBits)
    return verdict === HIDDEN ? undefined : keepFrame(logEntry(logger, verdict, call, args, method))
  }
}

export const LEVEL_METHODS = LEVEL_CALLS.map(levelMethod) as Record<LevelNumber, UnboundMethod> & UnboundMethod[]

/** Whether an entry at that level would go anywhere but into a backlog. */
export function isEnabled(logger: LoggerState, level: LevelNumber): boolean {
  const settings = logger.settings()
  const verdict = filter(logger, settings, 1 << level, settings.idBits)
  if (verdict !== WANTED) return verdict === SHOWN
  const listeners = currentContext()?.listeners(settings.listeners) ?? settings.listeners
  return isWanted(
    logger,
    listeners.filter(({ isBacklog }) => !isBacklog),
    1 << level,
  )
}

const logAs = (logger: Logger, [call, args]: [Call, readonly unknown[]], method: Method): string | undefined =>
  logCall(logger[STATE], call, method, () => args)

// None is a named function expression: a bundler takes such a name for a top-level one, and renames the program's `dump`.
export const OTHER_METHODS: Record<'write' | 'log' | 'mark' | 'dump' | 'raw' | 'die', UnboundMethod> = {
  write(...args) {
    return keepFrame(logAs(this, readWriteCall(args), OTHER_METHODS.write))
  },
  log(...args) {
    return keepFrame(logAs(this, readLogCall(args, this[STATE].settings().given), OTHER_METHODS.log))
  },
  mark() {
    return keepFrame(logAs(this, [WRITE_CALL, ['-- MARK --']], OTHER_METHODS.mark))
  },
  dump(value, options) {
    return keepFrame(logAs(this, readDumpCall(value, options, this[STATE].settings().given), OTHER_METHODS.dump))
  },
  raw(value) {
    const { given, outputs } = this[STATE].settings()
    const text = typeof value === 'string' ? value : describe(value, new Walk(given.redact))
    const start = { time: now(), level: NOTICE, label: 'notice', name: this[STATE].name || undefined }
    const entry = withMetadata({ ...start, message: text, fields: {} } as Entry, { levelless: true, isRaw: true })
    const main = outputs.current().filter(({ settings }) => settings.isMain)
    return outputs.write(new Outgoing(entry), 'all', main) ? text : undefined
  },
  die(...args) {
    const logger = this[STATE]
    const { outputs } = logger.settings()
    const call = LEVEL_CALLS[2] as Call
    sendBatches()
    const [writtenBefore, shownBefore] = [outputs.written, shownOnTerminal()]
    if (isEnabled(logger, call.level)) logAs(this, [call, args], OTHER_METHODS.die)
    // The reason also goes to stderr if no output has written it, or if there is a terminal and it did not show there.
    if (outputs.written === writtenBefore || (shownBefore !== undefined && shownBefore === shownOnTerminal())) {
      const onStderr = logger.clone('')
      onStderr.apply({ file: 'stderr', print: true, sync: true, outputs: [] })
      logEntry(onStderr, SHOWN, call, args, OTHER_METHODS.die, [])
    }
    void logger.flush()
    return process.exit(1)
  },
}
