import { shared } from '../base/shared.js'

/** For a logger's name, the set of levels that a setting lets through, if it says anything of that name. */
export type LevelsByName = (name: string) => number | undefined

/** What the code that is running now lets through, beyond each logger's own level. */
export interface Opening {
  /** To the logger's outputs. */
  readonly levelsFor: LevelsByName
  /** To a tap. */
  readonly tap: { readonly levelsFor: LevelsByName } | undefined
}

/** The seam for contexts. It stays empty, and costs nothing, until a program enters one. */
export const contextSeam = shared<{ current: (() => Opening | undefined) | undefined }>('context.2', () => ({
  current: undefined,
}))
