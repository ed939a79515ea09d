// Tells what kind of thing a value is. The tests that take any value never throw, even for a revoked proxy.
import { ifPossible } from '../base/if-possible.js'
import { util } from '../hosts/process.js'

export type Data = Record<string, unknown>

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

/** `Map` for `[object Map]`, and so on. Unlike `instanceof`, it holds for values from another realm. */
export function kindOf(value: unknown): string {
  const kind = Object.prototype.toString.call(value).slice(8, -1)
  // Some hosts leave the web's classes without that tag.
  const name = kind === 'Object' ? className(value as object, kind) : ''
  return /^(URL|URLSearchParams|Headers|FormData)$/.test(name) &&
    (value as object) instanceof Reflect.get(globalThis, name)
    ? name
    : kind
}

export const className = (object: object, kind?: string): string =>
  `${Object.getPrototypeOf(object)?.constructor?.name || kind || kindOf(object)}`

export const hasMethod = (object: object, name: string): boolean => typeof (object as Data)[name] === 'function'

export const hasToJson = (object: object): object is { toJSON(): unknown } =>
  typeof (object as Data).toJSON === 'function'

/** What an object says of itself, if its class has a `toString` of its own. */
export function ownText(object: object): string | undefined {
  const hasOwn = hasMethod(object, 'toString') && object.toString !== Object.prototype.toString
  const text = hasOwn ? String(object) : undefined
  return text === '[object Object]' ? undefined : text
}

/** Whether the value was made by `{}` or `Object.create(null)`, in any realm. */
export function isPlainObject(value: unknown): value is Data {
  if (!isObject(value)) return false
  try {
    const prototype = Object.getPrototypeOf(value)
    return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null
  } catch {
    // The walk will show what the proxy threw.
    return false
  }
}

export const isMapOrSet = (object: object): object is Map<unknown, unknown> | Set<unknown> =>
  /^(Map|Set)$/.test(kindOf(object))

/** Whether the object belongs to a class, and is no mere collection. */
export const isInstance = (object: object): boolean =>
  !isPlainObject(object) && !Array.isArray(object) && !isMapOrSet(object)

/** Whether the value is an error, also one from `vm` or a `DOMException`. */
export function isError(value: unknown): value is Error {
  if (!isObject(value)) return false
  try {
    if (value instanceof Error) return true
    if (isPlainObject(value)) return false
    return /^(Error|DOMException)$/.test(kindOf(value)) || util().types?.isNativeError(value) === true
  } catch {
    // The walk will show what the proxy threw.
    return false
  }
}

/** Whether the value is an event, of the web's or of a library's that follows it. */
export function isEvent(value: unknown): value is object {
  if (!isObject(value)) return false
  // An instance of data may have these properties too, but as its own.
  const inherits = (key: string): boolean => key in value && !Object.hasOwn(value, key)
  return ifPossible(() => inherits('type') && inherits('target') && className(value).endsWith('Event')) === true
}

/** The key of the method by which an object tells `console.log` how to show it. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom')

type Inspectable = { [INSPECT]?: unknown }

/** Whether the object has that method. What it inherits from `EventTarget` shows nothing, and means to hide nothing. */
export function hasCustomInspect(object: object): boolean {
  const method = (object as Inspectable)[INSPECT]
  if (typeof method !== 'function' || method === util().inspect) return false
  return method !== (globalThis.EventTarget?.prototype as Inspectable | undefined)?.[INSPECT]
}

const SAMPLES = 32

/** Whether a long list is nearly all holes, going by a few samples. */
export function isSparse(list: readonly unknown[]): boolean {
  if (list.length <= 1000) return false
  let found = 0
  for (let sample = 0; sample < SAMPLES; sample++) if (Math.floor((sample * list.length) / SAMPLES) in list) found++
  return found <= 2
}
