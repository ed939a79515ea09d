import type { LogRecord } from '../parse/record.js'
import { readCallEntry } from './call-entry.js'
import { type Call, Forest } from './forest.js'

/** Past this many functions, new ones are counted together. */
const MAX_FUNCTIONS = 5000

export interface FunctionCount {
  calls: number
  failures: number
  /** Calls that never finished, or whose end the log lacks. They add no time. */
  unfinished: number
  /** A call's time includes that of the calls that it made. */
  totalMs: number
  slowestMs: number
}

/** Counts traced calls by function. */
export class FunctionStats {
  /** By the functions' names. They are complete after `end`. */
  readonly counts = new Map<string, FunctionCount>()
  private readonly forest = new Forest({ onCall: (call) => this.count(call) })

  add(records: readonly LogRecord[]): void {
    for (const record of records) {
      const entry = readCallEntry(record)
      if (entry) this.forest.addEntry(entry, false)
    }
    this.forest.release()
  }

  /** Whether calls were made whose starts the log does not have, so that only some could be counted. */
  get lacksStarts(): boolean {
    return this.forest.hasCalls && !this.forest.hasStarts
  }

  end(): void {
    this.forest.end()
  }

  private count({ start, end }: Call): void {
    const entry = start ?? end
    if (entry === undefined) return
    const name = entry.name ?? '(unnamed)'
    const key = this.counts.has(name) || this.counts.size < MAX_FUNCTIONS ? name : '(others)'
    const count = this.counts.get(key) ?? { calls: 0, failures: 0, unfinished: 0, totalMs: 0, slowestMs: 0 }
    this.counts.set(key, count)
    count.calls++
    if (end?.event !== 'done' && end?.event !== 'failed') {
      count.unfinished++
      return
    }
    if (end.event === 'failed') count.failures++
    const { ms } = end
    // Rounded to the microsecond, since a sum of fractions gathers noise.
    count.totalMs = Math.round((count.totalMs + ms) * 1000) / 1000
    count.slowestMs = Math.max(count.slowestMs, ms)
  }
}
