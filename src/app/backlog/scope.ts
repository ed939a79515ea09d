// A scope is a job or a request. It keeps its own hidden entries, so that busy neighbours cannot push them out.
import { Backlog, shared } from '../../core/internal.js'
import { withNewest } from '../with-newest.js'

export interface Scope {
  /** Stands for it in a kept entry, which must not keep the scope alive. */
  readonly id: number
  /** Its backlog for the entries of a logger, given that logger's own. */
  backlogFor(ofLogger: Backlog | undefined): Backlog | undefined
}

const ids = shared('scopes', () => ({ last: 0 }))

/** A job keeps the entries of every logger in that backlog. */
export const jobScope = (backlog: Backlog): Scope => ({ id: ++ids.last, backlogFor: () => backlog })

/** A request keeps as many entries of each logger as that logger does itself. */
export function requestScope(): Scope {
  let backlogs: Map<Backlog, Backlog> | undefined
  return {
    id: ++ids.last,
    backlogFor(ofLogger) {
      if (ofLogger === undefined) return undefined
      backlogs ??= new Map()
      const backlog = backlogs.get(ofLogger) ?? new Backlog(ofLogger.size)
      backlogs.set(ofLogger, backlog)
      return backlog
    },
  }
}

const MAX_SCOPES = 16

/** The scopes, from the outermost inwards, with one more. */
export function withScope(scopes: readonly Scope[], added: Scope | undefined): readonly Scope[] {
  if (added === undefined || scopes.includes(added)) return scopes
  return withNewest(scopes, added, MAX_SCOPES)
}
