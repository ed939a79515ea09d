// Decides whether a call makes an entry, without looking at its arguments.

import { replacedWrites } from '../hosts/stdio.js'
import { contexts, type WantsLevels } from './context.js'
import { liveLevel, liveMask, parseLevelVariable, parseMaskVariable } from './environment.js'
import { DEFAULT_LEVELS, type LevelRules } from './level-setting.js'
import type { Ids } from './mask.js'
import type { Variables } from './watch-syntax.js'

export interface FilterOptions {
  readonly level: LevelRules
  readonly ids: Ids
  /** The variables under `env: 'once'` or `'off'`; `undefined` while they are live. */
  readonly env: Variables | undefined
}

export interface FilterSettings {
  readonly given: FilterOptions
  readonly maskBits: number
  readonly listeners: readonly WantsLevels[]
  readonly outputs: { isEcho(): boolean }
  /** Warns of a set-up that cannot do what was meant. It is first called at a log call, when set-up is most likely over. */
  checkSetUp(levelText: string | undefined): void
}

/** A logger as the filter sees it, with the levels that the filter last worked out for it. */
export interface FilteredLogger {
  readonly name: string
  /** The set of levels that it shows while `LS_LEVEL` is `levelText`. */
  levels: number
  /** `null` when `levels` has yet to be worked out. */
  levelText: string | undefined | null
}

/** Nothing wants the entry, so it is not made. */
export const HIDDEN = 0
/** The level hides the entry, but a listener wants it. */
export const WANTED = 1
/** The level shows the entry. */
export const SHOWN = 2

export type Verdict = typeof HIDDEN | typeof WANTED | typeof SHOWN

/** Judges a call. It passes if any of `levels` does: that is the call's own level, or all of them for a call with none. */
export function filter(
  logger: FilteredLogger,
  settings: FilterSettings,
  levels: number,
  id: number | undefined,
): Verdict {
  // A program may replace `process.stdout.write` with a function that logs. That must not log our own line again.
  if (replacedWrites.running > 0 && settings.outputs.isEcho()) return HIDDEN
  // Calls that the mask hides come in runs. Asking it first then saves reading `LS_LEVEL`.
  if (id !== undefined && wasMasked && isMasked(settings, id)) return HIDDEN
  const isShown = (loggerLevels(logger, settings) & levels) !== 0
  if (!isShown && settings.listeners.length === 0 && contexts.current === undefined) return HIDDEN
  if (isMasked(settings, id)) return HIDDEN
  return isShown ? SHOWN : filterHidden(logger, settings, levels)
}

/** This stands apart so that `filter` is small enough for V8 to inline into a hidden call. */
function filterHidden(logger: FilteredLogger, { listeners }: FilterSettings, levels: number): Verdict {
  const context = contexts.current?.()
  if (withContextLevels(logger, context) & levels) return SHOWN
  return isWanted(logger, context?.listeners(listeners) ?? listeners, levels) ? WANTED : HIDDEN
}

export function isWanted(logger: FilteredLogger, listeners: readonly WantsLevels[], levels: number): boolean {
  const isOff = logger.levels === 0
  for (const listener of listeners) if ((listener.levelsFor(logger.name, isOff) ?? 0) & levels) return true
  return false
}

/** The set of levels that the logger shows now: by `LS_LEVEL`, or else by its own setting. */
export function loggerLevels(logger: FilteredLogger, settings: FilterSettings): number {
  const { env } = settings.given
  const text = env === undefined ? liveLevel() : env.LS_LEVEL
  if (text !== logger.levelText) updateLevels(logger, settings, text)
  return logger.levels
}

function updateLevels(logger: FilteredLogger, settings: FilterSettings, text: string | undefined): void {
  const { name } = logger
  logger.levels = parseLevelVariable(text)?.levelsFor(name) ?? settings.given.level.levelsFor(name) ?? DEFAULT_LEVELS
  logger.levelText = text
  settings.checkSetUp(text)
}

/** The logger's levels and those that the context shows, unless the logger is off. */
export function withContextLevels({ name, levels }: FilteredLogger, context = contexts.current?.()): number {
  return levels === 0 ? 0 : levels | (context?.levelsFor(name) ?? 0)
}

/** `LS_MASK` replaces the logger's own mask, but only for entries that have an id. */
export function maskInForce({ given, maskBits }: FilterSettings, id: number | undefined): number {
  if (id === undefined) return maskBits
  return parseMaskVariable(given.env === undefined ? liveMask() : given.env.LS_MASK, given.ids) ?? maskBits
}

/** Whether the mask hid the last call that had an id. */
let wasMasked = false

function isMasked(settings: FilterSettings, id: number | undefined): boolean {
  if (id === undefined) return settings.maskBits === 0
  wasMasked = (id & maskInForce(settings, id)) === 0
  return wasMasked
}
