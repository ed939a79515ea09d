// An entry in a program's hands may be changed, and a program may make one of its own.
import type { Entry, ErrorData } from './entry.js'
import { hasToJson, isPlainObject } from './kinds.js'
import { originOf, withOrigin } from './origin.js'
import { MAX_ENTRY_BYTES, Room } from './room.js'
import { MAX_DEPTH, Walk } from './walk.js'

/** A new entry of plain data that shares nothing with that one. */
export function copyEntry(entry: Entry): Entry {
  // With more room than the first walk had, so that what was cut is not cut again.
  const walk = new Walk(undefined, new Room(MAX_ENTRY_BYTES))
  const error = walk.item(entry.error) as ErrorData | undefined
  const copy = { ...entry, fields: walk.fields([entry.fields]), error, caller: entry.caller && { ...entry.caller } }
  return withOrigin(copy, originOf(entry))
}

/** The entry, or if a program has put more than plain data in it, a copy that the formats can rely on. */
export const asData = (entry: Entry): Entry =>
  isData(entry.fields, -1) && isData(entry.error, 0) ? entry : copyEntry(entry)

function isData(value: unknown, depth: number): boolean {
  if (typeof value !== 'object')
    return typeof value === 'string' || typeof value === 'boolean' || value === undefined || Number.isFinite(value)
  if (value === null) return true
  if (depth >= MAX_DEPTH || hasToJson(value) || !(Array.isArray(value) || isPlainObject(value))) return false
  return Object.values(value).every((item) => isData(item, depth + 1))
}
