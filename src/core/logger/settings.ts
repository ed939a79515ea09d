import type { Vocabulary } from '../entry/call.js'
import { NEEDS_CALLER } from '../entry/caller.js'
import type { CaptureSettings, FieldSource } from '../entry/capture.js'
import type { Entry, Output } from '../entry/entry.js'
import { joinRedactions } from '../entry/redact.js'
import type { Backlog } from '../filter/backlog.js'
import type { FilterSettings } from '../filter/filter.js'
import type { LevelRules } from '../filter/level-setting.js'
import { ALL_BITS, NO_IDS } from '../filter/mask.js'
import { DEFAULT_DISPLAY, type Display } from '../format/display.js'
import { LineOutput, type LineSettings } from '../write/line-output.js'
import { readTarget } from '../write/target.js'

/** A hidden entry, with the logger whose outputs it will go to. */
export type Kept = readonly [logger: { current(): Settings }, entry: Entry]

/** All that a logger is, but its name. Settings never change, so a child shares its parent's until one of them does. */
export interface Settings extends FilterSettings, CaptureSettings, LineSettings, Vocabulary {
  /** The main output, made from the settings here. */
  readonly main: LineOutput
  readonly print: boolean
  readonly stack: LevelRules | undefined
  readonly callerDepth: number
  readonly backlog: Backlog<Kept> | undefined
  readonly outputs: readonly Output[]
  /** The seam for extra methods: called with each new clone. */
  readonly decorate: ((clone: object) => void) | undefined
}

export type Change = Partial<Omit<Settings, 'display' | 'main'>> & { readonly display?: Partial<Display> }

export function defaultSettings(): Settings {
  return withMain({
    level: [],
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
    target: readTarget('stdout'),
    fileMode: 'multi',
    sync: true,
    onError: undefined,
    outputs: [],
    decorate: undefined,
  })
}

function withMain(settings: Omit<Settings, 'main'> & { main?: LineOutput }): Settings {
  settings.main = new LineOutput(settings)
  return settings as Settings
}

/** Whether entries need their call site, which is dear to look up. */
export function needsCaller({ display, format, outputs }: Settings): boolean {
  if (display.proc || (typeof format === 'function' && NEEDS_CALLER in format)) return true
  return outputs.length > 0 && outputs.some((output) => NEEDS_CALLER in output)
}

/** The settings after a change. */
export const combine = (settings: Settings, change: Change): Settings =>
  withMain(addTo({ ...settings }, settings, change))

/** One change on top of another. */
export const merge = (earlier: Change, change: Change): Change => addTo(Object.assign({}, earlier), earlier, change)

/** Puts a change into a copy of `base`. Tags, fields and redaction add up; the rest is replaced. */
function addTo<T extends Change>(copy: T, base: T, change: Change): T {
  const result: Record<string, unknown> = Object.assign(copy, change)
  if (change.display) result.display = { ...base.display, ...change.display }
  if (change.fields && base.fields) result.fields = change.fields.reduce(addFields, base.fields)
  result.redact = joinRedactions(base.redact, change.redact)
  return result as T
}

/** Neighbouring objects are merged, so that the cost of an entry does not grow with the depth of its logger. */
function addFields(sources: readonly FieldSource[], next: FieldSource): readonly FieldSource[] {
  const last = sources.at(-1)
  const canMerge = typeof last === 'object' && typeof next === 'object'
  // V8 gives a new shape to each object that starts with a spread and then grows, which slows every entry of it.
  return canMerge ? [...sources.slice(0, -1), { __proto__: Object.prototype, ...last, ...next }] : [...sources, next]
}
