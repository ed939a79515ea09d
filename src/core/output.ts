import { lineOf } from './deliver.js'
import { encode, NEEDS_CALLER, originOf } from './entry/encoded.js'
import type { Entry, Output } from './entry/entry.js'
import { type LevelRules, levelsFor } from './filter/level-setting.js'
import { ALL_LEVELS } from './filter/levels.js'
import { OUTPUT_OPTIONS, type OutputOptions, readOptions } from './options.js'
import { combine, defaultSettings, needsCaller, type Settings } from './settings.js'
import { flush, prepare, send } from './write/send.js'

/** An output for the `outputs` option, which writes as a logger's main one does. It inherits nothing from the logger. */
export function output(options: OutputOptions = {}): Output {
  const { change, empty } = readOptions(options, OUTPUT_OPTIONS)
  const settings = combine(defaultSettings(), change)
  prepare(settings, empty)
  return formattedOutput(
    settings,
    (text, entry) => sendEntry(settings, text, entry),
    () => settings,
  )
}

/** An output that filters and formats by `settings`, and hands the text to `write`. `current` tells which file it has now. */
export function formattedOutput(
  settings: Settings,
  write: (text: string, entry: Entry) => void,
  current: () => Settings,
): Required<Output> {
  const { level, eol } = settings
  return {
    ...(needsCaller(settings) && { [NEEDS_CALLER]: true }),
    write(entry) {
      if (admits(level, entry)) write(lineOf(settings, encode(entry)) + eol, entry)
    },
    flush() {
      flush(current().target.sink)
    },
    close() {
      flush(current().target.sink)
      current().target.release()
    },
  }
}

/** Whether an output's own level lets the entry through. A name that its rules do not cover is not narrowed. */
export function admits(rules: LevelRules, entry: Entry): boolean {
  const levels = levelsFor(rules, entry.name ?? '') ?? ALL_LEVELS
  return (levels & (1 << entry.level)) !== 0 || (levels !== 0 && originOf(entry).levelless === true)
}

/** Writes an entry's text, and reports a failure to the logger that made the entry. */
export function sendEntry({ target, fileMode, sync }: Settings, text: string, entry: Entry): void {
  send({ target, fileMode, sync, onError: originOf(entry).report }, text, entry)
}
