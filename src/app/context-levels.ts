// The levels that a context lets through: its own, and those of the contexts around it.
import { type LevelsByName, levelsByName } from '../core/internal.js'
import { withNewest } from './with-newest.js'

/** A level setting that has been read, and the text that tells it from others. */
export interface ContextLevel {
  readonly text: string
  readonly levelsFor: LevelsByName
}

/** Reads a setting. An invalid one throws. */
export const readContextLevel = (setting: unknown): ContextLevel => ({
  levelsFor: levelsByName(setting),
  text: JSON.stringify(setting),
})

const MAX_SETTINGS = 64

/** The settings with one more. Each counts once. */
export function withLevel(levels: readonly ContextLevel[], added: ContextLevel | undefined): readonly ContextLevel[] {
  if (added === undefined || levels.some(({ text }) => text === added.text)) return levels
  return withNewest(levels, added, MAX_SETTINGS)
}

/** The set of levels that any of the settings lets through for a logger of that name. */
export function levelsOfAll(levels: readonly ContextLevel[], name: string): number {
  let all = 0
  for (const { levelsFor } of levels) all |= levelsFor(name) ?? 0
  return all
}
