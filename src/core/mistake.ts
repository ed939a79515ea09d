import { util } from './builtins.js'

/** The error for a wrong value in set-up. */
export function mistake(what: string, value: unknown, accepted: string): TypeError {
  const shown = util().inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 200 })
  return new TypeError(`lslog: invalid ${what} ${shown}; use ${accepted}`)
}

/** The value if it is one of the choices. Otherwise throws, suggesting the nearest. */
export function oneOf<T extends string>(what: string, value: unknown, choices: readonly T[], orElse = ''): T {
  if (choices.includes(value as T)) return value as T
  const near = typeof value === 'string' && choices.find((choice) => isNear(bare(value), bare(choice)))
  throw mistake(what, value, `one of ${choices.join(', ')}${orElse}${near ? ` (did you mean ${near}?)` : ''}`)
}

/** The value if it is of one of those types. */
export function ofType<T>(what: string, value: T, ...types: ('string' | 'function' | 'object')[]): T {
  if (value !== null && !Array.isArray(value) && (types as string[]).includes(typeof value)) return value
  throw mistake(what, value, types.map((type) => `${type === 'object' ? 'an' : 'a'} ${type}`).join(' or '))
}

/** A switch, for which 1 and 0 do as well. */
export function flag(what: string, value: unknown, accepted = 'true or false'): boolean {
  if (value === true || value === 1) return true
  if (value === false || value === 0) return false
  throw mistake(what, value, accepted)
}

/** A whole number that is not below `least`. */
export function count(what: string, value: unknown, least = 0): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number
  throw mistake(what, value, `a whole number from ${least} up`)
}

/** Throws unless `options` is an object with no keys but those. */
export function checkKeys(what: string, options: object, keys: readonly string[]): void {
  for (const key of Object.keys(ofType(`${what}s`, options, 'object'))) oneOf(what, key, keys)
}

const bare = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, '')

/** Whether one slip of the keyboard turns one word into the other. */
function isNear(a: string, b: string): boolean {
  let start = 0
  while (start < a.length && a[start] === b[start]) start++
  const restsMatch = (inA: number, inB: number): boolean => a.slice(start + inA) === b.slice(start + inB)
  const swapped = a[start] === b[start + 1] && a[start + 1] === b[start] && restsMatch(2, 2)
  return b.length > 2 && (restsMatch(1, 1) || restsMatch(1, 0) || restsMatch(0, 1) || swapped)
}
