import { Cache } from '../base/memo.js'
import { needsCaller } from '../call/caller.js'
import type { Report } from '../call/metadata.js'
import type { FilterSettings } from '../filter/filter.js'
import { ALL_BITS, warnIfZero } from '../filter/mask.js'
import { type LineStyle, styleOf } from '../format/style.js'
import type { LineOutput } from '../write/line-output.js'
import { OutputList } from '../write/output-list.js'
import { checkOutputs } from './check-outputs.js'
import { type Change, type Given, merge } from './given.js'
import type { Listener } from './listeners.js'

/**
 * A root logger and all its descendants. `configure` replaces the family's defaults, and each logger notices that at
 * its next call, so nothing has to hold on to children.
 */
export interface Family {
  defaults: Given
}

/** Everything about a logger except its name and its fields. A change makes new settings, so a child can share its parent's. */
export class Settings implements FilterSettings {
  // What was given: the family's defaults as they were then, and on top, what the logger and its ancestors changed.
  readonly defaults: Given
  readonly given: Given

  // What follows from that.
  readonly maskBits: number
  readonly idBits: number | undefined
  readonly report: Report
  readonly outputs: OutputList
  readonly listeners: readonly Listener[]
  /** Whether entries need their call site, which takes long to look up. */
  readonly needsCaller: boolean

  // What is worked out when it is first needed.
  #style: LineStyle | undefined
  #byId: Cache<unknown, Settings> | undefined
  #isChecked = false

  constructor(
    readonly family: Family,
    readonly changes: Change = {},
  ) {
    this.defaults = family.defaults
    const given = merge(family.defaults, changes)
    const { ids, file, outputs, backlog } = given
    this.given = given
    this.maskBits = ids.parse(given.mask, true) ?? ALL_BITS
    this.idBits = ids.parse(given.id, true)
    warnIfZero(this.idBits)
    this.report = given.failures.reportTo(given.onError)
    this.outputs = new OutputList(given.print ? file : [], outputs, this.report, given)
    const hasAlways = this.outputs.items.some(({ settings }) => settings.always)
    this.listeners = [backlog, hasAlways && this.outputs].filter(Boolean) as Listener[]
    this.needsCaller = needsCaller(given, [...file, ...outputs])
  }

  /** These settings with a change on top. */
  with(change: Change): Settings {
    return new Settings(this.family, merge(this.changes, change))
  }

  /** These settings with an id. They are kept, which makes `log.id('db').debug(…)` as cheap as a child. */
  withId(id: unknown): Settings {
    const known = this.#byId?.get(id)
    if (known) return known
    const settings = this.with({ id: this.given.ids.check('id', id) })
    // Those of `log.id(1).id(2)` are not cached, or an endless chain of such calls would never be freed.
    if (this.changes.id !== undefined) return settings
    this.#byId ??= new Cache()
    return this.#byId.keep(id, settings)
  }

  /** The style of the line that a log call returns. */
  style(): LineStyle {
    this.#style ??= styleOf(this.given, this.given.file[0] as Partial<LineOutput>)
    return this.#style
  }

  checkSetUp(levelText: string | undefined): void {
    if (!this.#isChecked) checkOutputs(this, levelText)
    this.#isChecked = true
  }
}
