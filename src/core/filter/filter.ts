import { contextSeam } from './context.js'
import { liveLevel, liveMask, parseLevelVariable, parseMaskVariable } from './environment.js'
import { DEFAULT_LEVELS, type LevelRules, levelsFor } from './level-setting.js'
import type { Ids } from './mask.js'
import type { Variables } from './watch.js'

export interface FilterSettings {
  readonly level: LevelRules
  readonly mask: number
  readonly ids: Ids
  /** The variables under `env: 'once'` or `'off'`; `undefined` while they are live. */
  readonly env: Variables | undefined
  readonly backlog: object | undefined
}

/** A logger as the filter sees it, with the answer that the filter remembers for it. */
export interface Filtered {
  readonly name: string
  /** The set of levels let through while `LS_LEVEL` is `levelText`. */
  levels: number
  /** `null` when `levels` has yet to be worked out. */
  levelText: string | undefined | null
}

// Where an entry goes. A verdict is a set of these.
export const HIDDEN = 0
export const WRITE = 1
export const BACKLOG = 2
export const TAP = 4

/** The set of levels that the logger's own setting and `LS_LEVEL` let through now. */
export function ownLevels(logger: Filtered, settings: FilterSettings): number {
  const text = settings.env === undefined ? liveLevel() : settings.env.LS_LEVEL
  if (text !== logger.levelText) workOutLevels(logger, settings, text)
  return logger.levels
}

function workOutLevels(logger: Filtered, settings: FilterSettings, text: string | undefined): void {
  const rules = parseLevelVariable(text)
  logger.levels = (rules && levelsFor(rules, logger.name)) ?? levelsFor(settings.level, logger.name) ?? DEFAULT_LEVELS
  logger.levelText = text
}

/** Adds the levels that the current context opens, unless the logger is off. */
export function withContextLevels(levels: number, name: string): number {
  return levels === 0 ? 0 : levels | (contextSeam.current?.()?.levelsFor(name) ?? 0)
}

export function maskInForce(settings: FilterSettings, id: number | undefined): number {
  if (id === undefined) return settings.mask
  return (
    parseMaskVariable(settings.env === undefined ? liveMask() : settings.env.LS_MASK, settings.ids) ?? settings.mask
  )
}

/** Calls that the mask hides come in runs. Asking it first then saves reading `LS_LEVEL`. */
let wasMasked = false

function isMasked(settings: FilterSettings, id: number | undefined): boolean {
  if (id === undefined) return settings.mask === 0
  wasMasked = (id & maskInForce(settings, id)) === 0
  return wasMasked
}

/** Decides where an entry goes. `wanted` holds the levels of which one must be let through. */
export function judge(logger: Filtered, settings: FilterSettings, wanted: number, id: number | undefined): number {
  if (id !== undefined && wasMasked && isMasked(settings, id)) return HIDDEN
  const levels = ownLevels(logger, settings)
  if ((levels & wanted) === 0 && settings.backlog === undefined && contextSeam.current === undefined) return HIDDEN
  return judgeFurther(logger, settings, wanted, id, levels)
}

/** Apart from `judge`, which is then small enough for V8 to inline into a hidden call. */
function judgeFurther(
  logger: Filtered,
  settings: FilterSettings,
  wanted: number,
  id: number | undefined,
  levels: number,
): number {
  if (levels === 0 || isMasked(settings, id)) return HIDDEN
  const context = contextSeam.current?.()
  const tap = context?.tap && (context.tap.levelsFor(logger.name) ?? 0) & wanted ? TAP : 0
  if (levels & wanted || (context?.levelsFor(logger.name) ?? 0) & wanted) return tap | WRITE
  return settings.backlog === undefined ? tap : tap | BACKLOG
}
