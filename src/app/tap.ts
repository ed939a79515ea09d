import type { Entry } from '../core/index.js'
import { isAmongLevels, type LevelsByName, type Listener } from '../core/internal.js'

/** What takes a copy of entries at a level of its own, whatever their loggers' levels: a test's capture, or a page. */
export interface Tap {
  readonly levelsFor: LevelsByName
  /** Whether its entries need their call site. */
  readonly caller: boolean
  /** Returns true to hold the entry back from the logger's outputs, where it then goes only if `release` is called. */
  write(entry: Entry, release: () => void): boolean
}

/** The listener that feeds a tap. It asks nothing of a logger that is off. */
export const listenerFor = (tap: Tap): Listener => ({
  needsCaller: tap.caller,
  levelsFor: (name, isOff) => (isOff ? 0 : tap.levelsFor(name)),
  take: ({ entry, logger }, release) =>
    isAmongLevels(entry, tap.levelsFor(logger.name) ?? 0) && tap.write(entry, release),
})
