// Reads a program's values. What a getter, a proxy or a function throws becomes a mark in the value's place.
import { messageOf } from '../base/thrown.js'
import { TRUNCATED } from './budget.js'
import type { Data } from './kinds.js'

export const thrownMark = (thrown: unknown): string => `[Thrown: ${messageOf(thrown)}]`

export function readProperty(object: object, key: PropertyKey): unknown {
  try {
    return (object as Record<PropertyKey, unknown>)[key]
  } catch (thrown) {
    return thrownMark(thrown)
  }
}

export function resultOf(give: () => unknown): unknown {
  try {
    const result = give()
    // Nobody will wait for an async function, and its rejection must not end the process.
    if (result instanceof Promise) result.catch(() => {})
    return result
  } catch (thrown) {
    return thrownMark(thrown)
  }
}

/** Those properties, as pairs of a key and a value. */
export const readPairs = (object: object, keys: readonly string[] = Object.keys(object)): [string, unknown][] =>
  keys.map((key) => [key, readProperty(object, key)])

/** The names of an object's own properties, hidden ones too, and of its classes' getters. */
export function dataKeysOf(object: object): string[] {
  const keys = Object.getOwnPropertyNames(object)
  for (let owner = Object.getPrototypeOf(object); owner; owner = Object.getPrototypeOf(owner)) {
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
      if (get && key !== '__proto__') keys.push(key)
  }
  return keys
}

/** Sets a property, also the one whose plain assignment would change the prototype. */
export function setProperty(data: Data, key: string, value: unknown): void {
  if (key !== '__proto__') data[key] = value
  else Object.defineProperty(data, key, { value, enumerable: true, writable: true, configurable: true })
}

/** Writing out a longer bigint would take seconds. */
const MAX_BIGINT_BITS = 2 ** 20

/** A primitive or a function, in words. */
export function primitiveText(value: unknown): string {
  if (typeof value === 'string') return value
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : `${value}`
  if (typeof value === 'bigint') return BigInt.asIntN(MAX_BIGINT_BITS, value) === value ? `${value}n` : TRUNCATED
  if (typeof value !== 'function') return String(value)
  const name = readProperty(value, 'name')
  return typeof name === 'string' && name !== '' ? `[Function: ${name}]` : '[Function]'
}
