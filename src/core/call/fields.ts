// An entry's fields come from a context, the logger and the call, in that order. Of two with one key, the later stays.
import { TRUNCATED } from '../values/budget.js'
import { CopyEncoder, type Encoder, type EncoderClass } from '../values/encoders.js'
import { type Data, hasCustomInspect, hasToJson, isPlainObject } from '../values/kinds.js'
import { readPairs, resultOf, setProperty, thrownMark } from '../values/read.js'
import type { Walk } from '../values/walk.js'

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
  try {
    return { ...fields }
  } catch {
    const copy = resultOf(() => Object.fromEntries(readPairs(fields)))
    return typeof copy === 'string' ? { fields: copy } : (copy as Data)
  }
}

/** Walks the fields of one source into the encoder. `Inner` encodes the lists and objects among them. */
export function addFields(encoder: Encoder, source: object, walk: Walk, Inner: EncoderClass): void {
  walk.root = source
  try {
    for (const key in source) {
      if (!Object.prototype.hasOwnProperty.call(source, key)) continue
      let value: unknown
      try {
        value = (source as Data)[key]
      } catch (thrown) {
        value = thrownMark(thrown)
      }
      if (!addField(encoder, key, value, walk, Inner)) break
    }
  } catch (thrown) {
    addField(encoder, 'fields', thrownMark(thrown), walk, Inner)
  }
}

/** Tells whether there is room for more. */
function addField(encoder: Encoder, key: string, value: unknown, walk: Walk, Inner: EncoderClass): boolean {
  const hasRoom = walk.budget.startItem()
  if (hasRoom) encoder.add(walk.budget.fitKey(key), walk.member(key, value, Inner))
  else encoder.add(key.slice(0, 64), TRUNCATED)
  return hasRoom
}

/** Makes the `fields` of an `Entry`. A field replaces an earlier one with its key, and takes the later place. */
export class EntryFields implements Encoder {
  readonly data: Data = {}
  /** Whether the next keys may be there already. Those of the first source cannot. */
  mayClash = false

  add(key: string, value: unknown): void {
    if (this.mayClash && key in this.data) delete this.data[key]
    setProperty(this.data, key, value)
  }

  /** Adds a field that lslog names itself. One of the program's with that key gets a leading `_`, and is not lost. */
  addReserved(key: string, value: unknown, walk: Walk): void {
    this.#moveAside(key)
    walk.root = undefined
    addField(this, key, value, walk, CopyEncoder)
  }

  /** Unlike `unusedKey`, this moves a `_key` that is in the way on to `__key`. Logs have both orders, so neither can change. */
  #moveAside(key: string): void {
    if (!Object.hasOwn(this.data, key)) return
    this.#moveAside(`_${key}`)
    this.add(`_${key}`, this.data[key])
  }
}

/** The key with as many underscores before it as it takes to be free. */
export const unusedKey = (key: string, isTaken: (key: string) => boolean): string =>
  isTaken(`_${key}`) ? unusedKey(`_${key}`, isTaken) : `_${key}`

/** The fields of both. V8 gives a new shape to each object that starts with a spread and then grows, which slows its entries. */
export const joinFields = (earlier: object, later: object): object => ({
  __proto__: Object.prototype,
  ...earlier,
  ...later,
})
