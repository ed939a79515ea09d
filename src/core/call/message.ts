// Turns a call's text and values into its message.

import { NodeBuffer } from '../hosts/process.js'
import { MAX_ENTRY_BYTES, TRUNCATED } from '../values/budget.js'
import { JsonEncoder, jsonOf } from '../values/encoders.js'
import { errorText } from '../values/error.js'
import { inspectObject, inspectText } from '../values/inspect.js'
import { isError, isObject, isPlainObject, kindOf, ownText } from '../values/kinds.js'
import { primitiveText, resultOf } from '../values/read.js'
import type { Walk } from '../values/walk.js'

/** A call's arguments, and the index of the next one that has not been used. */
export interface Rest {
  args: readonly unknown[]
  next: number
}

/** Fills a template's placeholders from the rest of the arguments, and moves past those that it uses. */
export function fillTemplate(given: string, rest: Rest, walk: Walk): string {
  const template = walk.fitText(given)
  let message = ''
  let from = 0
  for (let at = template.indexOf('%'); at >= 0; at = template.indexOf('%', at + 1)) {
    const isPercent = template[at + 1] === '%'
    const text = isPercent ? '%' : placeholderText(template, at, rest, walk)
    if (text === undefined) continue
    if (!isPercent) rest.next++
    message += template.slice(from, at) + text
    from = ++at + 1
  }
  return from === 0 ? template : message + template.slice(from)
}

/** As in `caf%c3%a9`. */
const ENCODED_LETTER = /^%c[\da-f]%[89ab]/i

/** CSS for a browser's console, such as `color: green`, or the empty text that ends a style. Node drops it too. */
const isStyle = (value: unknown): boolean => typeof value === 'string' && /^\s*($|[a-z-]+\s*:(?!\/))/.test(value)

/** What takes the place of the `%` there and its letter, or `undefined` if they are text. */
function placeholderText(template: string, at: number, { args, next }: Rest, walk: Walk): string | undefined {
  if (next === args.length) return undefined
  const letter = template[at + 1]
  const value = args[next]
  if (letter === 's' || letter === 'j' || letter === 'o' || letter === 'O') return fill(letter, value, walk)
  if (letter === 'c') return isStyle(value) && !ENCODED_LETTER.test(template.slice(at, at + 6)) ? '' : undefined
  if (letter !== 'd' && letter !== 'i' && letter !== 'f') return undefined
  if (typeof value === 'string' ? /\S/.test(value) && !Number.isNaN(+value) : typeof value === 'number')
    return describe(letter === 'i' ? Math.trunc(Number(value)) : Number(value), walk)
  // `%d0` in a URL and `100%done` are most likely text, and a last object or error is most likely not meant for here.
  const isText = /^%[df][\da-f]/i.test(template.slice(at, at + 3)) || /\d/.test(template[at - 1] ?? '')
  const isMeant = !isText && args.slice(next).some((later) => !isPlainObject(later) && !isError(later))
  return isMeant || typeof value === 'bigint' ? fill('s', value, walk) : undefined
}

function fill(letter: string, value: unknown, walk: Walk): string {
  if (letter === 's' || isError(value))
    return describe(isObject(value) ? resultOf(() => asText(value, walk)) : value, walk)
  if (letter === 'j') return walk.fitText(asJson(value, walk))
  return typeof value === 'string' ? inspectText(walk.fitText(value)) : describe(value, walk)
}

/** What `%s` shows: an error's text, a Buffer's text, or an object's own `toString` unless that could get past a rule. */
function asText(value: object, { redaction }: Walk): unknown {
  if (isError(value)) return errorText(value, redaction)
  if (NodeBuffer?.isBuffer(value)) return value.toString('utf8', 0, MAX_ENTRY_BYTES)
  return (kindOf(value) === 'Object' && redaction === undefined && ownText(value)) || value
}

/** Any value as a part of the message, within the budget. */
export function describe(value: unknown, walk: Walk): string {
  if (!isObject(value)) return walk.fitText(primitiveText(value))
  return walk.budget.startItem() ? walk.fitText(inspectObject(value, walk) ?? asJson(value, walk)) : TRUNCATED
}

function asJson(value: unknown, walk: Walk): string {
  return walk.budget.lend(Infinity, () => {
    const data = walk.item(value, JsonEncoder)
    return data === undefined ? 'undefined' : jsonOf(data)
  })
}

const MAX_QUOTES_REPLACED = 32

/** Where the message quotes an error's message that a rule has changed, it gets the changed one. */
export function redactQuotedErrors(message: string, walk: Walk): string {
  if (walk.filteredMessages === undefined) return message
  let result = message
  for (const [quoted, filtered] of [...walk.filteredMessages].slice(0, MAX_QUOTES_REPLACED)) {
    // A very short one would be found inside other words.
    const pattern = quoted.length > 3 ? quoted : new RegExp(`(?<!\\w)${quoted.replace(/[^\w]/g, '\\$&')}(?!\\w)`, 'g')
    if (quoted !== '') result = result.replaceAll(pattern, () => describe(filtered, walk))
  }
  return result
}
