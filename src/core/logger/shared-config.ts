import { copyEntry } from '../call/copy.js'
import type { Output } from '../call/entry.js'
import { idsOfAllLoggers } from '../filter/mask.js'
import { joinRedactions, type Redaction, rulesBeyond } from '../values/redact.js'
import { flushOutputs, innermost } from '../write/lifecycle.js'
import { openOutputs } from '../write/output-list.js'
import type { HiddenEntry } from './backlog.js'
import { defaults, type Given, merge } from './given.js'
import { LOGGER_OPTIONS, readOptions } from './options.js'
import type { LoggerState } from './state.js'

/** Options that loggers and all their descendants follow. Making one checks them, and changes nothing yet. */
export class SharedConfig {
  // These are not `#private`, since a configuration may meet one that another copy of lslog has made.
  private given: Given
  private readonly truncates: boolean
  private readonly hasIds: boolean

  constructor(options: object) {
    const allowed = LOGGER_OPTIONS.filter((option) => option !== 'name')
    const { change, fields, truncates } = readOptions(options, allowed, idsOfAllLoggers)
    this.given = merge(defaults(), { ...change, fields: fields ? [fields] : [] })
    this.truncates = truncates
    this.hasIds = change.ids !== undefined
  }

  /** Readies its file. It keeps the `redact` rules of the one before it, and its `ids` if it has none: code relies on both. */
  start(previous?: SharedConfig): this {
    const { given } = this
    openOutputs(outputsOf(given), { options: given, report: reportOf(given) }, this.truncates)
    if (previous) {
      const { redact, ids } = previous.given
      this.given = merge(given, { redact, ...(!this.hasIds && { ids }) })
    }
    return this
  }

  /** Makes a logger follow it. The logger keeps the `redact` rules that it followed, and gains those of `also`. */
  applyTo(logger: LoggerState, also?: SharedConfig): void {
    const { family } = logger.settings()
    const redact = joinRedactions(family.defaults.redact, also?.given.redact)
    family.defaults = merge(this.given, { redact })
  }

  /** Takes over from those that loggers followed so far: keeps their backlogs, and closes what it does not use itself. */
  replace(configs: readonly SharedConfig[]): void {
    const { given } = this
    const earlier = configs.map((config) => config.given)
    const hidden = earlier.flatMap(({ backlog, redact }) =>
      (backlog?.drain() ?? []).map((item) => withNewRules(item, redact, given.redact)),
    )
    for (const item of hidden.sort((a, b) => a.at - b.at)) given.backlog?.add(item)

    const outputs = outputsOf(given)
    const dropped = [...new Set(earlier.flatMap(outputsOf))].filter((old) => !outputs.includes(old))
    const isUnused = (old: Output): boolean => !outputs.map(innermost).includes(innermost(old))
    flushOutputs(dropped, reportOf(earlier[0] ?? given), dropped.filter(isUnused))
  }
}

const outputsOf = ({ file, outputs }: Given): Output[] => [...file, ...outputs]
const reportOf = ({ failures, onError }: Given) => failures.reportTo(onError)

/** Applies to a kept entry the `redact` rules that are in force now, and that it has not been through. */
export function withNewRules(item: HiddenEntry, then: Redaction | undefined, now: Redaction | undefined): HiddenEntry {
  const applied = rulesApplied.get(item) ?? then
  const added = rulesBeyond(now, applied)
  if (item.entry === undefined || added === undefined) return item
  item.entry = copyEntry(item.entry, added)
  rulesApplied.set(item, joinRedactions(applied, now))
  return item
}

/** A rule that hashes a value must not run twice, though the entry is in several backlogs. */
const rulesApplied = /* @__PURE__ */ new WeakMap<HiddenEntry, Redaction | undefined>()
