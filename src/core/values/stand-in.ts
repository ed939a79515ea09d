// What is written for an object that is not plain data.

import { STATE } from '../base/shared.js'
import { RealDate } from '../hosts/clock.js'
import { MAX_ITEMS, TRUNCATED } from './budget.js'
import { isLargeClient } from './client.js'
import { customView, safeView } from './custom-inspect.js'
import { errorStandIn } from './error.js'
import {
  className,
  type Data,
  hasCustomInspect,
  hasMethod,
  hasToJson,
  isError,
  isEvent,
  isInstance,
  isMapOrSet,
  isPlainObject,
  isSparse,
  kindOf,
  ownText,
} from './kinds.js'
import type { Position } from './position.js'
import { readPairs } from './read.js'
import { summaryOf } from './summary.js'
import { isoText } from './time.js'

const dateToJson = RealDate.prototype.toJSON

/**
 * A shallow stand-in for the object, which the walk goes on inside: text, a plain object or a list. If its own
 * properties say it all, that is the object itself.
 */
export function standInFor(object: object, position: Position): unknown {
  if ((object as Data).toJSON === dateToJson) return dateText(object as Date)
  // These run the program's code, as does the first read of an error's stack.
  const { isOverdue } = position.budget
  if (isError(object)) return isOverdue ? TRUNCATED : errorStandIn(object, position)
  const builtIn = isPlainObject(object) ? undefined : builtInStandIn(object, position)
  if (builtIn !== undefined) return builtIn
  if (isOverdue && (hasToJson(object) || hasCustomInspect(object))) return TRUNCATED
  if (hasToJson(object)) return jsonStandIn(object)

  const view = hasCustomInspect(object) ? customView(object) : object
  if (view !== object) return safeView(object, view, position.redaction)
  if (Array.isArray(object)) return isSparse(object) ? { ...object, length: object.length } : object
  if (isMapOrSet(object)) return collectionStandIn(object)
  if (isPlainObject(object)) return object
  if (isOpaque(object, position)) return safeView(object, ownText(object) ?? nameOnly(object), position.redaction)
  const isInsideInstance = position.purpose !== 'dump' && position.ancestors.slice(0, -1).some(isInstance)
  return isInsideInstance && isLargeClient(object, position.budget) ? nameOnly(object) : object
}

const nameOnly = (object: object): string => `[${className(object)}]`

const dateText = (date: Date): string => (Number.isNaN(date.getTime()) ? 'Invalid Date' : isoText(date))

/** For the classes of the language, of Node and of the web, and for libraries' imitations of them. */
function builtInStandIn(object: object, { redaction }: Position): unknown {
  const kind = kindOf(object)
  if (ArrayBuffer.isView(object) || kind.endsWith('ArrayBuffer'))
    return `[${className(object)}: ${(object as ArrayBuffer).byteLength} bytes]`
  if (STATE in object) return '[Logger]'
  if (hasMethod(object, 'pipe') && hasMethod(object, 'on')) return summaryOf(object, redaction)
  if (kind === 'Date') return (object as Date).toJSON() ?? 'Invalid Date'
  if (kind === 'URL') return redaction?.applyToUrl((object as URL).href) ?? (object as URL).href
  if (kind === 'RegExp') return String(object)
  if (kind === 'Headers' || kind === 'URLSearchParams') return groupByKey(object as Headers)
  if (/^(String|Number|Boolean|BigInt|Symbol)$/.test(kind) && !hasCustomInspect(object)) return object.valueOf()

  if (hasToJson(object)) return undefined
  if (hasMethod(object, 'arrayBuffer') && 'bodyUsed' in object) return summaryOf(object, redaction)
  if (kind === 'FormData') return `[FormData: ${[...new Set((object as FormData).keys())].join(', ')}]`
  if (kind === 'Blob' || kind === 'File') return pick(object, ['name', 'type', 'size'])
  if (kind === 'AbortSignal') return pick(object, ['aborted', 'reason'])
  if (isEvent(object))
    return pick(object, ['type', 'code', 'reason', 'data', 'detail', 'error', ...Object.keys(object)])
  return undefined
}

const pick = (object: object, keys: string[]): Data =>
  Object.fromEntries(readPairs(object, keys).filter(([, value]) => value !== undefined))

/** Pairs as an object, with a list for a key that repeats. */
function groupByKey(pairs: Iterable<[string, unknown]>): Data {
  const groups: Record<string, unknown[]> = Object.create(null)
  for (const [key, value] of pairs) {
    groups[key] ??= []
    groups[key].push(value)
  }
  return Object.fromEntries(Object.entries(groups).map(([key, all]) => [key, all.length > 1 ? all : all[0]]))
}

/** What `toJSON` gives. The `null` of a library's invalid date would hide that it is invalid. */
function jsonStandIn(object: { toJSON(): unknown }): unknown {
  const content = object.toJSON()
  if (content !== null) return content
  const text = ownText(object) ?? ''
  if (/invalid/i.test(text)) return text
  return (object as Data).isValid === false ? `Invalid ${className(object)}` : null
}

/** A pair of a `Map` whose key is a string. The rules see its value under that key. */
export class NamedPair extends Array {}

/** A `Set` is a list. A `Map` is an object, or a list of pairs if it has keys that are no strings. */
function collectionStandIn(collection: Map<unknown, unknown> | Set<unknown>): object {
  const isSet = kindOf(collection) === 'Set'
  const items: unknown[] = []
  for (const item of collection) if (items.push(item) > MAX_ITEMS) break
  if (items.length > MAX_ITEMS) items[MAX_ITEMS] = isSet ? TRUNCATED : [TRUNCATED, TRUNCATED]
  if (isSet) return items
  const pairs = items as [unknown, unknown][]
  if (pairs.every(([key]) => typeof key === 'string')) return Object.fromEntries(pairs)
  return pairs.map((pair) => (typeof pair[0] === 'string' ? NamedPair.from(pair) : pair))
}

/** Whether an instance keeps all its state private, and would read as `{}`. A message shows symbol keys too. */
function isOpaque(instance: object, { purpose }: Position): boolean {
  const kind = kindOf(instance)
  const hasSymbolsToShow =
    purpose === 'message' && kind === 'Object' && Object.getOwnPropertySymbols(instance).length > 0
  return kind === 'Promise' || (Object.keys(instance).length === 0 && !hasSymbolsToShow)
}
