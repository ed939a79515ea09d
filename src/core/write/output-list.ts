// A logger's one list of outputs. The options `file` and `outputs` both fill it.
import { copyEntry } from '../call/copy.js'
import type { Entry, EntryStart, Output } from '../call/entry.js'
import { metadataOf, type Report, withMetadata } from '../call/metadata.js'
import { type LevelRules, readLevelSetting } from '../filter/level-setting.js'
import { ALL_LEVELS } from '../filter/levels.js'
import { DEFAULT_DISPLAY } from '../format/display.js'
import { isSameStyle, type LineStyle, type StyleOptions } from '../format/style.js'
import { warnIfInvalid } from '../messages/warn.js'
import type { Destination, WriteMode } from './destination.js'
import { attempt } from './lifecycle.js'
import { Outgoing } from './outgoing.js'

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

/** What holds for one output of one logger. */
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

/** An output as it stands in a logger's list. */
export interface ListedOutput {
  readonly settings: OutputSettings
  /** Stands for it from one list to the next, so that the cause of its failures is said once. */
  readonly identity: object
  /** The usual output gives `false` for a failure, which it has reported. Any other may throw, or give a promise. */
  take(outgoing: Outgoing): unknown
  /** Set if it only keeps the entry in memory for now, so that an exit would lose it. */
  readonly isInMemory?: boolean
  /** The usual output, if it is that or stands in front of it. */
  readonly usual?: { readonly destination: Destination; close(): void }
  /** Set if all that it needs of an entry is its line in that style. */
  readonly oneLine?: { style(): LineStyle; write(line: string, time: number, level: number): boolean } | undefined
}

/** What a logger knows of one of lslog's own outputs. */
export interface OutputInternals {
  /** Adds it to a logger's list: as one item, or as one for each of its destinations. */
  addTo(list: OutputList, settings: OutputSettings): void
  /** Readies its files, once the whole set-up has been checked. */
  open?(settings: OutputSettings, truncates: boolean): void
  /** The options of those names, as it was given them. */
  readonly level?: LevelRules | undefined
  readonly always?: LevelRules | undefined
}

// It is kept on the output's `write`, which outlasts a spread of the output. Earlier releases look there too.
const INTERNALS: unique symbol = Symbol.for('lslog.own.1')

type Write = Output['write'] & { [INTERNALS]?: OutputInternals & { readonly take: unknown } }

export const internalsOf = (output: Output): Write[typeof INTERNALS] => (output.write as Write)?.[INTERNALS]

/** The `write` of one of lslog's own outputs. A logger goes around it. What a program passes to it is copied to plain data. */
export function defineWrite(internals: OutputInternals): Output['write'] {
  let known: { readonly report: Report | undefined; readonly list: OutputList } | undefined
  const write = (entry: Entry): void => {
    const { report } = metadataOf(entry)
    if (known === undefined || known.report !== report)
      known = { report, list: new OutputList([], [{ write }], report) }
    known.list.write(new Outgoing(copyEntry(entry)))
  }
  // Earlier releases call `take`.
  return Object.assign(write, { [INTERNALS]: Object.assign(internals, { take: write }) })
}

/** Readies the files of outputs that have just been given. The settings are for those that are a mere path. */
export function openOutputs(outputs: readonly Output[], settings: OutputSettings, truncates: boolean): void {
  for (const output of outputs) internalsOf(output)?.open?.(settings, truncates)
}

export class OutputList {
  items: ListedOutput[] = []
  /** How many times an item has had an entry that it does not merely keep in memory. */
  written = 0
  /** Each output that the list was made of, and its `write` at that time. */
  private sources: [Output, unknown][] = []

  constructor(
    private readonly file: readonly Output[],
    private readonly outputs: readonly Output[],
    private readonly report: Report | undefined,
    private readonly options = DEFAULT_LINE_OPTIONS,
  ) {
    this.fill()
  }

  private fill(): void {
    const { options, report } = this
    this.items = []
    this.sources = []
    this.add(this.file, { options, report, isMain: true })
    this.add(this.outputs, { options: DEFAULT_LINE_OPTIONS, report })
  }

  add(outputs: readonly Output[], settings: OutputSettings): void {
    for (const output of outputs) {
      const internals = internalsOf(output)
      // Only an output that the program holds can get a spy.
      if (internals !== (output as unknown)) this.sources.push([output, output.write])
      // A spy may show the properties of the function that it replaces, and must be called all the same.
      const isOurs = internals?.take === output.write
      const inner = withLevels(settings, isOurs ? internals.level : undefined, alwaysOf(output) ?? internals?.always)
      if (isOurs) internals.addTo(this, inner)
      else this.items.push(programsOutput(output, inner))
    }
  }

