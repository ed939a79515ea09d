import { STATE } from '../base/shared.js'
import type { FieldSource } from '../call/draft.js'
import { type FilteredLogger, ownLevels } from '../filter/filter.js'
import { highest } from '../filter/levels.js'
import { invalidOption } from '../messages/options.js'
import { flushOutputs, openOutputs } from '../write/dispatch.js'
import type { LoggerFields } from './logger-fields.js'
import { joinNames } from './naming.js'
import { LOGGER_OPTIONS, type LoggerOptions, readOptions } from './options.js'
import { type Change, merge, type Settings, settingsOf } from './settings.js'

const MAX_KEPT_IDS = 256

/** What stands behind one logger: a name, fields and settings. */
export class LoggerState implements FilteredLogger {
  levels = 0
  levelText: string | undefined | null = null
  /** The file and the outputs that were given to this logger itself, and are its to close. */
  owned: Pick<Change, 'places' | 'outputs'> | undefined = undefined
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
    const { family, defaults, own } = this.#current
    if (defaults !== family.defaults) this.#use(settingsOf(family, own))
    return this.#current
  }

  clone(suffix: string): LoggerState {
    return new LoggerState(this.name, suffix, this.fields, this.#current)
  }

  /** A clone whose entries carry that id. */
  withId(id: unknown): LoggerState {
    const settings = this.settings()
    const known = settings.byId?.get(id)
    const clone = new LoggerState(this.name, '', this.fields, known ?? settings)
    if (known) return clone
    clone.change({ id: settings.ids.check('id', id) })
    // Clones of clones are not kept, or a chain of them would never be freed.
    if (settings.own.id !== undefined) return clone
    settings.byId ??= new Map()
    if (settings.byId.size < MAX_KEPT_IDS) settings.byId.set(id, clone.#current)
    return clone
  }

  rename(name: string): void {
    this.#prefix = name
    this.#suffix = ''
    this.levelText = null
  }

  addFields(source: FieldSource): void {
    this.fields = this.fields.with(source)
  }

  change(change: Change): void {
    this.#use(settingsOf(this.#current.family, merge(this.#current.own, change)))
  }

  /** Checks options, and takes them on: changes the settings, readies the new file and lets go of the old one. */
  apply(options: LoggerOptions): Settings {
    const before = this.settings()
    const { change, name, fields, empty } = readOptions(options, LOGGER_OPTIONS, before.ids)
    const { places, outputs, fileMode } = change
    if (places || fileMode) before.places.flush()
    this.rename(joinNames(this.name, name))
    if (fields) this.addFields(fields)
    if (Object.keys(change).length > 0) this.change(change)

    const settings = this.#current
    if (places || fileMode) settings.places.open(settings, settings.report, empty)
    if (places || fileMode === 'multi') this.owned?.places?.close()
    if (places) this.owned = { ...this.owned, places }
    if (outputs) this.owned = { ...this.owned, outputs }
    openOutputs(settings.allOutputs)
    return settings
  }

  /** Writes what is batched, asks each output to, and closes those places and outputs. */
  async flush(closing?: LoggerState['owned']): Promise<void> {
    const { places, allOutputs, report } = this.settings()
    const written = places.flush()
    closing?.places?.close()
    await flushOutputs(allOutputs, report, [...(closing?.places?.outputs ?? []), ...(closing?.outputs ?? [])])
    await written
  }

  /** The least severe level that its own setting and `LS_LEVEL` let through, or -1. */
  highestLevel(): number {
    return highest(ownLevels(this, this.settings()))
  }

  #use(settings: Settings): void {
    this.#current = settings
    this.levelText = null
  }
}

/** The state of a logger given in set-up, which may come from another copy of lslog. */
export function stateOf(log: object): LoggerState {
  const state = (log as { [STATE]?: LoggerState } | undefined)?.[STATE]
  if (state === undefined) throw invalidOption('logger', log, 'a Logger of lslog')
  return state
}
