// Clients, pools and connections reach all of a program, passwords included, and say little about an entry.
import { hasMethod, isPlainObject, kindOf } from './kinds.js'

const MAX_EMITTER_BYTES = 2048
const MAX_HOLDER_BYTES = 4096
const MAX_LOOKS = 256

export const isInstance = (object: object): boolean =>
  !isPlainObject(object) && !Array.isArray(object) && kindOf(object) !== 'Map' && kindOf(object) !== 'Set'

/** The size past which an instance inside another is only named. One that holds only data has none. */
export function sizeLimitOf(instance: object): number | undefined {
  if (hasMethod(instance, 'on') && hasMethod(instance, 'emit')) return MAX_EMITTER_BYTES
  return holdsFunction(instance) ? MAX_HOLDER_BYTES : undefined
}

/** Looks at the instance's own values, and near the top of its plain objects and lists. */
function holdsFunction(instance: object): boolean {
  const holders = [instance]
  let looks = -Object.keys(instance).length
  for (const holder of holders) {
    for (const value of valuesIn(holder)) {
      if (typeof value === 'function') return true
      if (++looks > MAX_LOOKS) return false
      if (typeof value === 'object' && value !== null && !isInstance(value)) holders.push(value)
    }
  }
  return false
}

/** Runs no getter. Of a list only the start is looked at, as the rest is likely the same. */
function* valuesIn(holder: object): Iterable<unknown> {
  if (Array.isArray(holder)) yield* holder.slice(0, 4)
  else if (holder instanceof Map || holder instanceof Set) yield holder.values().next().value
  else for (const key of Object.keys(holder)) yield Object.getOwnPropertyDescriptor(holder, key)?.value
}
