import { NEEDS_CALLER } from '../call/caller.js'
import type { EntrySettings, FieldSource } from '../call/draft.js'
import type { Entry, Output } from '../call/entry.js'
import type { Report } from '../call/metadata.js'
import type { CallSettings } from '../call/special-calls.js'
import type { Backlog } from '../filter/backlog.js'
import type { FilterSettings } from '../filter/filter.js'
import { compileRules, type LevelRules } from '../filter/level-setting.js'
import { ALL_BITS, type Bits, NO_IDS, warnIfZero } from '../filter/mask.js'
import { DEFAULT_DISPLAY, type Display } from '../format/display.js'
import type { LineStyle } from '../format/heading.js'
import { stdout } from '../hosts/stdio.js'
import { joinRedactions } from '../values/redact.js'
import { BatchingDestination } from '../write/batch.js'
import type { LineOutput } from '../write/line-output.js'
import { Places } from '../write/places.js'
import { outputsCheck } from './check-outputs.js'

/** An entry that the level hid, with the logger whose outputs it will go to. */
export interface HiddenEntry {
  readonly logger: { settings(): Settings }
  readonly entry: Entry
  readonly request: object | undefined
}

/** All that a logger is, but its name and its fields. They never change, so a child shares its parent's. */
export interface Settings extends Omit<FilterSettings, 'places'>, EntrySettings, CallSettings, LineOutput {
  /** The mask and the id as they were given. Their names are read with each logger's own `ids`. */
  readonly mask: Bits
  readonly id: Bits | undefined
  /** The fields of a configuration, which come before the logger's own. */
  readonly fields: readonly FieldSource[]
  readonly print: boolean
  readonly stack: LevelRules | undefined
  readonly callerDepth: number
  readonly backlog: Backlog<HiddenEntry> | undefined
  readonly outputs: readonly Output[]
  /** Those, after the outputs that stand in the place of a file. */
  readonly allOutputs: readonly Output[]
  readonly report: Report
  readonly onError: ((error: Error) => void) | undefined
  /** Whether entries need their call site, which takes long to look up. */
  readonly needsCaller: boolean
  /** Whether an entry's only use is one line of text or JSON, so that it need not be copied to an `Entry`. */
  readonly needsOnlyLine: boolean
  /** Called with each new clone, to give it more methods. */
  readonly decorate: ((clone: object) => void) | undefined

  readonly family: Family
  /** The family's defaults, as they were when these settings were made. */
  readonly defaults: Change
  /** What the logger and its ancestors have changed themselves. */
  readonly own: Change
  /** It is worked out for the first line, since colour depends on where that goes. */
  lineStyle: LineStyle | undefined
  /** What `id()` has made of these settings. This keeps `log.id('db').debug(…)` as cheap as a child. */
  byId: Map<unknown, Settings> | undefined
}

/**
 * A root logger and all its descendants. `configure` replaces the family's defaults, and each logger notices that at
 * its next call, so nothing has to hold on to children.
 */
export interface Family {
  defaults: Change
}

/** Some settings, to be put on top of others. */
export type Change = Partial<Omit<Settings, 'display'>> & { readonly display?: Partial<Display> }

const DEFAULTS = {
  level: compileRules([]),
  mask: ALL_BITS,
  id: undefined,
  ids: NO_IDS,
  labels: undefined,
  env: undefined,
  backlog: undefined,
  tag: '',
  fields: [],
  redact: undefined,
  stack: undefined,
  callerDepth: 0,
  print: true,
  format: 'text',
  display: DEFAULT_DISPLAY,
  color: undefined,
  eol: '\n',
  fileMode: 'multi',
  sync: true,
  onError: undefined,
  outputs: [],
  decorate: undefined,
} satisfies Change

/** The defaults of a new family, with a change on top. */
export const defaultsWith = (change: Change): Change =>
  merge({ ...DEFAULTS, places: new Places([new BatchingDestination(stdout)]) }, change)

/** The settings of a logger of that family that has made those changes itself. */
export function settingsOf(family: Family, own: Change): Settings {
  const { defaults } = family
  const settings = merge(defaults, own) as { -readonly [Key in keyof Settings]: Settings[Key] }
  const { ids, display, format, places } = settings
  const outputs = [...places.outputs, ...settings.outputs]
  settings.allOutputs = outputs
  settings.checkOutputs = outputs.length > 0 ? outputsCheck(settings) : undefined
  settings.maskBits = ids.parse(settings.mask, true) ?? ALL_BITS
  settings.idBits = ids.parse(settings.id, true)
  warnIfZero(settings.idBits)
  settings.needsCaller = display.proc || [format, ...outputs].some((user) => NEEDS_CALLER in Object(user))
  settings.needsOnlyLine =
    typeof format === 'string' && places.destinations.length === 1 && outputs.length === 0 && !settings.backlog
  settings.report = places.reporterFor(settings.onError)
  settings.family = family
  settings.defaults = defaults
  settings.own = own
  settings.byId = settings.lineStyle = undefined
  return settings
}

/** One change on top of another. Tags and `redact` rules add up; the rest is replaced. */
export function merge(earlier: Change, change: Change): Change {
  const display = change.display ? { ...earlier.display, ...change.display } : earlier.display
  const redact = joinRedactions(earlier.redact, change.redact)
  return Object.assign({ ...earlier }, change, display && { display }, redact && { redact })
}
