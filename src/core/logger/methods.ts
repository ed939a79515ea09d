// The functions behind a logger's logging methods. Each is bound to the logger's state, so that it works detached.

import { host } from '../base/runtime.js'
import { type Call, LEVEL_CALLS, readDumpCall, readLogCall, readWriteCall, WRITE_CALL } from '../entry/call.js'
import { describe } from '../entry/message.js'
import { Walk } from '../entry/walk.js'
import { HIDDEN, judge, TAP, WRITE } from '../filter/filter.js'
import { finishOutputs } from '../write/outputs.js'
import { send } from '../write/send.js'
import { logCall, makeEntry } from './log-call.js'
import type { State } from './state.js'

type Line = string | undefined
export type UnboundMethod = (this: State, ...args: unknown[]) => Line

/** The method for one level and label. */
function levelMethod(call: Call): UnboundMethod {
  const wanted = 1 << call.level
  return function method(...args) {
    const settings = this.current()
    const verdict = judge(this, settings, wanted, settings.id)
    return verdict === HIDDEN ? undefined : keepFrame(makeEntry(this, verdict, call, args, method))
  }
}

/** Bun drops the frame of a function that ends in a call; the caller is found by that frame. */
const keepFrame = (line: Line): Line => line

export const LEVEL_METHODS = LEVEL_CALLS.map(levelMethod)

/** Writes what is batched, and asks each output to. */
export function flushLogger(state: State): Promise<void> {
  const { main, outputs } = state.current()
  main.flush()
  return finishOutputs(main, outputs)
}

/** A clone that writes to stderr alone: a program must not end without a word because the filter hid its reason. */
function toStderr(state: State): State {
  const clone = state.clone('')
  clone.apply({ file: 'stderr', print: true, sync: true, outputs: [], backlog: 0 })
  return clone
}

export const OTHER_METHODS: Record<string, UnboundMethod> = {
  write: function write(...args) {
    return keepFrame(logCall(this, WRITE_CALL, readWriteCall(args), write))
  },
  log: function log(...args) {
    return keepFrame(logCall(this, ...readLogCall(args, this.current()), log))
  },
  mark: function mark() {
    return keepFrame(logCall(this, WRITE_CALL, ['-- MARK --'], mark))
  },
  dump: function dump(value, options) {
    return keepFrame(logCall(this, ...readDumpCall(value, options, this.current()), dump))
  },
  raw(value) {
    const settings = this.current()
    const text = typeof value === 'string' ? value : describe(value, new Walk(settings.redact))
    return !settings.print || send(settings, text, WRITE_CALL.level, Date.now()) ? text : undefined
  },
  die: function die(...args) {
    const call = LEVEL_CALLS[2] as Call
    const settings = this.current()
    const verdict = judge(this, settings, 1 << call.level, settings.id)
    const line = verdict & (WRITE | TAP) ? makeEntry(this, verdict, call, args, die) : undefined
    const isHeldBack = (verdict & TAP) !== 0 && line === undefined
    if (isHeldBack || (verdict & WRITE) === 0) makeEntry(toStderr(this), WRITE, call, args, die)
    void flushLogger(this)
    return host.exit(1)
  },
}
