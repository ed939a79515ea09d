import { jsonOf } from '../base/json.js'
import { util } from '../base/runtime.js'
import { ownText } from './content.js'
import { attempt, fieldsOf, isError, isPlainObject, kindOf, read } from './kinds.js'
import { addOwnField } from './layers.js'
import { primitiveText, type Walk } from './walk.js'

/** What the arguments of a call say. */
export interface Parts {
  message: string
  error: Error | undefined
}

const PLACEHOLDER = /%[sdifjoO%]/g
const INSPECT = { depth: null, compact: true, breakLength: Infinity, maxArrayLength: null, maxStringLength: null }
// Longer values stay JSON: `inspect` would take seconds over the largest.
const MAX_INSPECTED = 64 * 1024

/** Reads the arguments of a log call. The objects that hold its fields are added to `layers`. */
export function readArguments(args: readonly unknown[], layers: object[], walk: Walk): Parts {
  const first = args[0]
  if (typeof first === 'string') {
    // The usual calls need none of the sorting below.
    if (args.length === 1) return { message: walk.text(first), error: undefined }
    const second = args.length === 2 && !first.includes('%') ? args[1] : undefined
    if (isPlainObject(second)) {
      layers.push(fieldsOf(second))
      return { message: walk.text(first), error: undefined }
    }
    if (isError(second)) return { message: walk.text(first), error: second }
  }
  const isLazy = args.length === 1 && typeof first === 'function' && read(first, 'length') === 0 && !isClass(first)
  return sortArguments(isLazy ? [attempt(first as () => unknown)] : args, layers, walk)
}

function sortArguments(args: readonly unknown[], layers: object[], walk: Walk): Parts {
  const errors = [...new Set(args.filter(isError))]
  const pieces: string[] = []
  let next = args.findIndex((arg) => !isError(arg))
  if (next < 0) next = args.length
  if (isPlainObject(args[next])) layers.push(fieldsOf(args[next++] as object))
  while (isError(args[next])) next++

  const template = args[next]
  if (typeof template === 'string' && next + 1 < args.length) {
    next++
    const filled = walk.text(template).replace(PLACEHOLDER, (placeholder) => {
      if (placeholder === '%%') return '%'
      const text = next < args.length ? fill(placeholder, args[next], walk) : undefined
      if (text !== undefined) next++
      return text ?? placeholder
    })
    pieces.push(filled)
  }

  const rest = args.slice(next).filter((arg) => !isError(arg))
  if (isPlainObject(rest.at(-1))) layers.push(fieldsOf(rest.pop() as object))
  for (const arg of rest) pieces.push(describe(arg, walk))

  const [error, ...others] = errors
  for (const [index, other] of others.entries()) addOwnField(layers, `err${index + 2}`, other)
  if (error && pieces.length === 0) pieces.push(describe(read(error, 'message') || read(error, 'name'), walk))
  return { message: pieces.join(' '), error }
}

/** The text for a placeholder, or `undefined` if it does not take that value. */
function fill(placeholder: string, value: unknown, walk: Walk): string | undefined {
  if (placeholder === '%d' || placeholder === '%i' || placeholder === '%f') {
    if (typeof value === 'bigint') return describe(value, walk)
    const isNumeric = typeof value === 'string' ? /\S/.test(value) && !Number.isNaN(+value) : typeof value === 'number'
    return isNumeric ? describe(placeholder === '%i' ? Math.trunc(Number(value)) : Number(value), walk) : undefined
  }
  if (placeholder === '%s' || isError(value)) return describe(asText(value, walk), walk)
  if (placeholder === '%j')
    return asPartOfMessage(value, walk, (data) => (data === undefined ? 'undefined' : jsonOf(data)))
  return typeof value === 'string' ? util().inspect(walk.text(value), INSPECT) : describe(value, walk)
}

/** What `%s` shows: an error's heading, or an object's own `toString` unless that could get past redaction. */
function asText(value: unknown, walk: Walk): unknown {
  if (typeof value !== 'object' || value === null) return value
  return attempt(() => {
    if (isPlainObject(value) && !Object.hasOwn(value, 'toString')) return value
    if (isError(value)) return `${value.name}: ${value.message}`
    const isInstance = kindOf(value) === 'Object' && walk.redaction === undefined
    return (isInstance && ownText(value)) || value
  })
}

/** A value as part of a message, much as `console.log` shows it, but after the walk. */
export function describe(value: unknown, walk: Walk): string {
  if (typeof value !== 'object' || value === null) return walk.text(primitiveText(value))
  return asPartOfMessage(value, walk, (data, bytes) => {
    if (typeof data === 'string') return data
    return bytes > MAX_INSPECTED ? jsonOf(data) : util().inspect(data, INSPECT)
  })
}

/** A value's data as text. It is the text that takes room in the entry. */
function asPartOfMessage(value: unknown, walk: Walk, show: (data: unknown, bytes: number) => string): string {
  const { room } = walk
  if (!room.admitsMore()) return walk.text('')
  const { left } = room
  const text = show(walk.item(value), left - room.left)
  room.left = left
  return walk.text(text)
}

const isClass = (value: object): boolean => Function.prototype.toString.call(value).startsWith('class')
