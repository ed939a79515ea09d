import { ifPossible } from '../base/if-possible.js'
import { isError, isEvent, isObject } from '../values/kinds.js'
import { readProperty, resultOf } from '../values/read.js'
import type { Walk } from '../values/walk.js'
import { isFields } from './fields.js'
import { describe, fillTemplate } from './message.js'

/** What the arguments of a call say. */
export interface Arguments {
  /** `undefined` if the call has only errors and fields. */
  readonly message: string | undefined
  readonly errors: readonly Error[]
  /** The objects that hold its fields. */
  readonly sources: readonly object[]
}

/** Sorts the arguments of any call into its message, its errors and its fields. */
export function readArguments(given: readonly unknown[], walk: Walk): Arguments {
  const args = expand(given).map((arg) =>
    isEvent(arg) && isError(readProperty(arg, 'error')) ? readProperty(arg, 'error') : arg,
  )
  const errors = [...new Set(args.filter(isError))]
  const sources: object[] = []
  const parts: string[] = []
  const skipErrors = (): void => {
    while (isError(args[0])) args.shift()
  }
  skipErrors()
  if (isFields(args[0])) sources.push(args.shift() as object)
  skipErrors()
  if (typeof args[0] === 'string' && args.length > 1) parts.push(fillTemplate(args.shift() as string, args, walk))

  const rest = args.filter((arg) => !isError(arg))
  // A wrapper such as `(a, b, c) => log.warn(a, b, c)` passes `undefined` for what it was not given.
  const last = rest.findLastIndex((arg) => arg !== undefined)
  if (errors.length > 0 || sources.length > 0 || isFields(rest[last])) rest.length = last + 1
  if (isFields(rest.at(-1))) sources.push(rest.pop() as object)
  for (const arg of rest) parts.push(describe(arg, walk))
  return { message: parts.length > 0 ? parts.join(' ') : undefined, errors, sources }
}

/** A lone function stands for what it returns, and a tagged template for a template with placeholders. */
function expand(args: readonly unknown[]): readonly unknown[] {
  const [first, ...values] = args
  if (args.length === 1 && ifPossible(() => isLazyMessage(first))) return [resultOf(first as () => unknown)]
  return (isObject(first) && ifPossible(() => fromTaggedTemplate(first as TemplateStringsArray, values))) || args
}

const isLazyMessage = (value: unknown): boolean =>
  typeof value === 'function' && value.length === 0 && !Function.prototype.toString.call(value).startsWith('class')

function fromTaggedTemplate(strings: TemplateStringsArray, values: unknown[]): unknown[] | undefined {
  if (!Array.isArray(strings) || !Array.isArray(strings.raw) || strings.raw.length !== values.length + 1)
    return undefined
  const parts = strings.raw.map((raw, index) => `${strings[index] ?? raw}`)
  return values.length === 0 ? parts : [parts.map((part) => part.replaceAll('%', '%%')).join('%s'), ...values]
}
