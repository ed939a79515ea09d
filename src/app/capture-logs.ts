/// <reference lib="esnext.disposable" preserve="true" />
import type { Entry, LevelSetting } from '../core/index.js'
import { checkOptions, levelsByName, writeOfEntries } from '../core/internal.js'
import { memory } from '../outputs/memory.js'
import { tapEverywhere } from './app-context.js'

/** For tests. Until it is stopped, it takes the entries of every logger, and keeps those of its level (`debug`). */
export function captureLogs(options: { level?: LevelSetting | undefined } = {}): Disposable & {
  readonly entries: Entry[]
  /** The same entries in the default text format. */
  readonly lines: string[]
  /** Lets entries go to their outputs again. Disposal does the same. */
  readonly stop: () => void
} {
  checkOptions(options, { level: 'any' })
  const kept = memory()
  const keep = writeOfEntries({ level: options.level ?? 'debug' }, kept.write)
  const stop = tapEverywhere({
    // What it does not keep must not reach the outputs either.
    levelsFor: levelsByName('all'),
    caller: false,
    write(entry) {
      keep(entry)
      return true
    },
  })
  return { entries: kept.entries, lines: kept.lines, stop, [Symbol.dispose]: stop }
}
