import { type Logger, mistake, STATE, type State } from '../core/internal.js'

/** The state of a logger given in set-up, which may come from another copy of lslog. */
export function stateOf(log: Logger): State {
  const state = log?.[STATE]
  if (state === undefined) throw mistake('logger', log, 'a Logger of lslog')
  return state
}
