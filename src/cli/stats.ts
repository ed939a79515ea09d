import { ERROR, escapeJson, LABELS } from '../core/internal.js'
import type { LogRecord } from './parse/record.js'
import { FunctionStats } from './tree/function-stats.js'

export interface Count {
  entries: number
  /** Entries of level 0 to 3. */
  errors: number
}

/** A stretch of local time, with its errors by logger. */
export interface Bucket extends Count {
  readonly errorsByName: Map<string, number>
}

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5]
/** Each is a multiple of the one before, so that buckets can be joined. */
const WIDTHS = [
  ...[1, 5, 15, 30].map((count) => count * SECOND),
  ...[1, 5, 15, 30].map((count) => count * MINUTE),
  ...[1, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 7, 28, 364, 3640, 364e3, 364e5].map((count) => count * DAY),
]
const MAX_BUCKETS = 24
// Names can be as many as entries. Past this many, new ones are counted together; those with errors have as many again.
const MAX_NAMES = 5000
const MAX_NAME_LENGTH = 200
const OTHERS = '(others)'

/** Counts entries by level, name, function and time, in bounded memory. */
export class Stats implements Count {
  entries = 0
  errors = 0
  /** Lines that are no entry, which are in no other count. */
  otherLines = 0
  first = Infinity
  last = -Infinity
  readonly levels = new Map<string, Count>()
  readonly names = new Map<string, Count>()
  readonly functions = new FunctionStats()
  /** By local time divided by the width. */
  buckets = new Map<number, Bucket>()
  width = SECOND
  private earliest = Infinity
  private latest = -Infinity

  add(records: readonly LogRecord[]): void {
    for (const record of records) this.count(record)
    this.functions.add(records)
  }

  private count(record: LogRecord): void {
    if (!record.isEntry) {
      this.otherLines++
      return
    }
    const { level, time } = record
    const errors = level !== undefined && level <= ERROR ? 1 : 0
    this.entries++
    this.errors += errors
    tally(this.levels, LABELS[level ?? -1] ?? record.label ?? '(none)', errors)
    const name = tally(this.names, record.name ?? '(unnamed)', errors)
    if (time === undefined) return

    this.first = Math.min(this.first, time)
    this.last = Math.max(this.last, time)
    const local = toLocal(time)
    this.earliest = Math.min(this.earliest, local)
    this.latest = Math.max(this.latest, local)
    while (Math.floor(this.latest / this.width) - Math.floor(this.earliest / this.width) >= MAX_BUCKETS) this.widen()
    const bucket = this.bucketAt(Math.floor(local / this.width))
    bucket.entries++
    if (errors > 0) addErrors(bucket, name, errors)
  }

  json(): string {
    const levels = Object.fromEntries([...this.levels].map(([label, count]) => [label, count.entries]))
    const { counts } = this.functions
    const [first, last] = [this.first, this.last].map((time) => new Date(time))
    return escapeJson(
      JSON.stringify({
        entries: this.entries,
        errors: this.errors,
        first,
        last,
        levels,
        names: Object.fromEntries(this.names),
        functions: counts.size > 0 ? Object.fromEntries(counts) : undefined,
      }),
    )
  }

  private bucketAt(index: number): Bucket {
    let bucket = this.buckets.get(index)
    if (bucket === undefined) {
      bucket = { entries: 0, errors: 0, errorsByName: new Map() }
      this.buckets.set(index, bucket)
    }
    return bucket
  }

  private widen(): void {
    const { buckets, width } = this
    this.width = WIDTHS[WIDTHS.indexOf(width) + 1] as number
    this.buckets = new Map()
    for (const [index, { entries, errorsByName }] of buckets) {
      const wider = this.bucketAt(Math.floor(index / (this.width / width)))
      wider.entries += entries
      for (const [name, errors] of errorsByName) addErrors(wider, name, errors)
    }
  }
}

function addErrors(bucket: Bucket, name: string, errors: number): void {
  bucket.errors += errors
  bucket.errorsByName.set(name, (bucket.errorsByName.get(name) ?? 0) + errors)
}

// Asking a Date for its offset is costly, so that of the last minute is kept.
let zone = { minute: Number.NaN, offset: 0 }

function toLocal(time: number): number {
  const minute = Math.floor(time / MINUTE)
  if (minute !== zone.minute) zone = { minute, offset: new Date(time).getTimezoneOffset() * MINUTE }
  return time - zone.offset
}

/** Counts one entry, and gives the key that it was counted under. */
function tally(counts: Map<string, Count>, given: string, errors: number): string {
  const short = given.length > MAX_NAME_LENGTH ? given.slice(0, MAX_NAME_LENGTH) : given
  let count = counts.get(short)
  const key = count || counts.size < MAX_NAMES * (1 + errors) ? short : OTHERS
  if (count === undefined) {
    count = counts.get(key) ?? { entries: 0, errors: 0 }
    counts.set(key, count)
  }
  count.entries++
  count.errors += errors
  return key
}
