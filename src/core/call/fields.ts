// An entry's fields come from a context, the logger and the call, in that order. Of two with one key, the later stays.
import { ifPossible } from '../base/if-possible.js'
import { SMALL_BYTES, TRUNCATED } from '../values/budget.js'
import { type Data, hasCustomInspect, hasToJson, isPlainObject } from '../values/kinds.js'
import { readPairs, readProperty, resultOf, setProperty, thrownMark } from '../values/read.js'
import { Walk } from '../values/walk.js'

/** Whether an argument can be fields. They have no symbol keys, so an object with no others would be lost. */
export function isFields(value: unknown): value is Data {
  if (!isPlainObject(value)) return false
  try {
    for (const _ in value) return true
    return hasCustomInspect(value) || Object.getOwnPropertySymbols({ ...value }).length === 0
  } catch {
    // `addFields` will show what the proxy threw.
    return true
  }
}

/** An object of fields, or what its `toJSON` gives in its place. One with a view of its own is one field. Never throws. */
export function fieldsOf(object: object): object {
  try {
    if (!hasToJson(object)) return hasCustomInspect(object) ? { fields: object } : object
  } catch {
    // `addFields` will show what the getter or the proxy threw.
    return object
  }
  const content = resultOf(() => object.toJSON())
  return isPlainObject(content) ? content : { fields: content }
}

/** A shallow copy of an object's fields, in which only what throws is marked. */
export function copyFields(object: object): Data {
  const fields = fieldsOf(object)
  const copy = ifPossible(() => ({ ...fields })) ?? resultOf(() => Object.fromEntries(readPairs(fields)))
  return typeof copy === 'string' ? { fields: copy } : (copy as Data)
}

/** Copies the source's fields as plain data. The walk starts at the first value that needs one, and is given back. */
export function addFields(fields: Data, source: object, startedWalk?: Walk, mayClash = false): Walk | undefined {
  let walk = startedWalk
  let bytes = 0
  try {
    for (const key in source) {
      if (!Object.prototype.hasOwnProperty.call(source, key)) continue
      let value: unknown
      try {
        value = (source as Data)[key]
      } catch (thrown) {
        value = thrownMark(thrown)
      }
      // The later field also takes the later place.
      if (mayClash && key in fields) delete fields[key]
      bytes += key.length + roughSize(value)
      if (walk === undefined && bytes < SMALL_BYTES) {
        setProperty(fields, key, value)
        continue
      }
      walk ??= new Walk(undefined)
      walk.root = source
      if (!addWalkedField(fields, key, value, walk)) break
    }
  } catch (thrown) {
    fields.fields = thrownMark(thrown)
  }
  return walk
}

const MANY_KEYS = 24

/** A shallow copy of an object that has many keys. Adding those one by one takes several times as long. */
export function copyIfWide(source: object): Data | undefined {
  try {
    let keys = 0
    for (const _ in source) keys++
    return keys < MANY_KEYS || Object.getOwnPropertySymbols(source).length > 0 ? undefined : { ...source }
  } catch {
    // `addFields` will show what the getter or the proxy threw.
    return undefined
  }
}

/** Whether the fields are small plain data as they are. */
export function needNoWalk(fields: Data): boolean {
  let bytes = 0
  for (const key in fields) bytes += key.length + roughSize(fields[key])
  return bytes < SMALL_BYTES
}

/** The size of a value that is plain data as it is. Any other counts as too large to go without a walk. */
function roughSize(value: unknown): number {
  if (typeof value === 'string') return value.length + 8
  return Number.isFinite(value) || typeof value === 'boolean' || value === null || value === undefined ? 8 : SMALL_BYTES
}

/** Tells whether there is room for more. */
function addWalkedField(fields: Data, key: string, value: unknown, walk: Walk): boolean {
  const hasRoom = walk.budget.startItem()
  if (hasRoom) setProperty(fields, walk.budget.fitKey(key), walk.copyMember(key, value))
  else setProperty(fields, key.slice(0, 64), TRUNCATED)
  return hasRoom
}

/** Adds a field that lslog names itself. One of the program's with that key gets a leading `_`, and is not lost. */
export function addReservedField(fields: Data, key: string, value: unknown, walk: Walk): void {
  renameAside(fields, key)
  walk.root = undefined
  addWalkedField(fields, key, value, walk)
}

function renameAside(fields: Data, key: string): void {
  if (!Object.hasOwn(fields, key)) return
  renameAside(fields, `_${key}`)
  moveToEnd(fields, key, `_${key}`)
}

export function moveToEnd(fields: Data, key: string, newKey = key): void {
  const value = readProperty(fields, key)
  delete fields[key]
  setProperty(fields, newKey, value)
}
