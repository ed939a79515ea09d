// A logger's options as they were given, once they have been checked.
import type { EntryOptions } from '../call/draft.js'
import type { Output } from '../call/entry.js'
import type { CallOptions } from '../call/special-calls.js'
import type { FilterOptions } from '../filter/filter.js'
import { compileRules, type LevelRules } from '../filter/level-setting.js'
import { ALL_BITS, type Bits, NO_IDS } from '../filter/mask.js'
import type { Display } from '../format/display.js'
import { stdout } from '../hosts/stdio.js'
import { joinRedactions } from '../values/redact.js'
import { Failures } from '../write/failure.js'
import { LineOutput } from '../write/line-output.js'
import { DEFAULT_LINE_OPTIONS, type LineOptions } from '../write/output-settings.js'
import type { Backlog } from './backlog.js'

export interface Given extends FilterOptions, EntryOptions, CallOptions, LineOptions {
  /** The names in these two are read with each logger's own `ids`. */
  readonly mask: Bits
  readonly id: Bits | undefined
  readonly file: readonly Output[]
  /** Each `file` comes with its own. */
  readonly failures: Failures
  readonly outputs: readonly Output[]
  readonly print: boolean
  readonly stack: LevelRules | undefined
  readonly callerDepth: number
  readonly backlog: Backlog | undefined
  readonly onError: ((error: Error) => void) | undefined
  /** Called with each new clone, to give it more methods. */
  readonly decorate: ((clone: object) => void) | undefined
}

/** Some options, to be put on top of others. */
export type Change = Partial<Omit<Given, 'display'>> & {
  readonly display?: Partial<Display>
  /** Only an output has it. */
  readonly always?: LevelRules
}

const NO_RULES = compileRules([])

/** The options of a new logger. */
export const defaults = (): Given => ({
  level: NO_RULES,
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
  onError: undefined,
  decorate: undefined,
  file: [new LineOutput(stdout)],
  failures: new Failures(),
  outputs: [],
  ...DEFAULT_LINE_OPTIONS,
})

/** A change on top of earlier options. Tags and `redact` rules add up; the rest is replaced. */
export function merge<Options extends Change>(earlier: Options, change: Change): Options {
  const display = change.display ? { ...earlier.display, ...change.display } : earlier.display
  const redact = joinRedactions(earlier.redact, change.redact)
  return Object.assign({ ...earlier }, change, display && { display }, redact && { redact })
}

/** The absolute path of the first file that was given by its path. */
export const pathOf = ({ file }: Given): string | undefined =>
  file.map((output) => (output as Partial<LineOutput>).destination?.path).find(Boolean)
