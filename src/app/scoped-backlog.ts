// Inside a request, an error writes the hidden entries of that request, and not those of others.
import {
  type Backlog,
  ERROR,
  type HiddenEntry,
  type Listener,
  type LoggedEntry,
  toKeep,
  writeHidden,
} from '../core/internal.js'

interface ScopedEntry extends HiddenEntry {
  readonly request?: object
}

/** Stands in for a logger's backlog inside a request. */
export const scopedBacklog = (backlog: Backlog, request: object): Listener => ({
  isBacklog: true,
  levelsFor: (name, isOff) => backlog.levelsFor(name, isOff),
  take(logged: LoggedEntry) {
    if (!logged.isShown) return backlog.add(Object.assign(toKeep(logged), { request }))
    if (logged.entry.level > ERROR) return
    const items: ScopedEntry[] = backlog.drain()
    const isOthers = (item: ScopedEntry): boolean => item.request !== undefined && item.request !== request
    for (const item of items.filter(isOthers)) backlog.add(item)
    writeHidden(items.filter((item) => !isOthers(item)))
  },
})
