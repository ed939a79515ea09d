// Decides where an entry goes, without looking at the arguments of the call.

import { variable } from '../hosts/process.js'
import { replacedWrites } from '../hosts/stdio.js'
import { contexts } from './context.js'
import { liveLevel, liveMask, parseLevelVariable, parseMaskVariable } from './environment.js'
import { DEFAULT_LEVELS, type LevelRules } from './level-setting.js'
import type { Ids } from './mask.js'
import type { Variables } from './watch-syntax.js'

export interface FilterSettings {
  readonly level: LevelRules
  readonly maskBits: number
  readonly ids: Ids
  /** The variables under `env: 'once'` or `'off'`; `undefined` while they are live. */
  readonly env: Variables | undefined
  readonly backlog: object | undefined
  readonly places: { isEcho(): boolean }
  /** Warns of outputs that cannot do what was meant. By a logger's first call, its set-up is most likely complete. */
  readonly checkOutputs: ((isLevelSet: boolean) => void) | undefined
}

/** A logger as the filter sees it, with the levels that the filter last worked out for it. */
export interface FilteredLogger {
  readonly name: string
  /** The set of levels let through while `LS_LEVEL` is `levelText`. */
  levels: number
  /** `null` when `levels` has yet to be worked out. */
  levelText: string | undefined | null
}

// The places that an entry can go to. A route is a set of them.
export const HIDDEN = 0
export const WRITE = 1
export const BACKLOG = 2
export const TAP = 4

/** The set of levels that the logger's own setting and `LS_LEVEL` let through now. */
export function ownLevels(logger: FilteredLogger, settings: FilterSettings): number {
  const text = settings.env === undefined ? liveLevel() : settings.env.LS_LEVEL
  if (text !== logger.levelText) updateLevels(logger, settings, text)
  return logger.levels
}

function updateLevels(logger: FilteredLogger, settings: FilterSettings, text: string | undefined): void {
  const { name } = logger
  logger.levels = parseLevelVariable(text)?.levelsFor(name) ?? settings.level.levelsFor(name) ?? DEFAULT_LEVELS
  logger.levelText = text
  settings.checkOutputs?.(!!(text || variable('LS_WATCH')))
}

/** Adds the levels that the current context opens, unless the logger is off. */
export function withContextLevels(levels: number, name: string): number {
  return levels === 0 ? 0 : levels | (contexts.current?.()?.levelsFor(name) ?? 0)
}

/** `LS_MASK` replaces the logger's own mask, but only for entries that have an id. */
export function maskInForce({ env, ids, maskBits }: FilterSettings, id: number | undefined): number {
  if (id === undefined) return maskBits
  return parseMaskVariable(env === undefined ? liveMask() : env.LS_MASK, ids) ?? maskBits
}

/** Calls that the mask hides come in runs. Asking it first then saves reading `LS_LEVEL`. */
let wasMasked = false

function isMasked(settings: FilterSettings, id: number | undefined): boolean {
  if (id === undefined) return settings.maskBits === 0
  wasMasked = (id & maskInForce(settings, id)) === 0
  return wasMasked
}

/** The route of an entry. `wanted` is the set of levels of which one must be let through. */
export function routeOf(
  logger: FilteredLogger,
  settings: FilterSettings,
  wanted: number,
  id: number | undefined,
): number {
  if (replacedWrites.running > 0 && settings.places.isEcho()) return HIDDEN
  if (id !== undefined && wasMasked && isMasked(settings, id)) return HIDDEN
  const levels = ownLevels(logger, settings)
  if ((levels & wanted) === 0 && settings.backlog === undefined && contexts.current === undefined) return HIDDEN
  return levels === 0 || isMasked(settings, id) ? HIDDEN : routeByLevel(logger.name, settings, wanted, levels)
}

/** This stands apart so that `routeOf` is small enough for V8 to inline into a hidden call. */
function routeByLevel(name: string, settings: FilterSettings, wanted: number, levels: number): number {
  const context = contexts.current?.()
  const tap = context?.tap && (context.tap.levelsFor(name) ?? 0) & wanted ? TAP : 0
  if (levels & wanted || (context?.levelsFor(name) ?? 0) & wanted) return tap | WRITE
  return settings.backlog === undefined ? tap : tap | BACKLOG
}
