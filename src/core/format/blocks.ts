// The parts of a text entry that take lines of their own: errors, dumps and call stacks.

import { escapeLine, escapeLines } from '../base/escape.js'
import { escapeJson } from '../base/json.js'
import { JsonEncoder } from '../values/encoders.js'
import { type ErrorData, isErrorData } from '../values/error-data.js'
import { type Data, isObject } from '../values/kinds.js'
import { colorize, DIM } from './color.js'
import { nextKeyText, valueText } from './pair.js'

/** Deeper than the further lines of a message, so that a reader can tell the two apart. */
export const BLOCK_INDENT = '    '
const MAX_INDENT = 20
const RED = '31'
const USUAL_FRAMES = /^ {4}at [ -~]*[!-~](?:\n {4}at [ -~]*[!-~]){0,99}$/

/** An error inside a value, and the keys that lead to it, as in `.job.failure`. */
type Found = [path: string, error: ErrorData]

const MAX_PATH_LENGTH = 200

/** Whether the value is an error, or has one inside it. */
function holdsError(value: unknown): boolean {
  if (!isObject(value)) return false
  if (Array.isArray(value)) return value.some(holdsError)
  for (const key in value) if ((key === 'stack' && isErrorData(value)) || holdsError((value as Data)[key])) return true
  return false
}

/** Replaces each error inside a value with a mark, and adds it to `found`. */
function liftErrors(value: unknown, path: string, found: Found[]): unknown {
  if (value instanceof ErrorLifter) {
    for (const [inner, error] of value.found) found.push([path + inner, error])
    return value
  }
  if (!holdsError(value)) return value
  if (isErrorData(value)) {
    found.push([path, value])
    return '[Error]'
  }
  const inside = (key: string | number, item: unknown): unknown => liftErrors(item, `${path}.${key}`, found)
  if (Array.isArray(value)) return value.map((item, index) => inside(index, item))
  return Object.fromEntries(Object.entries(value as Data).map(([key, item]) => [key, inside(key, item)]))
}

/** Makes the JSON of a field's value as the walk reads it, and lifts the errors out on the way. */
export class ErrorLifter extends JsonEncoder {
  readonly found: Found[] = []
  private count = 0

  override add(key: string, value: unknown): void {
    const index = this.count++
    const isSimple = !isObject(value) || (value instanceof ErrorLifter && value.found.length === 0)
    super.add(key, isSimple ? value : liftErrors(value, `.${this.isList ? index : key}`, this.found))
  }
}

/** Splits a field into the blocks of the errors in it, and the rest, which stays in the line. An error has no rest. */
export function splitErrors(key: string, value: unknown, color: boolean, indent = BLOCK_INDENT) {
  const found: Found[] = []
  const rest = liftErrors(value, '', found)
  let blocks = ''
  for (const [path, error] of found) {
    const place = (key ? key + path : path.slice(1)).slice(-MAX_PATH_LENGTH)
    blocks += errorBlock(error, color, place && `${escapeLine(place)}: `, indent)
  }
  return { rest: isErrorData(value) ? undefined : rest, blocks }
}

/** An error with its stack and properties, then the errors inside it, then its cause. */
export function errorBlock(error: ErrorData, color: boolean, lead = '', indent = BLOCK_INDENT): string {
  const { cause } = error
  const name = textOf(error.name)
  const keys = Object.keys(error)
  const errorClass = name && keys[keys.indexOf('name') + 1] === 'class' ? textOf(error.class) : undefined
  const inner = indent.length < MAX_INDENT ? `${indent}  ` : indent
  const { heading, frames } = splitStack(name, textOf(error.message), textOf(error.stack))
  const shownHeading = escapeLines(errorClass ? withClass(heading, name, errorClass) : heading, inner, false)

  let pairs = ''
  let nested = ''
  for (const key of keys) {
    if (key === 'name' || key === 'message' || key === 'stack' || key === 'cause' || (errorClass && key === 'class'))
      continue
    const value = error[key]
    if (!isObject(value)) {
      if (value !== undefined) pairs += nextKeyText(key) + valueText(value)
      continue
    }
    const { rest, blocks } = splitErrors(key, value, color, inner)
    const isAllBelow =
      rest === undefined || (key === 'errors' && Array.isArray(value) && value.length && value.every(isErrorData))
    if (!isAllBelow) pairs += nextKeyText(key) + valueText(rest)
    nested += blocks
  }
  const properties = pairs && `\n${inner.slice(1)}${pairs}`
  const block = `\n${indent}${lead}${colorize(shownHeading, RED, color)}${stackBlock(frames, color, inner)}${properties}${nested}`

  if (cause === undefined) return block
  if (isErrorData(cause)) return block + errorBlock(cause, color, 'caused by: ', indent)
  const { rest, blocks } = splitErrors('cause', cause, color, inner)
  return `${block}\n${indent}caused by: ${valueText(rest)}${blocks}`
}

export function stackBlock(frames: string, color: boolean, indent = BLOCK_INDENT): string {
  // One pass does for frames as V8 writes them, with four spaces before each.
  const lineStart = `\n${indent.slice(4)}`
  if (!color && USUAL_FRAMES.test(frames)) return lineStart + frames.replace(/\n/g, lineStart)
  const lines = frames === '' ? [] : frames.split('\n')
  return lines.map((frame) => `\n${indent}${colorize(escapeLine(frame.trim()), DIM, color)}`).join('')
}

export function dumpBlock(objects: readonly unknown[], color: boolean): string {
  const dump = (value: unknown): string => {
    const { rest, blocks } = splitErrors('', value, color)
    if (rest === undefined) return blocks
    // Two lists around the value indent it by `BLOCK_INDENT`, with far less memory than a change to each line would take.
    const nested = JSON.stringify([[rest]], null, 2)
    return escapeJson(nested.slice('[\n  ['.length, -'\n  ]\n]'.length)) + blocks
  }
  return objects.map(dump).join('')
}

/** As Node shows it: `HttpError: …` if the class's name holds the error's, or else `QuotaExceeded [Error]: …`. */
const withClass = (heading: string, name: string, errorClass: string): string =>
  heading.replace(name, () => (errorClass.includes(name) ? errorClass : `${errorClass} [${name}]`))

const textOf = (value: unknown): string => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''))

/** A stack starts with the name and message that the error had when it was made, which may have changed since. */
function splitStack(name: string, message: string, stack: string): { heading: string; frames: string } {
  const heading = message ? `${name}: ${message}` : name
  const usualStart = `${heading}\n    at `
  // `startsWith` is slower with joined text.
  if (stack.slice(0, usualStart.length) === usualStart) return { heading, frames: stack.slice(heading.length + 1) }
  const messageAt = message ? stack.indexOf(message, stack.startsWith(name) ? name.length : 0) : 0
  const from = messageAt < 0 ? 0 : messageAt + message.length
  const framesAt = stack.slice(from).search(/^ +at /m)
  const start = framesAt < 0 ? stack : stack.slice(0, from + framesAt).replace(/\n$/, '')
  const frames = framesAt < 0 ? '' : stack.slice(from + framesAt)
  if (start.includes(name) && start.includes(message)) return { heading: start, frames }
  return { heading: heading.includes(start.replace(/^\w*Error:? ?/, '')) ? heading : `${heading}\n${start}`, frames }
}
