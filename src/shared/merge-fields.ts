import { unusedKey } from '../core/internal.js'

/** The keys of `own` that have a value, then the fields. A field whose key is taken gets a leading `_`. */
export function mergeFields(own: object, fields: object, reserved: readonly string[] = []): Record<string, unknown> {
  const pairs = Object.entries(own).filter(([, value]) => value !== undefined)
  const taken = [...reserved, ...pairs.map(([key]) => key)]
  for (const [key, value] of Object.entries(fields))
    pairs.push([taken.includes(key) ? unusedKey(key, (other) => other in fields) : key, value])
  return Object.fromEntries(pairs)
}
