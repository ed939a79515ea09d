import { STATE } from '../base/shared.js'
import { className, hasToJson, isError, kindOf, read } from './kinds.js'
import { type Redaction, redactUrl } from './redact.js'

// These may be inherited, and have fixed places.
const ERROR_KEYS = ['name', 'message', 'stack', 'code', 'cause', 'errors']

/**
 * What to write for an object that is neither plain nor an array: a primitive, a stand-in made of plain objects and
 * arrays, or the object itself if its own properties say it all. The stand-in is shallow; the walk goes on inside it.
 */
export function contentOf(value: object, redaction: Redaction | undefined): unknown {
  if (isError(value)) return errorContent(value)
  if (ArrayBuffer.isView(value)) return bytesSummary(value)
  const kind = kindOf(value)
  if ((kind === 'Map' || kind === 'Set') && hasToJson(value)) return value.toJSON()
  switch (kind) {
    case 'Date':
      return (value as Date).toJSON() ?? 'Invalid Date'
    case 'URL':
      return redactUrl((value as URL).href, redaction)
    case 'RegExp':
      return String(value)
    case 'Set':
      return [...(value as Set<unknown>)]
    case 'Map':
      return mapContent([...(value as Map<unknown, unknown>)], redaction)
    case 'Headers':
    case 'URLSearchParams':
      return grouped(value as Iterable<[string, unknown]>)
    case 'ArrayBuffer':
    case 'SharedArrayBuffer':
      return bytesSummary(value as ArrayBuffer)
    case 'String':
    case 'Number':
    case 'Boolean':
    case 'BigInt':
    case 'Symbol':
      return value.valueOf()
  }
  if (STATE in value) return '[Logger]'
  if (hasMethod(value, 'pipe') && hasMethod(value, 'on')) return streamSummary(value)
  if (hasToJson(value)) return value.toJSON()
  // An object that keeps all its state private would read as `{}`.
  if (kind === 'Promise' || Object.keys(value).length === 0) return ownText(value) ?? `[${className(value)}]`
  return value
}

/** What an object says of itself, if its class has a `toString` of its own. */
export function ownText(value: object): string | undefined {
  return hasMethod(value, 'toString') && value.toString !== Object.prototype.toString ? String(value) : undefined
}

const hasMethod = (value: object, name: string): boolean => typeof Reflect.get(value, name) === 'function'

const bytesSummary = (value: { byteLength: number }): string => `[${className(value)}: ${value.byteLength} bytes]`

function errorContent(error: Error): object {
  const own = Object.getOwnPropertyNames(error).filter((key) => !ERROR_KEYS.includes(key))
  const [name, message, stack, code, cause, errors] = ERROR_KEYS.map((key) => read(error, key))
  const others = own.length > 0 && Object.fromEntries(own.map((key) => [key, read(error, key)]))
  return { name, message, stack, code, ...others, cause, errors }
}

function mapContent(pairs: [unknown, unknown][], redaction: Redaction | undefined): object {
  if (pairs.every(([key]) => typeof key === 'string')) return Object.fromEntries(pairs)
  return pairs.map(([key, value]) => [key, redaction && typeof key === 'string' ? redaction(key, value) : value])
}

/** Pairs as an object, with a list for a key that repeats. */
function grouped(pairs: Iterable<[string, unknown]>): object {
  const groups = new Map<string, unknown[]>()
  for (const [key, value] of pairs) groups.get(key)?.push(value) ?? groups.set(key, [value])
  return Object.fromEntries([...groups].map(([key, values]) => [key, values.length > 1 ? values : values[0]]))
}

/** Streams hold buffers and raw headers, so only what names them is shown; a query may hold a token, and is not. */
function streamSummary(stream: object): string {
  const facts = ['method', 'host', 'path', 'url', 'statusCode', 'remoteAddress', 'remotePort']
    .map((key) => read(stream, key))
    .filter((fact) => fact && (typeof fact === 'string' || typeof fact === 'number'))
    .map((fact) => `${fact}`.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//'))
  return `[${[className(stream), ...new Set(facts)].join(' ')}]`
}
