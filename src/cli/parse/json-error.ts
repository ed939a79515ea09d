import type { ErrorData } from '../../core/index.js'
import { isJsonObject } from './json-keys.js'

/** Where the frames of a JavaScript or Java stack begin. */
const FIRST_FRAME = /\n(?: {4}|\t)at /
const HEADING = /^([^:\s][^:\n]*)(?:: (.*))?$/s
/** Go's stacks have no heading, and two lines for each frame: the function, and then its file after a tab. */
const GO_FRAME = /^\S+\n\t.+:\d+/

/** The error that an object stands for. pino and Elastic call its name `type`, and Elastic its stack `stack_trace`. */
export function errorOfObject(value: unknown): ErrorData | undefined {
  if (!isJsonObject(value) || typeof value.message !== 'string') return undefined
  if (typeof value.name === 'string') return value as ErrorData
  const { type, ...details } = value
  if (typeof type !== 'string') return undefined
  if ('stack' in details) return { name: type, ...details } as ErrorData
  const { stack_trace: stack, ...others } = details
  return typeof stack === 'string' ? ({ name: type, ...others, stack } as ErrorData) : undefined
}

/** The error of which only the stack was kept, as by winston and zap. zap has its message apart. */
export function errorOfStack(stack: unknown, separateMessage: unknown): ErrorData | undefined {
  if (typeof stack !== 'string') return undefined
  if (GO_FRAME.test(stack) && !FIRST_FRAME.test(stack)) {
    return { name: 'Error', message: typeof separateMessage === 'string' ? separateMessage : '', stack }
  }
  const heading = stack.slice(0, Math.max(stack.search(FIRST_FRAME), 0))
  const [, name, message = ''] = HEADING.exec(heading) ?? []
  return name === undefined ? undefined : { name, message, stack }
}
