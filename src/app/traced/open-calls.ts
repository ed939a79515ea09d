// The calls that wait for a promise. If the event loop runs empty, nothing is left that could settle it.
import { shared, warn } from '../../core/internal.js'
import type { Call } from './call.js'

const MAX_REPORTED = 20
/** Further open calls are only counted, so that promises which never settle cannot fill the memory. */
const MAX_KEPT = 20_000

const open = shared('open calls', () => ({ kept: new Set<Call>(), others: 0, isListening: false }))

/** Tells whether the call is kept, which `closeCall` has to know. */
export function openCall(call: Call): boolean {
  // Unlike `exit`, this event does not come at `process.exit()` or at a crash.
  if (!open.isListening) globalThis.process?.on?.('beforeExit', report)
  open.isListening = true
  if (open.kept.size < MAX_KEPT) return !!open.kept.add(call)
  open.others++
  return false
}

export function closeCall(call: Call, isKept: boolean): void {
  if (isKept) open.kept.delete(call)
  else if (open.others > 0) open.others--
}

/** The outer calls only wait for the innermost, so those are the ones to report, each once. */
function report(): void {
  const calls = [...open.kept]
  const parents = new Set(calls.map((call) => call.parent))
  const innermost = calls.filter((call) => !parents.has(call))
  const reported = innermost.slice(0, MAX_REPORTED)
  const more = innermost.length - reported.length + open.others
  open.kept.clear()
  open.others = 0
  for (const call of reported) call.neverFinished(call === reported.at(-1) ? more : 0)
  if (reported.length === 0 && more > 0) warn(`lslog: traced calls never finished: ${more}`)
}
