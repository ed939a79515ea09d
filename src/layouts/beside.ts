import { freeKey } from '../core/internal.js'

/** The keys of `own` that have a value, then the fields. A field whose key is taken gets a leading `_`. */
export function withFieldsBeside(
  own: object,
  fields: object,
  reserved: readonly string[] = [],
): Record<string, unknown> {
  const pairs = Object.entries(own).filter(([, value]) => value !== undefined)
  const taken = [...reserved, ...pairs.map(([key]) => key)]
  const others = Object.entries(fields).map(([key, value]) => ({ key, value }))
  for (const { key, value } of others) pairs.push([taken.includes(key) ? freeKey(key, others) : key, value])
  return Object.fromEntries(pairs)
}
