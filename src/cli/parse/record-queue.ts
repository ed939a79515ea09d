import type { LogRecord } from './record.js'

/** What a line costs in memory beside its text, in characters. */
const LINE_OVERHEAD = 100
/** How much may wait behind a record that is open, in characters. */
const MAX_HELD_BACK = 4 * 1024 * 1024

/** A record's place in the queue. */
export interface QueueSlot {
  readonly record: LogRecord
  /** Whether more lines may be added to the record. */
  isOpen: boolean
  grewAt: number
  size: number
}

/** Passes on records in the order of their first lines. One that is open holds back those behind it, up to a limit. */
export class RecordQueue {
  private slots: QueueSlot[] = []
  private size = 0

  add(record: LogRecord): QueueSlot {
    const slot = { record, isOpen: false, grewAt: 0, size: 0 }
    this.slots.push(slot)
    return slot
  }

  /** Notes that a line was added to a record. */
  grow(slot: QueueSlot, line: string, now: number): void {
    slot.grewAt = now
    slot.size += line.length + LINE_OVERHEAD
    this.size += line.length + LINE_OVERHEAD
  }

  /** The records that are whole. One that has not grown after that time is taken to be. */
  take(time = -Infinity): LogRecord[] {
    const records: LogRecord[] = []
    for (const slot of this.slots) {
      if (slot.isOpen && slot.grewAt > time && this.size - slot.size < MAX_HELD_BACK) break
      slot.isOpen = false
      this.size -= slot.size
      slot.record.finish?.()
      records.push(slot.record)
    }
    if (records.length > 0) this.slots = this.slots.slice(records.length)
    return records
  }
}
