import { contextSeam } from './context.js'
import { deliver } from './deliver.js'
import type { Call } from './entry/call.js'
import { callerOutside, stackOutside } from './entry/caller.js'
import { capture, type Site } from './entry/capture.js'
import { decode, type EncodedEntry } from './entry/encoded.js'
import { messageOf } from './entry/kinds.js'
import { BACKLOG, HIDDEN, judge, TAP, WRITE } from './filter/filter.js'
import { levelsFor } from './filter/level-setting.js'
import { ALL_LEVELS, ERROR } from './filter/levels.js'
import { needsCaller, type Settings } from './settings.js'
import { shared } from './shared.js'
import type { State } from './state.js'
import { warn } from './warn.js'

/** The function that the program called. The frames outside it are the program's. */
export type Method = (...args: never[]) => unknown

// A getter, a format or an output may log. One that does so every time would otherwise never end.
const MAX_NESTING = 4
const nesting = shared('nesting', () => ({ depth: 0, warned: false }))

/** Whether a log call is under way on this thread. */
export const isLogging = (): boolean => nesting.depth > 0

/** Takes a call through all the stages, and gives its line. Never throws. */
export function logCall(state: State, call: Call, args: readonly unknown[], method: Method): string | undefined {
  const settings = state.current()
  const verdict = judge(state, settings, call.levelless ? ALL_LEVELS : 1 << call.level, call.id ?? settings.id)
  return verdict === HIDDEN ? undefined : emit(state, verdict, call, args, method)
}

/** The stages after the filter, whose verdict says where the entry goes. */
export function emit(
  state: State,
  verdict: number,
  call: Call,
  args: readonly unknown[],
  method: Method,
): string | undefined {
  try {
    if (++nesting.depth > MAX_NESTING) return refuseNesting()
    const settings = state.current()
    const entry = capture(state.name, settings, call, args, siteOf(state.name, settings, call, verdict, method))
    const tap = verdict & TAP ? contextSeam.current?.()?.tap : undefined
    if (tap?.write(decode(entry), route.bind(undefined, state, verdict, entry))) return undefined
    return route(state, verdict, entry)
  } catch (thrown) {
    // Every value is guarded where it is read, so this is the call stack or a string running out.
    try {
      warn(`lslog: an entry could not be made: ${messageOf(thrown)}`)
    } catch {}
    return undefined
  } finally {
    nesting.depth--
  }
}

function route(state: State, verdict: number, entry: EncodedEntry): string | undefined {
  const settings = state.current()
  if (verdict & BACKLOG) settings.backlog?.add([state, entry])
  if ((verdict & WRITE) === 0) return undefined
  if (settings.backlog !== undefined && entry.level <= ERROR) {
    for (const [logger, kept] of settings.backlog.take()) deliver(logger.current(), kept)
  }
  return deliver(settings, entry)
}

function siteOf(name: string, settings: Settings, call: Call, verdict: number, method: Method): Site {
  const context = contextSeam.current?.()
  const wantsCaller = needsCaller(settings) || (verdict & TAP && context?.tap?.caller)
  const wantsStack = settings.stack !== undefined && (levelsFor(settings.stack, name) ?? 0) & (1 << call.level)
  return {
    fields: context?.fields,
    caller: wantsCaller ? callerOutside(method, settings.callerDepth) : undefined,
    stack: wantsStack ? stackOutside(method, settings.callerDepth) : undefined,
  }
}

function refuseNesting(): undefined {
  if (!nesting.warned) warn(`lslog: log calls nested more than ${MAX_NESTING} deep are dropped; does an output log?`)
  nesting.warned = true
}
