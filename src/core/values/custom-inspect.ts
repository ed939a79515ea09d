// A class may tell `console.log` how to show it, often in order to hide a secret. What it gives is its view.
import { INSPECT_OPTIONS, util } from '../hosts/process.js'
import { className, type Data, INSPECT, isError, kindOf } from './kinds.js'
import { dataKeysOf, readPairs, readProperty } from './read.js'
import type { Redaction } from './redact.js'
import { mentionsSecret } from './redact-text.js'
import { itemsOf, type Member, search } from './search.js'

/** An object with more values than this counts as holding a secret. */
const MAX_VALUES_SEARCHED = 10_000

/** The text or the value that the object wants shown in its place. */
export function customView(object: object): unknown {
  const { inspect } = util()
  const method = Reflect.get(object, INSPECT) as (...args: unknown[]) => unknown
  const view = method.call(object, 2, { ...INSPECT_OPTIONS, stylize: String }, inspect)
  return typeof view === 'string' ? onOneLine(view) : view
}

const onOneLine = (text: string): string => text.replace(/\n\s*/g, ' ')

/** A view may show a secret in any form. So if a rule covers anything in the object, its properties stand in for it. */
export function safeView(object: object, view: unknown, redaction: Redaction | undefined): unknown {
  if (redaction === undefined) return view
  if (!mayShowSecret(object, view, redaction)) return view
  const shown = shownIn(view, readPairs(object))
  return Object.keys(shown).length > 0 ? shown : `[${className(object)}]`
}

/** Those of an object's properties that its view shows as they are. Of an error, a text may show just the message. */
export function shownIn(view: unknown, properties: readonly [string, unknown][]): Data {
  if (typeof view !== 'string')
    return Object.fromEntries(properties.filter(([key, value]) => readProperty(Object(view), key) === value))
  const isShown = (value: unknown): boolean =>
    /string|number|boolean/.test(typeof value) &&
    (view.includes(`${value}`) || view.includes(onOneLine(util().inspect(value))))
  const shown = properties.filter(([, value]) => isShown((isError(value) && value.message) || value))
  return Object.fromEntries(shown.map(([key, value]) => [key, isError(value) ? { message: value.message } : value]))
}

/** Whether a rule covers anything in the object, or in the text of its view. */
export function mayShowSecret(object: object, view: unknown, redaction: Redaction): boolean {
  const isSecret = (key: string, value: unknown): boolean =>
    redaction.changes(key, value) || (kindOf(value) === 'URL' && redaction.applyToUrl(`${value}`) !== `${value}`)
  return (
    search(object, membersOf, isSecret, MAX_VALUES_SEARCHED) !== false ||
    (typeof view === 'string' && mentionsSecret(view, redaction))
  )
}

function* membersOf(object: object): Iterable<Member> {
  if (ArrayBuffer.isView(object)) return
  yield* /^(Headers|URLSearchParams|FormData)$/.test(kindOf(object)) ? (object as Headers) : (itemsOf(object) ?? [])
  if (!Array.isArray(object))
    yield* readPairs(object, isError(object) ? dataKeysOf(object) : Object.getOwnPropertyNames(object))
}
