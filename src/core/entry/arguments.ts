import { attempt, fieldsOf, isError, isEvent, isFields, primitiveText, read } from './kinds.js'
import { addOwnField } from './layers.js'
import { describe, fillTemplate } from './message.js'
import type { Walk } from './walk.js'

/** What the arguments of a call say. */
export interface Parts {
  message: string
  error: Error | undefined
}

/** Reads the arguments of a log call. The objects that hold its fields are added to `layers`. */
export function readArguments(args: readonly unknown[], layers: object[], walk: Walk): Parts {
  const first = args[0]
  if (typeof first === 'string') {
    // The usual calls need none of the sorting below.
    if (args.length === 1) return { message: walk.text(first), error: undefined }
    const second = args.length === 2 && !first.includes('%') ? args[1] : undefined
    if (isFields(second)) {
      layers.push(fieldsOf(second))
      return { message: walk.text(first), error: undefined }
    }
    if (isError(second) && walk.redaction === undefined) return { message: walk.text(first), error: second }
  }
  const isLazy = args.length === 1 && typeof first === 'function' && read(first, 'length') === 0 && !isClass(first)
  return sortArguments(isLazy ? [attempt(first as () => unknown)] : (untagged(args) ?? args), layers, walk)
}

function sortArguments(given: readonly unknown[], layers: object[], walk: Walk): Parts {
  const args = given.map((arg) => (isEvent(arg) && isError(read(arg, 'error')) ? read(arg, 'error') : arg))
  const errors = [...new Set(args.filter(isError))]
  const pieces: string[] = []
  const skipErrors = (): void => {
    while (isError(args[0])) args.shift()
  }
  skipErrors()
  if (isFields(args[0])) layers.push(fieldsOf(args.shift() as object))
  skipErrors()
  if (typeof args[0] === 'string' && args.length > 1) pieces.push(fillTemplate(args.shift() as string, args, walk))

  const rest = args.filter((arg) => !isError(arg))
  if (isFields(rest.at(-1))) layers.push(fieldsOf(rest.pop() as object))
  for (const arg of rest) pieces.push(describe(arg, walk))

  const [error, ...others] = errors
  for (const [index, other] of others.entries()) addOwnField(layers, `err${index + 2}`, other)
  if (error && pieces.length === 0) pieces.push(describe(read(error, 'message') || read(error, 'name'), walk))
  return { message: errors.reduce((text, quoted) => redactQuoted(text, quoted, walk), pieces.join(' ')), error }
}

/** Where the text quotes an error's message, it gets what the rules that are functions make of that. */
function redactQuoted(text: string, error: Error, { redaction }: Walk): string {
  const message = redaction && read(error, 'message')
  if (typeof message !== 'string' || message === '' || !text.includes(message)) return text
  return text.replaceAll(message, () => primitiveText(redaction?.replace('message', message)))
}

/** The arguments of a tagged template, as a template with placeholders and its values. */
function untagged([strings, ...values]: readonly unknown[]): unknown[] | undefined {
  const raw = typeof strings === 'object' && strings !== null && read(strings, 'raw')
  if (attempt(() => Array.isArray(strings) && Array.isArray(raw) && raw.length === values.length + 1) !== true) return
  const pieces = (strings as unknown[]).map((piece, at) => `${piece ?? (raw as unknown[])[at]}`)
  return values.length === 0 ? pieces : [pieces.map((piece) => piece.replaceAll('%', '%%')).join('%s'), ...values]
}

const isClass = (value: object): boolean => Function.prototype.toString.call(value).startsWith('class')
