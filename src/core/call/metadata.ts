import type { Entry, EntryStart } from './entry.js'

/** Tells a logger's `getError` and `onError` of a failed write. */
export type Report = (error: Error) => void

/** What lslog's formats and outputs must know of an entry's call, even after a program's own code has passed it on. */
export interface EntryMetadata {
  /** The call had no level, and passes every level but off. */
  readonly levelless?: boolean | undefined
  /** The call was a dump of `fields.objects`, and this is the closing line, if any. */
  readonly dumpEnd?: string | undefined
  /** The call was `raw`, and the message is all that is to be written. */
  readonly isRaw?: boolean
  readonly report?: Report | undefined
}

// Other releases read it too.
const METADATA: unique symbol = Symbol.for('lslog.origin.1')
const USUAL: EntryMetadata = {}

export const metadataOf = (entry: EntryStart & { [METADATA]?: EntryMetadata }): EntryMetadata =>
  entry[METADATA] ?? USUAL

/** Notes the metadata on the entry, out of sight of `JSON.stringify` and of deep comparisons. */
export const withMetadata = (entry: Entry, metadata: EntryMetadata): Entry =>
  Object.defineProperty(entry, METADATA, { value: metadata, configurable: true })
