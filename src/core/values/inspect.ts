// Shows an object in a message as `console.log` would, but whole, on one line, and after the walk.
import { INSPECT_OPTIONS, util } from '../hosts/process.js'
import { CopyEncoder } from './encoders.js'
import {
  className,
  type Data,
  hasCustomInspect,
  hasToJson,
  INSPECT,
  isMapOrSet,
  isPlainObject,
  kindOf,
} from './kinds.js'
import { readProperty } from './read.js'
import { type Annotate, Walk } from './walk.js'

const WHOLE = { ...INSPECT_OPTIONS, depth: null, maxArrayLength: null, maxStringLength: null }
/** `inspect` would take seconds over the largest values. */
const MAX_INSPECTED_BYTES = 128 * 1024

export const inspectText = (text: string): string => util().inspect(text, WHOLE)

/** The text of the object, or `undefined` if it is too large for that, or if there is no Node to make it. */
export function inspectObject(object: object, { redaction, budget }: Walk): string | undefined {
  if (util().types === undefined) return undefined
  return budget.lend(MAX_INSPECTED_BYTES, () => {
    const copy = new Walk(redaction, budget, 'message', annotate).item(object)
    return budget.left > 0 ? util().inspect(copy, WHOLE) : undefined
  })
}

/** Text that `inspect` shows without quotes. */
const unquoted = (text: string): object => ({ [INSPECT]: () => text })

/** Puts back what `console.log` shows and plain data lacks. */
const annotate: Annotate = (value, standIn, copy, walk) => {
  const object = value as Data
  if (typeof copy === 'string' || copy === undefined) return unquoted(typedArrayText(value) ?? `${copy}`)
  if (hasToJson(object) || hasCustomInspect(object)) return copy
  if (isMapOrSet(object)) return rebuildCollection(object, copy as Data)
  if (Array.isArray(object)) return rebuildList(object, copy as Data, walk)
  if (standIn !== object) return copy
  for (const symbol of Object.getOwnPropertySymbols(object)) copyProperty(object, symbol, copy as Data, walk)
  return isPlainObject(object) ? copy : Object.setPrototypeOf(copy, emptyClassLike(object).prototype)
}

/** A new array on the same bytes has neither the subclass nor the extra properties that the old one may have. */
function typedArrayText(value: unknown): string | undefined {
  if (!util().types?.isTypedArray(value) || hasToJson(value as object) || hasCustomInspect(value as object))
    return undefined
  const { buffer, byteOffset, length } = value as Uint8Array
  return util().inspect(new (Reflect.get(globalThis, kindOf(value)))(buffer, byteOffset, length), INSPECT_OPTIONS)
}

function rebuildCollection(collection: object, copy: Data | unknown[]): object {
  if (kindOf(collection) === 'Set') return new Set(copy as unknown[])
  return new Map(Array.isArray(copy) ? (copy.filter(Array.isArray) as [unknown, unknown][]) : Object.entries(copy))
}

/** Gives a list its holes and its named properties back. The copy of a sparse one is an object with a `length`. */
function rebuildList(list: unknown[], copy: Data | unknown[], walk: Walk): unknown[] {
  if (!Array.isArray(copy)) return Object.assign([], copy)
  if (walk.budget.isUsedUp()) return copy
  for (const index of copy.keys()) if (!(index in list)) delete copy[index]
  for (const key of Reflect.ownKeys(list)) if (!Object.hasOwn(copy, key)) copyProperty(list, key, copy, walk)
  return copy
}

function copyProperty(object: object, key: string | symbol, copy: object, walk: Walk): void {
  if (walk.budget.isUsedUp() || !Object.prototype.propertyIsEnumerable.call(object, key)) return
  const name = typeof key === 'string' ? key : (key.description ?? '')
  const keptName = walk.budget.fitKey(name)
  // A new symbol looks the same, but means nothing to `inspect`.
  const newKey = typeof key === 'string' ? keptName : Symbol(keptName)
  Object.defineProperty(copy, newKey, {
    value: walk.member(name, readProperty(object, key), CopyEncoder),
    enumerable: true,
  })
}

/** A class that has the name of the instance's, and nothing else. */
const emptyClassLike = (instance: object) => Object.defineProperty(class {}, 'name', { value: className(instance) })