  /** The items. If a test has put a spy on an output since, the list is filled anew. */
  current(): readonly ListedOutput[] {
    for (const source of this.sources) if (source[0].write !== source[1]) this.fill()
    return this.items
  }

  /** The set of levels that some output always takes. With this, the list is a listener. */
  levelsFor(name: string): number {
    let levels = 0
    for (const { settings } of this.items) levels |= settings.always?.(name) ?? 0
    return levels
  }

  /** The style of the one line of text or JSON, if that is all that the entry is needed for. `style` is needed anyway. */
  onlyStyle(entry: EntryStart, reach: Reach, style: LineStyle | undefined): LineStyle | undefined {
    for (const { oneLine, settings } of this.current()) {
      if (!takes(settings, entry, reach)) continue
      style ??= oneLine?.style()
      if (!(oneLine && isSameStyle(oneLine.style(), style as LineStyle))) return undefined
    }
    return typeof style?.format === 'string' ? style : undefined
  }

  /** As `write`, for such an entry and its line. */
  writeLine(entry: EntryStart, reach: Reach, line: string): boolean {
    let isWritten = true
    for (const { oneLine, settings } of this.items) {
      if (!takes(settings, entry, reach)) continue
      if (!oneLine?.write(line, entry.time, entry.level) && settings.isMain) isWritten = false
      this.written++
    }
    return isWritten
  }

  /** Gives the entry to each output that takes it. Tells whether all in `file` have written it. */
  write(outgoing: Outgoing, reach: Reach = 'all', items = this.current()): boolean {
    let isWritten = true
    for (const item of items) {
      const { settings } = item
      if (!takes(settings, outgoing.entry, reach)) continue
      if (!item.usual) attempt(item.identity, settings.report, () => item.take(outgoing), outgoing.entry)
      else if (item.take(outgoing) === false && settings.isMain) isWritten = false
      if (!item.isInMemory) this.written++
    }
    return isWritten
  }

  /** Whether a log call that is made now would only repeat the entry that one of the outputs is writing. */
  isEcho(): boolean {
    return this.items.some(({ usual }) => usual?.destination.isEcho?.())
  }
}

/**
 * Which outputs an entry is for: `all` if its level is shown, and otherwise those that `always` take it. When a backlog
 * writes it later, it is for the `rest`.
 */
export type Reach = 'all' | 'always' | 'rest'

function takes({ levelsFor, always }: OutputSettings, entry: EntryStart, reach: Reach): boolean {
  if (always !== undefined && isAmongLevels(entry, always(entry.name ?? ''))) return reach !== 'rest'
  return reach !== 'always' && (levelsFor === undefined || isAmongLevels(entry, levelsFor(entry.name ?? '')))
}

/** Whether the entry's level is in the set. An entry with no level is in any set that is not empty. */
export const isAmongLevels = (entry: EntryStart, levels: number): boolean =>
  (levels & (metadataOf(entry).levelless ? ALL_LEVELS : 1 << entry.level)) !== 0

/** The settings inside an output that has those options. Its `level` narrows whatever comes from outside. */
function withLevels(
  outer: OutputSettings,
  level: LevelRules | undefined,
  always: LevelRules | undefined,
): OutputSettings {
  if (!level && !always) return outer
  const own: Levels = (name) => level?.levelsFor(name) ?? ALL_LEVELS
  return {
    ...outer,
    levelsFor: level ? (name) => (outer.levelsFor?.(name) ?? ALL_LEVELS) & own(name) : outer.levelsFor,
    always:
      (always ?? outer.always) &&
      ((name) => ((outer.always?.(name) ?? 0) & own(name)) | (always?.levelsFor(name) ?? 0)),
  }
}

/** Any output may have `always` as a property. It may mean something else in an older program, so a mistake only warns. */
function alwaysOf({ always }: Output): LevelRules | undefined {
  let rules: LevelRules | undefined
  if (always !== undefined)
    warnIfInvalid(() => {
      rules = readLevelSetting(always, 'always')
    })
  return rules
}

const programsOutput = (output: Output, settings: OutputSettings): ListedOutput => ({
  settings,
  identity: output,
  take(outgoing) {
    const entry = outgoing.entry
    outgoing.isTouched = true
    // If it passes the entry on to an output of lslog's, that one must know whom to tell of a failure.
    return output.write(withMetadata(entry, { ...metadataOf(entry), report: settings.report }))
  },
})
