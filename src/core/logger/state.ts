import { STATE } from '../base/shared.js'
import type { Output } from '../call/entry.js'
import type { LoggerFields } from '../call/logger-fields.js'
import type { FilteredLogger } from '../filter/filter.js'
import { invalidOption } from '../messages/set-up.js'
import { sendBatches } from '../write/batch.js'
import { flushOutputs } from '../write/lifecycle.js'
import { OutputList, openOutputs } from '../write/output-list.js'
import type { Change } from './given.js'
import { joinNames } from './naming.js'
import type { LoggerOptions } from './option-types.js'
import { LOGGER_OPTIONS, readOptions } from './options.js'
import { Settings } from './settings.js'

/** What stands behind one logger: a name, fields and settings. */
export class LoggerState implements FilteredLogger {
  levels = 0
  levelText: string | undefined | null = null
  /** The outputs that were given to this logger itself and are its to close, and the flushes of those it has replaced. */
  #owned: (Pick<Change, 'file' | 'outputs'> & { flushes?: unknown }) | undefined
  #current: Settings

  /** The name is `prefix.suffix`. They are joined when it is first needed. */
  #prefix: string
  #suffix: string

  constructor(
    prefix: string,
    suffix: string,
    public fields: LoggerFields,
    settings: Settings,
  ) {
    this.#prefix = prefix
    this.#suffix = suffix
    this.#current = settings
  }

  get name(): string {
    if (this.#suffix !== '') {
      this.#prefix = joinNames(this.#prefix, this.#suffix)
      this.#suffix = ''
    }
    return this.#prefix
  }

  /** The settings in force. */
  settings(): Settings {
    const { family, defaults, changes } = this.#current
    if (defaults !== family.defaults) this.#use(new Settings(family, changes))
    return this.#current
  }

  clone(suffix: string, settings = this.#current): LoggerState {
    return new LoggerState(this.name, suffix, this.fields, settings)
  }

  rename(name: string): void {
    this.#prefix = name
    this.#suffix = ''
    this.levelText = null
  }

  change(change: Change): void {
    this.#use(this.#current.with(change))
  }

  /** Checks options, and takes them on: changes the settings, readies the new files and lets go of the old ones. */
  apply(options: LoggerOptions): void {
    const { change, name, fields, truncates } = readOptions(options, LOGGER_OPTIONS, this.settings().given.ids)
    const { file, outputs, fileMode } = change
    const owned = this.#owned
    if (file || fileMode) sendBatches()
    const flushes =
      file && owned?.file
        ? Promise.all([owned.flushes, flushOutputs(owned.file, this.#current.report)])
        : owned?.flushes
    this.rename(joinNames(this.name, name))
    if (fields) this.fields = this.fields.with(fields)
    if (Object.keys(change).length > 0) this.change(change)

    const { given, report } = this.#current
    openOutputs([...(file || fileMode ? given.file : []), ...(outputs ?? [])], { options: given, report }, truncates)
    // This comes last, so that a file which stays never loses its claim.
    if (owned?.file && (file || fileMode === 'multi')) releaseFiles(owned.file.filter((old) => !file?.includes(old)))
    if (file || outputs) this.#owned = { file: file ?? owned?.file, outputs: outputs ?? owned?.outputs, flushes }
  }

  /** Flushes every output. With `isClosing`, it also closes those that were given to this logger itself. */
  async flush(isClosing?: boolean): Promise<void> {
    const { given, report } = this.settings()
    const { file = [], outputs = [], flushes } = this.#owned ?? {}
    await flushOutputs([...given.file, ...given.outputs], report, isClosing ? [...file, ...outputs] : [])
    await flushes
  }

  #use(settings: Settings): void {
    this.#current = settings
    this.levelText = null
  }
}

/** Lets go of the files that those outputs write to. A later entry, from another logger, opens them again. */
function releaseFiles(outputs: readonly Output[]): void {
  for (const { lineOutput } of new OutputList(outputs, [], undefined).items) lineOutput?.close()
}

/** The state of a logger given in set-up, which may come from another copy of lslog. */
export function stateOf(log: object): LoggerState {
  const state = (log as { [STATE]?: LoggerState } | undefined)?.[STATE]
  if (state === undefined) throw invalidOption('logger', log, 'a Logger of lslog')
  return state
}
