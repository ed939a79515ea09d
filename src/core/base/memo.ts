import { detach } from './strings.js'

const MAX_KEPT = 1000
const MAX_KEPT_LENGTH = 100

/** A cache that cannot grow for ever: when it is full, it starts again. */
export class Cache<Key, Value> extends Map<Key, Value> {
  keep(key: Key, value: Value, limit = MAX_KEPT): Value {
    if (this.size === limit) this.clear()
    this.set(typeof key === 'string' ? (detach(key) as Key) : key, value)
    return value
  }
}

/** Remembers the function's results for what a program repeats, such as keys and names. */
export function memoize<T>(compute: (text: string) => T, limit?: number): (text: string) => T {
  const results = new Cache<string, T>()
  return (text) => {
    const known = results.get(text)
    if (known !== undefined) return known
    return text.length > MAX_KEPT_LENGTH ? compute(text) : results.keep(text, compute(text), limit)
  }
}
