import type { ErrorData } from '../../core/index.js'
import type { Data } from './json-dialect.js'

/** pino calls an error's name its type. */
export function errorIn(err: unknown): ErrorData | undefined {
  const value = err as Data | null | undefined
  if (typeof value?.message !== 'string') return undefined
  if (typeof value.name === 'string') return value as ErrorData
  const { type, ...rest } = value
  return typeof type === 'string' && 'stack' in rest ? ({ name: type, ...rest } as ErrorData) : undefined
}

/** winston keeps only the stack of an error. */
export function errorOfStack(stack: unknown): ErrorData | undefined {
  if (typeof stack !== 'string') return undefined
  const framesAt = stack.indexOf('\n    at ')
  const [, name, message = ''] = /^([^:\n]+)(?:: (.*))?$/s.exec(stack.slice(0, Math.max(framesAt, 0))) ?? []
  return name === undefined ? undefined : { name, message, stack }
}
