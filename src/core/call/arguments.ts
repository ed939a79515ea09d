import { ifPossible } from '../base/if-possible.js'
import { isError, isEvent, isObject } from '../values/kinds.js'
import { readProperty, resultOf } from '../values/read.js'
import type { Walk } from '../values/walk.js'
import { isFields } from './fields.js'
import { describe, fillTemplate, type Rest } from './message.js'

/** A call that is being read. */
export interface Reading extends Rest {
  /** `undefined` if the call has only errors and fields. */
  text: string | undefined
  errors: readonly Error[]
  /** The objects of fields that stand first and last. */
  first: object | undefined
  last: object | undefined
}

/** Sorts the arguments of a call into the text of its message, its errors and its fields. */
export function readArguments(call: Reading, walk: Walk): void {
  let args = typeof call.args[0] === 'string' ? call.args : expand(call.args)
  let { errors } = call
  let firstFields = -1
  let lastFields = -1
  for (let index = 0; index < args.length; index++) {
    const arg = args[index]
    if (!isObject(arg)) continue
    if (isFields(arg)) {
      if (firstFields < 0) firstFields = index
      lastFields = index
      continue
    }
    const error = errorIn(arg)
    if (error && error !== arg) args = args.with(index, error)
    if (error && !isAmong(errors, error)) errors = [...errors, error]
  }
  call.args = args
  call.errors = errors

  while (isAmong(errors, args[call.next])) call.next++
  if (call.next === firstFields) call.first = args[call.next++] as object
  while (isAmong(errors, args[call.next])) call.next++
  const template = call.next < args.length && args[call.next]
  if (typeof template === 'string')
    call.text = ++call.next < args.length ? fillTemplate(template, call, walk) : walk.fitText(template)

  // A wrapper such as `(a, b, c) => log.warn(a, b, c)` passes `undefined` for what it was not given.
  let end = args.length
  while (end > call.next && (args[end - 1] === undefined || isAmong(errors, args[end - 1]))) end--
  if (end > call.next && end - 1 === lastFields) call.last = args[--end] as object
  else if (!call.first && errors.length === 0) end = args.length

  for (let index = call.next; index < end; index++) {
    if (!isAmong(errors, args[index]))
      call.text = (call.text === undefined ? '' : `${call.text} `) + describe(args[index], walk)
  }
}

const isAmong = (errors: readonly unknown[], arg: unknown): boolean => errors.length > 0 && errors.includes(arg)

/** The argument if it is an error, or the error of an event. */
function errorIn(arg: object): Error | undefined {
  if (isError(arg)) return arg
  const error = isEvent(arg) && readProperty(arg, 'error')
  return isError(error) ? error : undefined
}

/** A lone function stands for what it returns, and a tagged template for a template with placeholders. */
function expand(args: readonly unknown[]): readonly unknown[] {
  const [first, ...values] = args
  if (args.length === 1 && ifPossible(() => isLazyMessage(first))) return [resultOf(first as () => unknown)]
  return (isObject(first) && ifPossible(() => fromTaggedTemplate(first as TemplateStringsArray, values))) || args
}

const isLazyMessage = (value: unknown): boolean =>
  typeof value === 'function' && value.length === 0 && !/^class[\s{/]/.test(Function.prototype.toString.call(value))

function fromTaggedTemplate(strings: TemplateStringsArray, values: unknown[]): unknown[] | undefined {
  if (!Array.isArray(strings) || !Array.isArray(strings.raw) || strings.raw.length !== values.length + 1)
    return undefined
  const parts = strings.raw.map((raw, index) => `${strings[index] ?? raw}`)
  return values.length === 0 ? parts : [parts.map((part) => part.replaceAll('%', '%%')).join('%s'), ...values]
}
