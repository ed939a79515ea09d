import type { Entry } from './entry.js'

/** What is known of an entry that it does not show. */
export interface Origin {
  /** It has no level, and passes every level but off. */
  readonly levelless?: boolean | undefined
  /** It is a dump of `fields.objects`, and this is the closing line, if any. */
  readonly dumpEnd?: string | undefined
  /** Tells the logger that made the entry of a failed write. */
  readonly report?: (error: Error) => void
  /** The process that made it, if that is not this one. */
  readonly pid?: number | undefined
}

const ORIGIN: unique symbol = Symbol.for('lslog.origin.1')
const UNKNOWN: Origin = {}

export const originOf = (entry: Entry & { [ORIGIN]?: Origin }): Origin => entry[ORIGIN] ?? UNKNOWN

/** Notes the origin on the entry, out of sight of `JSON.stringify` and of deep comparisons. */
export const withOrigin = (entry: Entry, origin: Origin): Entry =>
  Object.defineProperty(entry, ORIGIN, { value: origin, configurable: true })
