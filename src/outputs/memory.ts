import type { Entry, Output } from '../core/index.js'
import { entryToKeep, lineOf, writeOfEntries } from '../core/internal.js'
import { readAlways } from './always-option.js'

/** An output that keeps what it is given. */
export interface MemoryOutput extends Output {
  readonly entries: Entry[]
  /** The same entries in the default text format. */
  readonly lines: string[]
}

/** Keeps every entry, without limit, for your tests to look at. */
export function memory(options?: Pick<Output, 'always'>): MemoryOutput {
  const entries: Entry[] = []
  const lines: string[] = []
  return {
    entries,
    lines,
    write: writeOfEntries({ ...readAlways(options), isInMemory: true }, (entry) => {
      const kept = entryToKeep(entry)
      entries.push(kept)
      lines.push(lineOf(kept))
    }),
  }
}
