// Where `withContext`, and all that is built on it, joins the path of an entry.
import { shared } from '../base/shared.js'
import type { LevelsByName } from './level-setting.js'

/** Something that wants entries which the logger's level hides, and says which. */
export interface WantsLevels {
  /** The set of levels that it wants from the logger of that name, whose own level may be `off`. */
  levelsFor(name: string, isOff: boolean): number | undefined
}

/** What the code that is running now adds to every logger. */
export interface Context<Listener extends WantsLevels = WantsLevels> {
  /** Its fields, for a logger with those `redact` rules. */
  fieldsFor(redaction: object | undefined): object | undefined
  /** Shown as well as the logger's own levels. */
  readonly levelsFor: LevelsByName
  /** The listeners that are in force here, given those of the logger. */
  listeners(ofLogger: readonly Listener[]): readonly Listener[]
}

/** Gives the current context. It stays `undefined`, and costs nothing, until a program enters one. */
export const contexts = shared<{ current: (() => Context | undefined) | undefined }>('context.5', () => ({
  current: undefined,
}))
