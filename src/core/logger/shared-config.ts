import { copyEntry } from '../call/copy.js'
import type { Output } from '../call/entry.js'
import { idsOfAllLoggers } from '../filter/mask.js'
import { joinRedactions, Redaction } from '../values/redact.js'
import { flushOutputs, innermost, openOutputs } from '../write/dispatch.js'
import { LOGGER_OPTIONS, readOptions } from './options.js'
import { type Change, defaultsWith, merge, type Settings, settingsOf } from './settings.js'
import type { LoggerState } from './state.js'

/** Options that loggers and all their descendants follow. Making one checks them, and changes nothing yet. */
export class SharedConfig {
  // These are not `#private`, since a configuration may meet one that another copy of lslog has made.
  private defaults: Change
  private readonly empties: boolean
  private readonly hasIds: boolean

  constructor(options: object) {
    const allowed = LOGGER_OPTIONS.filter((option) => option !== 'name')
    const { change, fields, empty } = readOptions(options, allowed, idsOfAllLoggers)
    this.defaults = defaultsWith({ ...change, fields: fields ? [fields] : [] })
    this.empties = empty
    this.hasIds = change.ids !== undefined
  }

  /** Readies its file. It keeps the `redact` rules of the one before it, and its `ids` if it has none: code relies on both. */
  start(previous?: SharedConfig): this {
    const settings = this.settings()
    settings.places.open(settings, settings.report, this.empties)
    openOutputs(settings.allOutputs)
    if (previous) {
      const { redact, ids } = previous.settings()
      this.defaults = merge(this.defaults, { redact, ...(!this.hasIds && { ids }) })
    }
    return this
  }

  /** Makes a logger follow it. The logger keeps the `redact` rules that it followed, and gains those of `also`. */
  applyTo(logger: LoggerState, also?: SharedConfig): void {
    const { family } = logger.settings()
    const redact = joinRedactions(family.defaults.redact, also?.defaults.redact)
    family.defaults = merge(this.defaults, { redact })
  }

  /** Takes over from those that loggers followed so far: keeps their backlogs, and closes what it does not use itself. */
  replace(earlier: readonly SharedConfig[]): void {
    const { backlog, allOutputs: outputs, report } = this.settings()
    const all = earlier.map((config) => config.settings())
    const hidden = all.flatMap((settings) => {
      const addedRules = this.rulesBeyond(settings)
      const items = settings.backlog?.take() ?? []
      return addedRules ? items.map((item) => ({ ...item, entry: copyEntry(item.entry, addedRules) })) : items
    })
    for (const item of hidden.sort((a, b) => a.entry.time - b.entry.time)) backlog?.add(item)

    for (const settings of all) settings.places.close()
    const dropped = [...new Set(all.flatMap((settings) => settings.allOutputs))].filter((old) => !outputs.includes(old))
    const isUnused = (old: Output): boolean => !outputs.map(innermost).includes(innermost(old))
    void flushOutputs(dropped, all[0]?.report ?? report, dropped.filter(isUnused))
  }

  private settings(): Settings {
    return settingsOf({ defaults: this.defaults }, {})
  }

  /** The `redact` rules that it has, and entries made under those settings have not been through. */
  private rulesBeyond({ redact }: Settings): Redaction | undefined {
    const added = this.defaults.redact?.rules.filter((rule) => !redact?.rules.includes(rule)) ?? []
    return added.length > 0 ? new Redaction(added) : undefined
  }
}
