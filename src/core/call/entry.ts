import type { LevelSetting } from '../filter/level-setting.js'
import type { LevelNumber } from '../filter/levels.js'
import type { ErrorData } from '../values/error-data.js'

/** Where a log call was made. */
export interface Caller {
  /** Relative to the working folder when inside it. */
  file: string
  line: number
  function: string | undefined
}

/** What a format or an output is given: plain data, already redacted and within the limits. */
export interface Entry {
  /** Milliseconds since the epoch. */
  time: number
  level: LevelNumber
  /** The level's name, or a custom label. */
  label: string
  name: string | undefined
  tag: string | undefined
  id: number | undefined
  message: string
  /** Dumped values are in `objects`. */
  fields: Record<string, unknown>
  error: ErrorData | undefined
  /** There when the `proc` tag is on, or a layout asks for it. */
  caller: Caller | undefined
}

/** All of an entry but its fields. */
export type EntryStart = Omit<Entry, 'fields'>

/** What takes a logger's entries. */
export interface Output {
  write(entry: Entry): void
  /** The entries that it gets whatever the logger's level, `LS_LEVEL` or `LS_WATCH` say, such as `'error'`. */
  always?: LevelSetting | undefined
  /** May return a promise. */
  flush?(): unknown
  /** May return a promise. */
  close?(): unknown
}
