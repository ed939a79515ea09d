import type { LevelNumber } from '../filter/levels.js'

/** Where a log call was made. */
export interface Caller {
  /** Relative to the working folder when inside it. */
  file: string
  line: number
  function: string | undefined
}

/** An error as plain data, with its own properties, `cause` and `errors`. */
export interface ErrorData {
  name: string
  message: string
  stack?: string
  [property: string]: unknown
}

/** @internal Whether a value in an entry is an error, or one that a program has already made plain data of. */
export function isErrorData(value: unknown): value is ErrorData {
  const data = value as Partial<ErrorData> | null | undefined
  return typeof data?.stack === 'string' && typeof data.name === 'string' && typeof data.message === 'string'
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

/** An output beside the logger's main one. */
export interface Output {
  write(entry: Entry): void
  /** May return a promise. */
  flush?(): unknown
  /** May return a promise. */
  close?(): unknown
}
