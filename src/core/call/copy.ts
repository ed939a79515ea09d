// A program's own code may change an entry, or make one. lslog's formats and outputs do not, and need plain data.

import { detach } from '../base/strings.js'
import { MAX_ENTRY_BYTES, SizeBudget } from '../values/budget.js'
import { CopyEncoder } from '../values/encoders.js'
import { type ErrorData, noteError } from '../values/error-data.js'
import { type Data, isObject } from '../values/kinds.js'
import type { Redaction } from '../values/redact.js'
import { Walk } from '../values/walk.js'
import type { Entry } from './entry.js'
import { addFields, EntryFields } from './fields.js'
import { metadataOf, withMetadata } from './metadata.js'

/** A new entry of plain data that shares nothing with that one. */
export function copyEntry(entry: Entry, redaction?: Redaction): Entry {
  // The budget is larger than the first walk's, so that what was cut is not cut again.
  const walk = new Walk(redaction, new SizeBudget(2 * MAX_ENTRY_BYTES), 'dump')
  const error = walk.item(entry.error) as ErrorData | undefined
  const fields = plainFields(entry.fields, redaction, walk)
  return withMetadata({ ...entry, fields, error, caller: entry.caller && { ...entry.caller } }, metadataOf(entry))
}

/** A copy to keep for a long time, of an entry of plain data. It holds on to no larger string of the program's. */
export const entryToKeep = (entry: Entry): Entry => withMetadata(dataToKeep(entry) as Entry, metadataOf(entry))

function dataToKeep(value: unknown): unknown {
  if (!isObject(value)) return typeof value === 'string' ? detach(value) : value
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Data
  for (const key of Object.keys(copy)) copy[key] = dataToKeep(copy[key])
  noteError(value, copy)
  return copy
}

/** The fields as an entry would hold them under those rules. */
export function plainFields(source: object, redaction: Redaction | undefined, walk = new Walk(redaction)): Data {
  const fields = new EntryFields()
  addFields(fields, source, walk, CopyEncoder)
  return fields.data
}
