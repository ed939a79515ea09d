// What holds for one output of one logger: how its lines are written, and which entries it gets.
import type { EntryStart, Output } from '../call/entry.js'
import { metadataOf, type Report } from '../call/metadata.js'
import { type LevelRules, readLevelSetting } from '../filter/level-setting.js'
import { ALL_LEVELS } from '../filter/levels.js'
import { DEFAULT_DISPLAY } from '../format/display.js'
import type { StyleOptions } from '../format/style.js'
import { warnIfInvalid } from '../messages/warn.js'
import type { WriteMode } from './destination.js'

/** How lines are made and written. An output in `file` takes them from its logger, unless it has its own. */
export interface LineOptions extends StyleOptions, WriteMode {
  readonly eol: string
}

export const DEFAULT_LINE_OPTIONS: LineOptions = {
  format: 'text',
  display: DEFAULT_DISPLAY,
  color: undefined,
  eol: '\n',
  fileMode: 'multi',
  sync: true,
}

export interface OutputSettings {
  readonly options: LineOptions
  readonly report?: Report | undefined
  /** Whether it was given in `file`. */
  readonly isMain?: boolean
  /** For a logger's name, the set of levels that it takes. By default it takes all that its logger shows. */
  readonly levelsFor?: Levels | undefined
  /** The same for the levels that it takes whatever its logger shows. */
  readonly always?: Levels | undefined
}

type Levels = (name: string) => number

/**
 * Which outputs an entry is for: `all`, if its level is shown. A hidden entry is `onlyAlways` for those whose `always`
 * has its level. When a backlog writes it later, it is for the `rest`.
 */
export type Reach = 'all' | 'onlyAlways' | 'rest'

/** Whether the output with those settings gets the entry. */
export function takes({ levelsFor, always }: OutputSettings, entry: EntryStart, reach: Reach): boolean {
  if (always !== undefined && isAmongLevels(entry, always(entry.name ?? ''))) return reach !== 'rest'
  return reach !== 'onlyAlways' && (levelsFor === undefined || isAmongLevels(entry, levelsFor(entry.name ?? '')))
}

/** Whether the entry's level is in the set. An entry with no level is in any set that is not empty. */
export const isAmongLevels = (entry: EntryStart, levels: number): boolean =>
  (levels & (metadataOf(entry).levelless ? ALL_LEVELS : 1 << entry.level)) !== 0

/** The settings inside an output that has those options. Its `level` narrows whatever comes from outside. */
export function withLevels(
  outer: OutputSettings,
  level: LevelRules | undefined,
  always: LevelRules | undefined,
): OutputSettings {
  if (!level && !always) return outer
  const own: Levels = (name) => level?.levelsFor(name) ?? ALL_LEVELS
  const narrowed: Levels = (name) => (outer.levelsFor?.(name) ?? ALL_LEVELS) & own(name)
  const alwaysHere: Levels = (name) => ((outer.always?.(name) ?? 0) & own(name)) | (always?.levelsFor(name) ?? 0)
  return { ...outer, levelsFor: narrowed, always: (always ?? outer.always) && alwaysHere }
}

/** Any output may have `always` as a property. It may mean something else in an older program, so a mistake only warns. */
export function alwaysOf({ always }: Output): LevelRules | undefined {
  let rules: LevelRules | undefined
  if (always !== undefined)
    warnIfInvalid(() => {
      rules = readLevelSetting(always, 'always')
    })
  return rules
}
