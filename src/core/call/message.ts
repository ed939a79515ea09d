// Turns a call's text and values into its message.

import { jsonOf } from '../base/json.js'
import { NodeBuffer } from '../hosts/process.js'
import { MAX_ENTRY_BYTES, SMALL_BYTES, TRUNCATED } from '../values/budget.js'
import { headingOf } from '../values/error.js'
import { inspectObject, inspectText } from '../values/inspect.js'
import { isError, isObject, isPlainObject, kindOf } from '../values/kinds.js'
import { primitiveText, resultOf } from '../values/read.js'
import { ownText } from '../values/stand-in.js'
import type { Walk } from '../values/walk.js'

const PLACEHOLDER = /%[sdifjoO%]/g

/**
 * The message of the usual call, whose first `count` arguments are strings and numbers, and whose placeholders are all
 * `%s` or `%d`. It needs no walk. Any other call gives `undefined`.
 */
export function simpleMessage(args: readonly unknown[], count: number): string | undefined {
  const template = args[0]
  if (typeof template !== 'string' || template.length > SMALL_BYTES) return undefined
  if (args.length === 1) return template
  let message = ''
  let from = 0
  for (let index = 1; index <= count; index++) {
    const at = template.indexOf('%', from)
    if (index === count) return at >= 0 ? undefined : message + template.slice(from)
    const value = args[index]
    const letter = template[at + 1]
    const isNumber = typeof value === 'number' && !Object.is(value, -0)
    if (at < 0 || !(isNumber ? letter === 's' || letter === 'd' : typeof value === 'string' && letter === 's')) break
    message += template.slice(from, at) + value
    from = at + 2
  }
  return undefined
}

/** Fills a template's placeholders from `values`, and takes out of that list those that it uses. */
export function fillTemplate(template: string, values: unknown[], walk: Walk): string {
  return describe(template, walk).replace(PLACEHOLDER, (placeholder, at: number) => {
    if (placeholder === '%%') return '%'
    if (values.length === 0) return placeholder
    const [value] = values
    if (!/[dif]/.test(placeholder)) return fill(placeholder, values.shift(), walk)
    if (typeof value === 'string' ? /\S/.test(value) && !Number.isNaN(+value) : typeof value === 'number') {
      const number = Number(values.shift())
      return describe(placeholder === '%i' ? Math.trunc(number) : number, walk)
    }
    // `%d0` in a URL and `100%done` are most likely text, and a last object or error is most likely not meant for here.
    const isText = /^%[df][\da-f]/i.test(template.slice(at, at + 3)) || /\d/.test(template[at - 1] ?? '')
    const isMeant = !isText && values.some((later) => !isPlainObject(later) && !isError(later))
    return isMeant || typeof value === 'bigint' ? fill('%s', values.shift(), walk) : placeholder
  })
}

function fill(placeholder: string, value: unknown, walk: Walk): string {
  if (placeholder === '%s' || isError(value))
    return describe(
      resultOf(() => asText(value, walk)),
      walk,
    )
  if (placeholder === '%j') return describe(asJson(value, walk), walk)
  return typeof value === 'string' ? inspectText(describe(value, walk)) : describe(value, walk)
}

/** What `%s` shows: an error's heading, a Buffer's text, or an object's own `toString` unless that could get past a rule. */
function asText(value: unknown, { redaction }: Walk): unknown {
  if (!isObject(value)) return value
  if (isError(value)) return headingOf(value.name, `${value.message}`, redaction, value)
  if (NodeBuffer?.isBuffer(value)) return value.toString('utf8', 0, MAX_ENTRY_BYTES)
  return (kindOf(value) === 'Object' && redaction === undefined && ownText(value)) || value
}

/** Any value as a part of the message, within the budget. */
export function describe(value: unknown, walk: Walk): string {
  if (!isObject(value)) return walk.copyItem(primitiveText(value)) as string
  return walk.budget.startItem() ? describe(inspectObject(value, walk) ?? asJson(value, walk), walk) : TRUNCATED
}

function asJson(value: unknown, walk: Walk): string {
  return walk.budget.lend(Infinity, () => {
    const data = walk.copyItem(value)
    return data === undefined ? 'undefined' : jsonOf(data)
  })
}

const MAX_QUOTES_REPLACED = 32

/** Where the message quotes an error's message that a rule has changed, it gets the changed one. */
export function redactQuotedErrors(message: string, walk: Walk | undefined): string {
  if (walk?.filteredMessages === undefined) return message
  let result = message
  for (const [quoted, filtered] of [...walk.filteredMessages].slice(0, MAX_QUOTES_REPLACED)) {
    // A very short one would be found inside other words.
    const pattern = quoted.length > 3 ? quoted : new RegExp(`(?<!\\w)${quoted.replace(/[^\w]/g, '\\$&')}(?!\\w)`, 'g')
    if (quoted !== '') result = result.replaceAll(pattern, () => describe(filtered, walk))
  }
  return result
}
