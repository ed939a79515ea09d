import type { LogRecord } from '../parse/record.js'
import type { Filter } from './filter.js'

/** Runs the filter over the records of one input, and counts those that it could not judge. */
export class Search {
  /** Whether the input has had an entry, or another line that passed. */
  hasEntries = false
  /** Lines that are no entry, and were left out for that. */
  skippedLines = 0
  /** Entries that were left out because they have no time. */
  untimedEntries = 0
  private isAfterMatchingLine = false

  /** Without a filter, all records pass. */
  constructor(private readonly filter: Filter | undefined) {}

  select(records: LogRecord[]): LogRecord[] {
    const { filter } = this
    if (filter === undefined) return records
    const selected: LogRecord[] = []
    for (const record of records) {
      const shown = record.continuation ? selectContinuation(record, filter) : this.selectNew(record, filter)
      if (shown) selected.push(shown)
    }
    return selected
  }

  /** Marks the records that pass, and keeps the others too, which may be shown around them. */
  mark(records: LogRecord[]): LogRecord[] {
    const { filter } = this
    if (filter === undefined) return records
    for (const record of records) {
      if (record.continuation) record.isSelected = selectContinuation(record, filter) === record.continuation.whole
      else this.markNew(record, filter)
    }
    return records
  }

  private markNew(record: LogRecord, filter: Filter): void {
    const { skippedLines, untimedEntries } = this
    if (this.selectNew(record, filter) && !record.isSelected) record.isUnderMatch = true
    if (this.skippedLines > skippedLines) record.onShownAsContext = () => this.skippedLines--
    if (this.untimedEntries > untimedEntries) record.onShownAsContext = () => this.untimedEntries--
  }

  private selectNew(record: LogRecord, filter: Filter): LogRecord | undefined {
    // The frames of a crash report go with the line that they follow. Under `-v`, each may be one to leave out.
    if (this.isAfterMatchingLine && !record.isEntry && /^\s/.test(record.raw)) return record

    const verdict = filter.judge(record)
    if (verdict === 'no entry') this.skippedLines++
    if (verdict === 'no time') this.untimedEntries++
    const passes = verdict === 'pass'
    this.hasEntries ||= record.isEntry || passes
    this.isAfterMatchingLine = passes && !record.isEntry && !filter.matching.isInverted
    if (!passes) return undefined
    record.isSelected = true
    return record
  }
}

/** Late lines follow an entry that was shown. One that was not shown may pass now that it has them. */
function selectContinuation(record: LogRecord, filter: Filter): LogRecord | undefined {
  const { first = record, whole = record } = record.continuation ?? {}
  if (first.isSelected) return record
  if (filter.judge(whole) !== 'pass') return undefined
  first.isSelected = true
  return whole
}
