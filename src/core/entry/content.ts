import { STATE } from '../base/shared.js'
import { className, hasMethod, hasOwnView, hasToJson, isEvent, kindOf, read } from './kinds.js'
import { type Redaction, redactUrl } from './redact.js'

type Data = Record<string, unknown>

/**
 * What to write for an object of a known kind, or with a `toJSON`: a primitive, or a stand-in made of plain objects and
 * arrays. The stand-in is shallow; the walk goes on inside it. Any other object is given back.
 */
export function contentOf(value: object, redaction: Redaction | undefined): unknown {
  if (ArrayBuffer.isView(value)) return bytesSummary(value)
  if (STATE in value) return '[Logger]'
  if (hasMethod(value, 'pipe') && hasMethod(value, 'on')) return messageSummary(value)
  const kind = kindOf(value)
  switch (kind) {
    case 'Date':
      return (value as Date).toJSON() ?? 'Invalid Date'
    case 'URL':
      return redactUrl((value as URL).href, redaction)
    case 'RegExp':
      return String(value)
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
      return hasOwnView(value) ? value : value.valueOf()
  }
  if (hasToJson(value)) return jsonContent(value)
  if (hasMethod(value, 'arrayBuffer') && 'bodyUsed' in value) return messageSummary(value)
  if (kind === 'FormData') return `[FormData: ${[...new Set((value as FormData).keys())].join(', ')}]`
  if (kind === 'Blob' || kind === 'File') return pick(value, 'name', 'type', 'size')
  if (kind === 'AbortSignal') return pick(value, 'aborted', 'reason')
  return isEvent(value)
    ? pick(value, 'type', 'code', 'reason', 'data', 'detail', 'error', ...Object.keys(value))
    : value
}

/** What `toJSON` gives. The `null` of a date that is not valid would hide that. */
export function jsonContent(value: { toJSON(): unknown }): unknown {
  const content = value.toJSON()
  if (content !== null) return content
  const text = ownText(value) ?? ''
  if (/invalid/i.test(text)) return text
  return (value as Data).isValid === false ? `Invalid ${className(value)}` : null
}

/** A `Map` as an object, or as a list of pairs if it has keys that are no strings. */
export function mapContent(map: Map<unknown, unknown>, redaction: Redaction | undefined): object {
  const pairs = [...map]
  if (pairs.every(([key]) => typeof key === 'string')) return Object.fromEntries(pairs)
  return pairs.map(([key, value]) => [key, redaction && typeof key === 'string' ? redaction(key, value) : value])
}

/** What an object says of itself, if its class has a `toString` of its own. */
export function ownText(value: object): string | undefined {
  const text = hasMethod(value, 'toString') && value.toString !== Object.prototype.toString ? String(value) : undefined
  return text === '[object Object]' ? undefined : text
}

const bytesSummary = (value: { byteLength: number }): string => `[${className(value)}: ${value.byteLength} bytes]`

const pick = (value: object, ...keys: string[]): Data =>
  Object.fromEntries(keys.map((key) => [key, read(value, key)]).filter(([, fact]) => fact !== undefined))

/** Pairs as an object, with a list for a key that repeats. */
function grouped(pairs: Iterable<[string, unknown]>): object {
  const groups = new Map<string, unknown[]>()
  for (const [key, value] of pairs) {
    const group = groups.get(key)
    if (group) group.push(value)
    else groups.set(key, [value])
  }
  return Object.fromEntries([...groups].map(([key, values]) => [key, values.length > 1 ? values : values[0]]))
}

/** Streams, requests and responses hold buffers and headers, so only what names them is shown. A query may hold a token. */
function messageSummary(stream: object): string {
  const facts = ['method', 'host', 'path', 'url', 'statusCode', 'status', 'remoteAddress', 'remotePort']
    .map((key) => read(stream, key))
    .filter((fact) => fact && (typeof fact === 'string' || typeof fact === 'number'))
    .map((fact) => `${fact}`.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//'))
  return `[${[className(stream), ...new Set(facts)].join(' ')}]`
}
