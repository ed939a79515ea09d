import type { LogRecord } from '../parse/record.js'
import { MAX_OTHER_LINES } from '../read/last-records.js'

/** How many entries `-B` and `-A` ask for around each match. */
export interface ContextSize {
  readonly before: number
  readonly after: number
}

/** A record, with its place in the whole log. */
export interface Placed {
  readonly record: LogRecord
  /** Counts every record, so it tells where some were left out. */
  readonly index: number
  /** Counts entries. Other lines have the number of the entry above them. */
  readonly entryNumber: number
  /** The record with the lines that came late, if any did while it was held. */
  whole?: LogRecord
}

/** Picks the records that passed the filters, and the entries around them. It has to be given every record, in order. */
export class Context {
  private index = 0
  private entryNumber = 0
  /** Other lines since the last entry. Before the first entry, and in a flood, each counts as an entry itself. */
  private otherLines = MAX_OTHER_LINES
  /** The number of the last entry that the latest match brings with it. */
  private showsUntil = 0
  /** What a coming match may bring with it. Those before `heldFrom` are out of its reach, and are removed in bulk. */
  private held: Placed[] = []
  private heldFrom = 0
  private lastShownIndex = 0
  private readonly picked: Placed[] = []
  private readonly shown = new WeakSet<LogRecord>()

  constructor(readonly size: ContextSize) {}

  select(records: readonly LogRecord[]): Placed[] {
    for (const record of records) {
      if (record.continuation) this.addLateLines(record, record.continuation.first, record.continuation.whole)
      else this.add(record)
    }
    return this.picked.splice(0)
  }

  private add(record: LogRecord): void {
    const { isEntry, isSelected, isUnderMatch } = record
    const counts = isEntry || isSelected || (!isUnderMatch && this.otherLines >= MAX_OTHER_LINES)
    this.otherLines = isEntry ? 0 : this.otherLines + 1
    if (counts) this.entryNumber++
    const placed = { record, index: ++this.index, entryNumber: this.entryNumber }
    this.forgetDistant()

    if (isSelected) this.openGroup()
    // Other lines are shown only on the way to an entry that is wanted.
    const isInReach = this.entryNumber + (counts ? 0 : 1) <= this.showsUntil
    if (isInReach || isUnderMatch) this.show(placed)
    else this.held.push(placed)
  }

  /** Takes lines that a live log added to an entry after it was judged. They may have made it a match. */
  private addLateLines(lines: LogRecord, first: LogRecord, whole: LogRecord): void {
    const { index, entryNumber } = this
    if (this.shown.has(first)) {
      if (lines.isSelected) this.openGroup()
      this.picked.push({ record: lines, index: this.lastShownIndex, entryNumber })
      return
    }
    const held = this.held.findLast(({ record }, at) => record === first && at >= this.heldFrom)
    if (held) held.whole = whole
    if (!lines.isSelected) return
    this.openGroup()
    if (!held) this.show({ record: first, whole, index, entryNumber })
  }

  /** Shows what led up to a match at the present entry, and reaches for what follows it. */
  private openGroup(): void {
    for (const placed of this.held.slice(this.heldFrom)) this.show(placed)
    this.held = []
    this.heldFrom = 0
    this.showsUntil = this.entryNumber + this.size.after
  }

  private show(placed: Placed): void {
    this.picked.push(placed)
    this.lastShownIndex = placed.index
    this.shown.add(placed.record)
  }

  private forgetDistant(): void {
    const earliest = this.entryNumber - this.size.before
    while ((this.held[this.heldFrom]?.entryNumber ?? earliest) < earliest) this.heldFrom++
    if (this.heldFrom * 2 <= this.held.length) return
    this.held = this.held.slice(this.heldFrom)
    this.heldFrom = 0
  }
}
