import type { LogRecord } from '../parse/record.js'

/** A longer run of lines that are no entry is cut to as many lines as entries were asked for. */
export const MAX_OTHER_LINES = 1000
const BATCH = 1000

/** The last few things added, oldest first. */
export class RingBuffer<T> {
  private readonly records: T[] = []
  private added = 0

  constructor(private readonly size: number) {}

  add(record: T): void {
    this.records[this.added++ % this.size] = record
  }

  take(): T[] {
    const oldest = this.added % this.size
    return this.records.slice(oldest).concat(this.records.slice(0, oldest))
  }
}

/** An entry, and the lines that follow it. */
interface Group {
  readonly entry: LogRecord
  others: RingBuffer<LogRecord> | undefined
  otherCount: number
}

/** The last entries of a log, each with the other lines that follow it. With no entries at all, the last lines. */
export class LastRecords {
  entriesSeen = 0
  private readonly groups: RingBuffer<Group>
  private readonly leading: RingBuffer<LogRecord>
  private group: Group | undefined

  constructor(private readonly count: number) {
    this.groups = new RingBuffer(Math.max(count, 1))
    this.leading = new RingBuffer(Math.max(count, 1))
  }

  add(records: readonly LogRecord[]): void {
    for (const record of records) {
      // A line that is no entry counts as one if it was searched for.
      if (record.isEntry || record.isSelected) {
        this.entriesSeen++
        this.group = { entry: record, others: undefined, otherCount: 0 }
        this.groups.add(this.group)
      } else if (this.group === undefined) {
        this.leading.add(record)
      } else {
        this.group.others ??= new RingBuffer(Math.max(this.count, MAX_OTHER_LINES))
        this.group.others.add(record)
        this.group.otherCount++
      }
    }
  }

  *batches(): Generator<LogRecord[]> {
    if (this.count === 0) return
    const groups = this.groups.take().flatMap(({ entry, others, otherCount }) => {
      const lines = others?.take() ?? []
      return [entry, ...(otherCount > MAX_OTHER_LINES ? lines.slice(-this.count) : lines)]
    })
    const records = this.entriesSeen < this.count ? this.leading.take().concat(groups) : groups
    for (let at = 0; at < records.length; at += BATCH) yield records.slice(at, at + BATCH)
  }
}

export async function* lastRecords(batches: AsyncIterable<LogRecord[]>, count: number): AsyncGenerator<LogRecord[]> {
  const last = new LastRecords(count)
  for await (const records of batches) last.add(records)
  yield* last.batches()
}
