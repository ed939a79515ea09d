import { attempt, className, hasOwnView, hasToJson, read } from './kinds.js'
import { ownView, shownIn } from './own-view.js'
import { TRUNCATED } from './room.js'

type Data = Record<string, unknown>

// These may be inherited or not enumerable, and have fixed places: before the other properties, or after them.
const LAST_KEYS = ['error', 'suppressed', 'cause', 'errors']
const FIXED_KEYS = ['name', 'message', 'stack', 'code', ...LAST_KEYS]
/** A message longer than this is not repeated in the stack. */
const LONG_MESSAGE = 16 * 1024
const BRIEF_MESSAGE = 1024

/** An error as a shallow plain object. A brief one has no long message, and one frame. */
export function errorContent(error: Error, isBrief: boolean): Data {
  const name = read(error, 'name')
  let message = read(error, 'message')
  let stack = read(error, 'stack')
  if (typeof message === 'string' && typeof stack === 'string' && (isBrief || message.length > LONG_MESSAGE)) {
    const frames = stack.replace(message, '').match(/\n +at .*/g) ?? []
    stack = `${name}${frames.slice(0, isBrief ? 1 : undefined).join('')}`
    if (isBrief && message.length > BRIEF_MESSAGE) message = TRUNCATED
  }
  const others = otherProperties(error)
  const kind = error.constructor === Error ? 'Error' : className(error)
  const hasClass = kind !== 'Error' && kind !== name
  // The text format knows the class from a property of the same name by its place.
  const content: Data = hasClass && !('class' in others) ? { name, class: kind, message } : { name, message }
  if (stack !== undefined) content.stack = stack
  const add = (key: string): void => {
    const value = key in others ? others[key] : read(error, key)
    if (value !== undefined) content[key] = value
  }
  add('code')
  for (const key of Object.keys(others))
    if (!FIXED_KEYS.includes(key) && key !== '__proto__') content[key] = others[key]
  for (const key of LAST_KEYS) add(key)
  return content
}

/** What the error chooses to show: all that is enumerable, unless it has a say. Numbers and booleans hide no secret. */
function otherProperties(error: Error): Data {
  const view = hasToJson(error) ? attempt(() => error.toJSON()) : ownViewOf(error)
  const others: Data = {}
  for (const key of Object.getOwnPropertyNames(error)) {
    if (FIXED_KEYS.includes(key)) continue
    const isEnumerable = Object.prototype.propertyIsEnumerable.call(error, key)
    // A hidden getter is not run: it may be dear, or give a warning.
    const value = isEnumerable ? read(error, key) : Object.getOwnPropertyDescriptor(error, key)?.value
    const isHarmless = typeof value === 'number' || typeof value === 'boolean'
    if (view === error ? isEnumerable || isHarmless : isEnumerable && isHarmless) others[key] = value
  }
  if (view === error || view === undefined || view === null) return others
  if (typeof view !== 'object' || Array.isArray(view)) return { ...others, value: view }
  // Its `toJSON` may have made text or `{}` of the cause.
  const { cause, ...given } = view as Data
  return { ...others, ...given, ...(read(error, 'cause') === undefined && { cause }) }
}

function ownViewOf(error: Error): unknown {
  // The views of Node's own errors only shorten what they show.
  if (!hasOwnView(error) || read(error, 'code') === 'ERR_ASSERTION' || read(error, 'name') === 'SystemError')
    return error
  const view = attempt(() => ownView(error))
  return view === error ? error : shownIn(view, error)
}
