// A logger's one list of outputs. The options `file` and `outputs` both fill it.
import type { EntryStart, Output } from '../call/entry.js'
import { metadataOf, type Report, withMetadata } from '../call/metadata.js'
import type { LevelRules } from '../filter/level-setting.js'
import { isSameStyle, type LineStyle } from '../format/style.js'
import type { Destination } from './destination.js'
import { attempt } from './lifecycle.js'
import type { Outgoing } from './outgoing.js'
import {
  alwaysOf,
  DEFAULT_LINE_OPTIONS,
  type OutputSettings,
  type Reach,
  takes,
  withLevels,
} from './output-settings.js'

/** An output as it stands in a logger's list. */
export interface ListedOutput {
  readonly settings: OutputSettings
  /** Stands for it from one list to the next, so that the cause of its failures is said once. */
  readonly identity: object
  /** A `LineOutput` gives `false` for a failure, which it has reported. Any other may throw, or give a promise. */
  take(outgoing: Outgoing): unknown
  /** Set if it only keeps the entry in memory for now, so that an exit would lose it. */
  readonly isInMemory?: boolean
  /** The `LineOutput` that it is, or that it wraps. */
  readonly lineOutput?: { readonly destination: Destination; close(): void }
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
export const INTERNALS: unique symbol = Symbol.for('lslog.own.1')

type Write = Output['write'] & { [INTERNALS]?: OutputInternals & { readonly take: unknown } }

export const internalsOf = (output: Output): Write[typeof INTERNALS] => (output.write as Write)?.[INTERNALS]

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
  /** Once every item has turned out to want a line in this style, they need not be asked again. */
  private styleOfAll: LineStyle | null = null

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
    this.styleOfAll = null
    this.add(this.file, { options, report, isMain: true })
    this.add(this.outputs, { options: DEFAULT_LINE_OPTIONS, report })
  }

  add(outputs: readonly Output[], settings: OutputSettings): void {
    for (const output of outputs) {
      const internals = internalsOf(output)
      // A `LineOutput` is its own internals. The program never holds one, so it cannot get a spy.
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

  /**
   * The style of the one line of text or JSON, if that is all that the entry is needed for. `style` is that of the line
   * which the log call returns, if it returns one.
   */
  onlyStyle(entry: EntryStart, reach: Reach, style: LineStyle | undefined): LineStyle | undefined {
    const items = this.current()
    if (style === this.styleOfAll) return style
    let takers = 0
    for (const { oneLine, settings } of items) {
      if (!takes(settings, entry, reach)) continue
      style ??= oneLine?.style()
      if (!(oneLine && isSameStyle(oneLine.style(), style as LineStyle))) return undefined
      takers++
    }
    if (typeof style?.format !== 'string') return undefined
    if (takers === items.length) this.styleOfAll = style
    return style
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
      if (!item.lineOutput) attempt(item.identity, settings.report, () => item.take(outgoing), outgoing.entry)
      else if (item.take(outgoing) === false && settings.isMain) isWritten = false
      if (!item.isInMemory) this.written++
    }
    return isWritten
  }

  /** Whether a log call that is made now would only repeat the entry that one of the outputs is writing. */
  isEcho(): boolean {
    return this.items.some(({ lineOutput }) => lineOutput?.destination.isEcho?.())
  }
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
