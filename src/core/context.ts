import type { Entry } from './entry/entry.js'
import type { LevelRules } from './filter/level-setting.js'
import { shared } from './shared.js'

/** Receives the entries made inside a context, at a level of its own. */
export interface Tap {
  readonly level: LevelRules
  /** Whether its entries need their call site. */
  readonly caller: boolean
  /** Returns true to hold the entry back from the logger's outputs, where it then goes only if `release` is called. */
  write(entry: Entry, release: () => void): boolean
}

/** What the code that is running now adds to every logger. */
export interface Context {
  readonly fields: object | undefined
  readonly tap: Tap | undefined
  /** The set of further levels that it lets through for a logger's name. */
  levelsFor(name: string): number
}

/** The seam for contexts. It stays empty, and costs nothing, until a program enters one. */
export const contextSeam = shared<{ current: (() => Context | undefined) | undefined }>('context', () => ({
  current: undefined,
}))
