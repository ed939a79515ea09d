// For lslog's outputs that take the entry itself, and not a line.
import type { Entry, Output } from '../call/entry.js'
import type { Report } from '../call/metadata.js'
import { readLevelSetting } from '../filter/level-setting.js'
import { defineWrite } from './define-write.js'
import type { OutputInternals } from './output-list.js'

interface EntryOutputOptions {
  /** These two are as the program gave them. */
  readonly level?: unknown
  readonly always?: unknown
  /** Set if it only keeps the entry in memory for now, so that an exit would lose it. */
  readonly isInMemory?: boolean
}

/** The `write` of such an output. `write` is given plain data, which it must not change. */
export function writeOfEntries(
  { level, always, isInMemory = false }: EntryOutputOptions,
  write: (entry: Entry, report: Report | undefined) => unknown,
): Output['write'] {
  const internals: OutputInternals = {
    level: level === undefined || level === 'all' ? undefined : readLevelSetting(level),
    always: always === undefined ? undefined : readLevelSetting(always, 'always'),
    addTo(list, settings) {
      list.items.push({
        settings,
        identity: write,
        isInMemory,
        take: (outgoing) => write(outgoing.plainEntry(), settings.report),
      })
    },
  }
  return defineWrite(internals)
}
