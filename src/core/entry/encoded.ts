import type { LevelNumber } from '../filter/levels.js'
import type { Caller, Entry } from './entry.js'
import { type Field, MAX_ENTRY_BYTES, Walk } from './walk.js'

/**
 * An entry with its values held as JSON text, which is how the walk leaves them. The built-in formats join that text
 * as it is; only custom formats and outputs pay for plain data. Nothing in it can change after the call.
 */
export interface EncodedEntry {
  readonly time: number
  readonly level: LevelNumber
  readonly label: string
  readonly name: string
  readonly tag: string
  readonly id: number | undefined
  readonly message: string
  readonly fields: readonly Field[]
  readonly error: string | undefined
  readonly caller: Caller | undefined
  /** The process that wrote it, if that is not this one. */
  readonly pid: number | undefined
  readonly origin: Origin
}

/** What a call says about its entry that an `Entry` does not show. */
export interface Origin {
  /** It has no level, and passes every level but off. */
  readonly levelless?: boolean
  /** It is a dump of `fields.objects`, and this is the closing line, if any. */
  readonly dumpEnd?: string
  /** Tells the logger that made the entry of a failed write. */
  readonly report?: (error: Error) => void
}

const ORIGIN = Symbol.for('lslog.origin.1')

/** Set to `true` on a format or an output whose entries need their call site. */
export const NEEDS_CALLER: unique symbol = Symbol.for('lslog.needsCaller.1')

export const originOf = (entry: Entry): Origin => Reflect.get(entry, ORIGIN) ?? {}

export function decode(encoded: EncodedEntry, report?: Origin['report']): Entry {
  const { time, level, label, name, tag, id, message, error, caller, origin } = encoded
  const entry: Entry = {
    time,
    level,
    label,
    name: name || undefined,
    tag: tag || undefined,
    id,
    message,
    fields: Object.fromEntries(encoded.fields.map(({ key, json }) => [key, json && JSON.parse(json)])),
    error: error && JSON.parse(error),
    caller,
  }
  const { levelless, dumpEnd } = origin
  return Object.defineProperty(entry, ORIGIN, { value: { levelless, dumpEnd, report } })
}

export function encode(entry: Entry, pid?: number): EncodedEntry {
  const { time, level, label, name = '', tag = '', id, message, caller } = entry
  // With more room than the first walk had, so that what was cut is not cut again.
  const walk = new Walk(undefined, MAX_ENTRY_BYTES)
  const error = entry.error && walk.item(entry.error)
  const fields = walk.fields([entry.fields])
  return { time, level, label, name, tag, id, message, fields, error, caller, pid, origin: originOf(entry) }
}
