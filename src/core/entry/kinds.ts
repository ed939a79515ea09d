import { util } from '../base/runtime.js'
import { messageOf } from '../base/thrown.js'

/** `Map` for `[object Map]`, and so on. Unlike `instanceof`, it holds for values from another realm. */
export const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1)

/** Whether the value was made by `{}` or `Object.create(null)`, in any realm. Never throws. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  try {
    const prototype = Object.getPrototypeOf(value)
    return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null
  } catch {
    // A proxy threw, which the walk will show.
    return false
  }
}

/** Whether the value is an error, also one from `vm` or a `DOMException`. Never throws. */
export function isError(value: unknown): value is Error {
  if (typeof value !== 'object' || value === null) return false
  try {
    if (value instanceof Error) return true
    return !isPlainObject(value) && (util().types.isNativeError(value) || kindOf(value) === 'DOMException')
  } catch {
    // As above.
    return false
  }
}

/** The key of the method by which an object tells `console.log` how to show it. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom')

/** Whether the object has that method. What it inherits from `EventTarget` shows nothing, and means to hide nothing. */
export function hasOwnView(object: object): boolean {
  const show = (object as { [INSPECT]?: unknown })[INSPECT]
  return typeof show === 'function' && show !== util().inspect && show !== read(EventTarget.prototype, INSPECT)
}

/** Whether an argument can be fields. They have no symbol keys, so an object with no others would be lost. Never throws. */
export function isFields(value: unknown): value is Record<string, unknown> {
  if (!isPlainObject(value)) return false
  try {
    for (const _ in value) return true
    return hasOwnView(value) || Object.getOwnPropertySymbols({ ...value }).length === 0
  } catch {
    // A proxy threw, which the walk will show.
    return true
  }
}

export const hasMethod = (value: object, name: string): boolean => typeof Reflect.get(value, name) === 'function'

/** Whether the value is an event, of the web's or of a library's that follows it. Never throws. */
export function isEvent(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false
  // An instance of data may have these too, but as its own.
  const inherits = (key: string): boolean => key in value && !Object.hasOwn(value, key)
  return attempt(() => inherits('type') && inherits('target') && className(value).endsWith('Event')) === true
}

/** A primitive or a function, in words. */
export function primitiveText(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'function') return Object.is(value, -0) ? '-0' : String(value)
  const name = read(value, 'name')
  return typeof name === 'string' && name !== '' ? `[Function: ${name}]` : '[Function]'
}

export function className(value: object): string {
  return `${Object.getPrototypeOf(value)?.constructor?.name || kindOf(value)}`
}

/** What stands in for a value that could not be had. */
export const thrownMark = (thrown: unknown): string => `[Thrown: ${messageOf(thrown)}]`

/** The property, or the mark of what its getter threw. */
export function read(holder: object, key: PropertyKey): unknown {
  try {
    return (holder as Record<PropertyKey, unknown>)[key]
  } catch (thrown) {
    return thrownMark(thrown)
  }
}

/** What the function returns, or the mark of what it threw. */
export function attempt(give: () => unknown): unknown {
  try {
    return give()
  } catch (thrown) {
    return thrownMark(thrown)
  }
}

export const hasToJson = (value: object): value is { toJSON(): unknown } =>
  typeof (value as { toJSON?: unknown }).toJSON === 'function'

/** An object of fields, or what its `toJSON` gives in its place. One with a view of its own is one field. Never throws. */
export function fieldsOf(object: object): object {
  try {
    if (!hasToJson(object)) return hasOwnView(object) ? { fields: object } : object
  } catch {
    // A getter or a proxy threw, which the walk will show.
    return object
  }
  const content = attempt(() => object.toJSON())
  return isPlainObject(content) ? content : { fields: content }
}

/** A shallow copy of an object's fields, which a getter or a proxy that throws does not prevent. */
export function copyOf(object: object): Record<string, unknown> {
  const fields = fieldsOf(object)
  try {
    return { ...fields }
  } catch {
    // Key by key, so that only what throws is marked.
    const keys = attempt(() => Object.keys(fields))
    return Array.isArray(keys) ? Object.fromEntries(keys.map((key) => [key, read(fields, key)])) : { fields: keys }
  }
}
