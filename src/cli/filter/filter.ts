import type { LogRecord } from '../parse/record.js'
import { byField } from './by-field.js'
import { byLevel } from './by-level.js'
import { byName } from './by-name.js'
import { byText } from './by-text.js'
import { byTime } from './by-time.js'
import type { Condition, Matching } from './condition.js'
import type { PresenceCheck } from './presence.js'

export const FILTER_FLAGS = ['level', 'name', 'tag', 'since', 'until', 'grep', 'where'] as const

/** `no time` and `no entry` say why the filter could not judge a record that it had no other reason to reject. */
export type Verdict = 'pass' | 'fail' | 'no time' | 'no entry'

/** The conditions on the command line. A record has to meet them all. */
export class Filter {
  /** The cheap ones come first. */
  private readonly conditions: Condition[]
  private readonly timeCondition: Condition | undefined
  private readonly textConditions: Condition[]
  /** Those that need more of an entry than its level and its time. */
  private readonly contentConditions: Condition[]
  private readonly presenceChecks: PresenceCheck[]
  private readonly asksForName: boolean
  private hasPassed = false

  /** Throws if a value is invalid. */
  constructor(
    valuesOf: (flag: (typeof FILTER_FLAGS)[number]) => string[],
    readonly matching: Matching,
  ) {
    const level = valuesOf('level').slice(-1).map(byLevel)
    const [since, until] = [valuesOf('since'), valuesOf('until')]
    const time = since.length + until.length > 0 ? [byTime(since, until)] : []
    const kinds = (['name', 'tag'] as const).filter((kind) => valuesOf(kind).length > 0)
    const names = kinds.map((kind) => byName(kind, valuesOf(kind)))
    const fields = valuesOf('where').map((text) => byField(text, matching.ignoresCase))

    this.textConditions = valuesOf('grep').map((source) => byText(source, matching))
    this.timeCondition = time[0]
    this.contentConditions = [...names, ...fields]
    this.conditions = [...level, ...time, ...this.contentConditions, ...this.textConditions]
    this.presenceChecks = this.conditions.flatMap((condition) => condition.presenceChecks ?? [])
    this.asksForName = names.length > 0
  }

  /** The time that `--since` names, or -Infinity. */
  get since(): number {
    return this.timeCondition?.since ?? -Infinity
  }

  judge(record: LogRecord): Verdict {
    if (!record.isEntry) return this.judgeOtherLine(record)
    for (const check of this.presenceChecks) check.observe(record)
    let verdict: Verdict = 'pass'
    for (const condition of this.conditions) {
      if (condition.test(record)) continue
      if (condition === this.timeCondition && record.time === undefined) verdict = 'no time'
      else if (record.isDamaged && this.contentConditions.includes(condition)) verdict = 'no entry'
      else return 'fail'
    }
    this.hasPassed ||= verdict === 'pass'
    return verdict
  }

  /** Notices on the flags that were probably not read as they were meant, each with what gave it. */
  *hints(): Generator<[source: object, hint: string]> {
    for (const source of [...this.presenceChecks, ...this.conditions]) {
      const hint = source.hint?.()
      if (hint !== undefined) yield [source, hint]
    }
    const keys = this.conditions.map((condition) => condition.fixedKey)
    const repeated = keys.find((key, index) => key !== undefined && keys.indexOf(key) < index)
    if (repeated && !this.hasPassed) yield [this, `nothing matched, as each -w on '${repeated}' has to hold at once`]
  }

  private judgeOtherLine(record: LogRecord): Verdict {
    const meetsAll = (conditions: Condition[]): boolean => conditions.every((condition) => condition.test(record))
    if (!meetsAll(this.textConditions)) return 'fail'
    if (this.conditions.length === this.textConditions.length) return 'pass'

    // A line with a name but neither time nor level may be any program's. It passes only if that name is asked for.
    if (!this.asksForName || !meetsAll(this.conditions)) return 'no entry'
    for (const check of this.presenceChecks) check.observe(record)
    return 'pass'
  }
}
