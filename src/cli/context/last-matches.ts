// `-n` together with `-A`, `-B` or `-C`.
import type { LogRecord } from '../parse/record.js'
import type { Context, Placed } from './context.js'

/** The last few matches of a log, with the entries around them. */
export async function lastMatches(log: AsyncIterable<LogRecord[]>, context: Context, count: number): Promise<Placed[]> {
  let kept: Placed[] = []
  let trimAt = 0
  for await (const records of log) {
    // With no match wanted, the last entries can still lead up to one that `--follow` finds.
    if (count === 0) for (const record of records) record.isSelected = record.isUnderMatch = false
    for (const placed of context.select(records)) kept.push(placed)
    if (kept.length <= trimAt) continue
    kept = fromLastMatches(kept, count, context.size.before)
    trimAt = 2 * kept.length
  }
  return fromLastMatches(kept, count, context.size.before)
}

function fromLastMatches(all: Placed[], count: number, before: number): Placed[] {
  const first = all.filter(({ record }) => record.isSelected).at(-count)
  return first ? all.filter(({ entryNumber }) => entryNumber >= first.entryNumber - before) : all
}
