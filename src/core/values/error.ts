// The stand-in for an error.
import { ifPossible } from '../base/if-possible.js'
import { MAX_ITEMS, TRUNCATED } from './budget.js'
import { customView, mayShowSecret, shownIn } from './custom-inspect.js'
import { className, type Data, hasCustomInspect, hasToJson, isError, isObject, ownText } from './kinds.js'
import type { Position } from './position.js'
import { dataKeysOf, readPairs, readProperty, resultOf, setProperty } from './read.js'
import type { Redaction } from './redact.js'

// These may be inherited or not enumerable, and have fixed places: before the other properties, or after them.
const LAST_KEYS = ['error', 'suppressed', 'cause', 'errors']
const STANDARD_KEYS = ['code', ...LAST_KEYS]
const FIXED_KEYS = ['name', 'message', 'stack', ...STANDARD_KEYS]

const FRAMES = /\n +at .*/g
/** A longer message is not repeated in the stack. */
const LONG_MESSAGE = 16 * 1024
const LARGE_ENTRY_BYTES = 64 * 1024
const BRIEF_MESSAGE = 1024

/** `{ name, class, message, stack, code, …properties, cause, errors }` */
export function errorStandIn(error: Error, position: Position): Data {
  const name = readProperty(error, 'name')
  const wholeMessage = readProperty(error, 'message')
  const isBrief = isDeepInLargeError(position)
  const stack = shortStack(readProperty(error, 'stack'), name, wholeMessage, isBrief)
  const message = isBrief && isLongerThan(BRIEF_MESSAGE, wholeMessage) ? TRUNCATED : wholeMessage

  const chosen = chosenProperties(error)
  const properties = chosen ? { ...ownProperties(error, false), ...chosen } : ownProperties(error, true)
  const errorClass = error.constructor === Error ? name : className(error)
  // Readers tell the class from a property of the same name by its place before the message.
  const hasClass = errorClass !== 'Error' && errorClass !== name && !('class' in properties)
  const content: Data = hasClass ? { name, class: errorClass, message, stack } : { name, message, stack }
  const addStandard = (key: string): void => {
    const value = chosen ? properties[key] : readProperty(error, key)
    if (value !== undefined) content[key] = value
  }
  addStandard('code')
  if (isBrief) content.more = TRUNCATED
  else
    for (const key of Object.keys(properties)) if (!FIXED_KEYS.includes(key)) setProperty(content, key, properties[key])
  for (const key of isBrief ? ['cause'] : LAST_KEYS) addStandard(key)
  return content
}

const isLongerThan = (length: number, text: unknown): boolean => typeof text === 'string' && text.length > length

/** Once an entry is large, an error three or more levels inside another is shortened: it mostly repeats the outer one. */
function isDeepInLargeError({ purpose, budget, ancestors }: Position): boolean {
  return purpose !== 'dump' && budget.spent > LARGE_ENTRY_BYTES && ancestors.slice(0, -3).some(isError)
}

const framesOf = (stack: string, message: unknown): string[] => stack.replace(`${message}`, '').match(FRAMES) ?? []

function shortStack(stack: unknown, name: unknown, message: unknown, isBrief: boolean): unknown {
  if (typeof stack !== 'string' || !(isBrief || isLongerThan(LONG_MESSAGE, message))) return stack
  return `${name}${framesOf(stack, message)
    .slice(0, isBrief ? 1 : undefined)
    .join('')}`
}

/**
 * A stack repeats the name and the message of its owner, which is an error or a plain copy of one. If a rule changes
 * those, the stack is made anew from its frames.
 */
export function redactStack(stack: string, owner: object, redaction: Redaction, error = owner): string {
  const name = readProperty(owner, 'name') ?? 'Error'
  const message = readProperty(owner, 'message')
  // The heading may also hold a message that has been changed since, or that of a cause.
  const heading = stack.replace(FRAMES, '')
  if (typeof message !== 'string' || (heading === stack && !stack.includes(message))) return stack
  const isChanged =
    redaction.changes('name', name, error) ||
    redaction.changes('message', message) ||
    redaction.changes('message', heading)
  if (!isChanged) return stack
  return (
    headingOf(name, message.length > LONG_MESSAGE ? undefined : message, redaction, error) +
    framesOf(stack, message).join('')
  )
}

/**
 * An error as a part of a message: `name: message`. If its own `toString` says something else, such as the output of a
 * command, it is that text, unless a rule covers anything in the error.
 */
export function errorText(error: Error, redaction: Redaction | undefined): string {
  const message = `${error.message}`
  const text = ifPossible(() => ownText(error))
  const saysMore = text && !text.includes(message || error.name)
  const isSafe =
    saysMore && !(redaction && (mayShowSecret(error, text, redaction) || redaction.changes('message', text)))
  return isSafe ? text.trimEnd() : headingOf(error.name, message, redaction, error)
}

/** `name: message`, after the rules. */
function headingOf(name: unknown, message: unknown, redaction: Redaction | undefined, error: object): string {
  const filtered = (key: string, value: unknown): string =>
    String(redaction ? redaction.apply(key, value, error) : value)
  return filtered('name', name) + (message === undefined ? '' : `: ${filtered('message', message)}`)
}

/** The enumerable properties, and hidden numbers and booleans. Without `showsAll`, only enumerable numbers and booleans. */
function ownProperties(error: Error, showsAll: boolean): Data {
  const properties: Data = {}
  for (const key of Object.getOwnPropertyNames(error).slice(0, MAX_ITEMS)) {
    if (showsAll && FIXED_KEYS.includes(key)) continue
    const { enumerable, value: stored } = Object.getOwnPropertyDescriptor(error, key) ?? {}
    // A hidden getter is not run: it may be slow, or give a warning.
    const value = enumerable ? readProperty(error, key) : stored
    const isHarmless = typeof value === 'number' || typeof value === 'boolean'
    if (showsAll ? enumerable || isHarmless : enumerable && isHarmless) setProperty(properties, key, value)
  }
  return properties
}

/** What the error's `toJSON` or its own view shows, if it has either. A view may also hide the cause and the code. */
function chosenProperties(error: Error): Data | undefined {
  const view = viewOf(error)
  if (!hasToJson(error)) return view === error ? undefined : shownIn(view, readPairs(error, keysFor(view, error)))
  const standard =
    view === error
      ? Object.fromEntries(readPairs(error, STANDARD_KEYS))
      : shownIn(view, readPairs(error, STANDARD_KEYS))
  const json = resultOf(() => error.toJSON())
  const given = isObject(json) && !Array.isArray(json) ? json : { value: json ?? undefined }
  // `toJSON` may have made text or `{}` of the cause.
  return { ...standard, ...given, ...(readProperty(error, 'cause') !== undefined && { cause: standard.cause }) }
}

/** The properties that a view may show. A hidden one is read only if the view names it. */
function keysFor(view: unknown, error: Error): string[] {
  const isNamed = (key: string): boolean => (typeof view === 'string' ? view.includes(key) : key in Object(view))
  return [...Object.keys(error), ...dataKeysOf(error).filter(isNamed), ...STANDARD_KEYS]
}

/** The error itself, if it has no view of its own. Those of Node's errors only shorten what they show. */
function viewOf(error: Error): unknown {
  if (!hasCustomInspect(error)) return error
  const isNodes = readProperty(error, 'code') === 'ERR_ASSERTION' || readProperty(error, 'name') === 'SystemError'
  return isNodes ? error : resultOf(() => customView(error))
}
