import { detach } from './strings.js'

const MAX_KEPT = 1000
const MAX_KEPT_LENGTH = 100

/** Remembers the function's results for what a program repeats, such as keys and names, in bounded memory. */
export function memoize<T>(compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>()
  return (text) => {
    let result = results.get(text)
    if (result === undefined) {
      result = compute(text)
      if (results.size === MAX_KEPT) results.clear()
      if (text.length <= MAX_KEPT_LENGTH) results.set(detach(text), result)
    }
    return result
  }
}
