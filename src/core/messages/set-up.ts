import { didYouMean, nearest } from '../base/spelling.js'
import { INSPECT_OPTIONS, util } from '../hosts/process.js'

const MAX_OWN_FRAMES = 20

/** A value as a message about set-up shows it. */
export const show = (value: unknown): string =>
  util().inspect(value, { ...INSPECT_OPTIONS, depth: 0, maxStringLength: 200 })

/** The error for a wrong value in set-up. */
export const invalidOption = (what: string, value: unknown, accepted: string): TypeError =>
  optionError(`invalid ${what} ${show(value)}; use ${accepted}`)

/** The error for an invalid key or value, with what `child` needs in order to add advice of its own. */
export interface OptionError extends TypeError {
  /** The message, less a list of all the options. */
  readonly problem: string
  /** The option that was being read. */
  option?: string
}

const optionError = (problem: string, list = ''): TypeError =>
  Object.defineProperties(setUpError(problem + list), { problem: { value: problem }, option: { writable: true } })

/** The error for a mistake in set-up. Its stack starts at the program's own line. */
export function setUpError(message: string): TypeError {
  const limit = Error.stackTraceLimit
  Reflect.set(Error, 'stackTraceLimit', limit + MAX_OWN_FRAMES)
  const error = new TypeError(`lslog: ${message}`)
  Reflect.set(Error, 'stackTraceLimit', limit)
  if (typeof error.stack === 'string') error.stack = withoutOwnFrames(error.stack, limit)
  return error
}

/** In a program's bundle, lslog's frames cannot be told from the program's, and stay. */
function withoutOwnFrames(stack: string, limit: number): string {
  const [heading, ...frames] = stack.split(/\n(?= +at )/)
  const folder = /([^ (]*[\\/])core\.c?js:/.exec(frames[0] ?? '')?.[1]
  const first = folder ? frames.findIndex((frame) => /:\d+\)?$/.test(frame) && !frame.includes(folder)) : 0
  return [heading, ...frames.slice(Math.max(first, 0)).slice(0, limit)].join('\n')
}

/** The value if it is one of the choices. Otherwise throws, suggesting the nearest. */
export function oneOf<T extends string>(what: string, value: unknown, choices: readonly T[], orElse = ''): T {
  if (choices.includes(value as T)) return value as T
  throw invalidOption(what, value, `one of ${choices.join(', ')}${orElse}${didYouMean(nearest(value, choices))}`)
}

/** Gives the end of the message for an unknown key, if it knows what was meant. `near` is the nearest valid key. */
type AdviceFor = (key: string, near?: string) => unknown

/** Throws unless the key is one of those. The message gives the advice for it, or else the nearest key, or else all of them. */
export function checkKey(key: string, keys: readonly string[], adviceFor?: AdviceFor): void {
  if (keys.includes(key)) return
  const near = nearest(key, keys)
  const advice = adviceFor?.(key, near)
  const problem = `invalid option ${show(key)}${didYouMean(near)}${advice ? `; ${advice}` : ''}`
  throw optionError(problem, advice || near ? '' : `; use one of ${keys.join(', ')}`)
}

/** The value if it is of one of those types. */
export function ofType<T>(what: string, value: T, ...types: ('string' | 'function' | 'object')[]): T {
  if (value !== null && !Array.isArray(value) && (types as string[]).includes(typeof value)) return value
  throw invalidOption(what, value, types.map((type) => `${type === 'object' ? 'an' : 'a'} ${type}`).join(' or '))
}

/** A switch, for which 1 and 0 do as well. */
export function flag(what: string, value: unknown, accepted = 'true or false'): boolean {
  if (value === true || value === 1) return true
  if (value === false || value === 0) return false
  throw invalidOption(what, value, accepted)
}

/** A whole number that is not negative. */
export function count(what: string, value: unknown): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number
  throw invalidOption(what, value, 'a whole number from 0 up')
}

/** What an option must be. `any` is left to whoever reads it. */
type Kind = 'flag' | 'count' | 'string' | 'function' | 'object' | 'any'

/** Throws unless `options` is an object with no keys but those, each of them `undefined` or of its kind. */
export function checkOptions<T extends object>(
  options: T,
  kinds: { [Key in keyof T]-?: Kind },
  adviceFor?: AdviceFor,
): void {
  for (const key of Object.keys(ofType('options', options, 'object'))) checkKey(key, Object.keys(kinds), adviceFor)
  for (const [key, kind] of Object.entries<Kind>(kinds)) {
    const value: unknown = Reflect.get(options, key)
    if (value === undefined || kind === 'any') continue
    if (kind === 'flag') flag(key, value ?? false)
    else if (kind === 'count') count(key, value)
    else ofType(key, value, kind)
  }
}
