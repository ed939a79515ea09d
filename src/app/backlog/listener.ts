import {
  ALL_LEVELS,
  type Backlog,
  type HiddenEntry,
  isFailure,
  isToBeKept,
  type Listener,
  type LoggedEntry,
  type Redaction,
  toKeep,
  withNewRules,
  writeHidden,
} from '../../core/internal.js'
import { takeFailedJobs } from './failed-jobs.js'
import type { Scope } from './scope.js'

/** An entry is in the backlog of its logger, and in those of all the scopes that it was made in. */
interface ScopedEntry extends HiddenEntry {
  /** The ids of those scopes, from the outermost inwards. */
  readonly scopes?: readonly number[]
  /** The `redact` rules that it has been through. */
  readonly rules?: Redaction | undefined
}

/** Takes the place of a logger's backlog, if it has one, inside those scopes and while failed jobs wait. */
export function backlogListener(scopes: readonly Scope[], ofLogger: Backlog | undefined): Listener {
  const ids = scopes.map(({ id }) => id)
  const backlogs = [ofLogger, ...scopes.map((scope) => scope.backlogFor(ofLogger))].filter((each) => each !== undefined)

  /** Whether it is from these scopes, from one inside them or from none, and so not from a neighbour. */
  const belongs = ({ scopes: own = [] }: ScopedEntry): boolean =>
    own.length === 0 || ids.length === 0 || ids.includes(own.at(-1) as number) || own.includes(ids.at(-1) as number)

  function takeOwn(backlog: Backlog): ScopedEntry[] {
    const items = backlog.drain()
    for (const item of items) if (item.entry && !belongs(item)) backlog.add(item)
    return items.filter(belongs)
  }

  return {
    isBacklog: true,
    levelsFor: (_name, isOff) => (isOff || backlogs.length === 0 ? 0 : ALL_LEVELS),
    take(logged: LoggedEntry) {
      if (isToBeKept(logged) && backlogs.length > 0) {
        const item: ScopedEntry = { ...toKeep(logged), scopes: ids, rules: rulesOf(logged) }
        for (const backlog of backlogs) backlog.add(item)
      }
      if (!logged.isShown) return
      let items: ScopedEntry[] = takeFailedJobs(logged).flatMap((backlog) => backlog.drain())
      if (isFailure(logged)) items = items.concat(backlogs.flatMap(takeOwn))
      // `configure` may have added rules since.
      for (const item of new Set(items)) if (item.scopes) withNewRules(item, item.rules, rulesOf(item))
      writeHidden(items.sort((a, b) => a.at - b.at))
    },
  }
}

const rulesOf = ({ logger }: HiddenEntry | LoggedEntry) => logger.settings().given.redact
