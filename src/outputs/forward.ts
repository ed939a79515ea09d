import type { Entry, ErrorData, Output } from '../core/index.js'
import { invalidOption, isErrorData, LABELS, lineOf, writeOfEntries } from '../core/internal.js'
import { splitErrorType } from '../shared/error-type.js'
import { mergeFields } from '../shared/merge-fields.js'
import { PINO_NAMES } from '../shared/pino-levels.js'
import { readAlways } from './always-option.js'

type Method = (...args: never[]) => unknown
type Details = Record<string, unknown>

/** `console`, or a logger with the usual methods. */
export interface ForwardTarget {
  fatal?: Method
  error: Method
  warn: Method
  info: Method
  debug: Method
}

const NAME_ONLY = { display: { time: false, label: false } }

/** Hands entries to `console` or to another library's logger, at the nearest of its levels. */
export function forward(target: ForwardTarget, options?: Pick<Output, 'always'>): Output {
  if (!(['error', 'warn', 'info', 'debug'] as const).every((name) => typeof target?.[name] === 'function')) {
    throw invalidOption('target', target, 'console, or a logger with the methods error, warn, info and debug')
  }
  const argumentsFor = conventionOf(target)
  const write = (entry: Entry): void => {
    Reflect.apply(target[PINO_NAMES[entry.level]] ?? target.error, target, argumentsFor(entry))
  }
  return { write: writeOfEntries(readAlways(options), write) }
}

/** Libraries disagree on where fields go. One that is not known to take them gets them as text. */
function conventionOf(target: object): (entry: Entry) => unknown[] {
  const isWinston = 'transports' in target
  if (isWinston) return (entry) => [details(entry, { message: entry.message }, ['level'])]
  const isLikePino = 'child' in target
  if (isLikePino) return pinoArguments
  return (entry) => [lineOf(entry, NAME_ONLY)]
}

function details({ level, label, name, tag, error, fields }: Entry, own: object, reserved: string[]): Details {
  const custom = label === LABELS[level] ? undefined : label
  return mergeFields({ ...own, label: custom, logger: name, tag, err: error && { ...error } }, fields, reserved)
}

function pinoArguments(entry: Entry): unknown[] {
  const fields = details(entry, {}, ['level', 'time', 'msg', 'pid', 'hostname', 'name'])
  const err = entry.error ?? (isErrorData(fields.err) ? fields.err : undefined)
  if (err) fields.err = withConstructor(err)
  return [fields, entry.message]
}

/** pino takes an error's type from the name of its constructor, which in an entry is `Object`. */
function withConstructor(error: ErrorData): object {
  const namedClass = Object.defineProperty(class {}, 'name', { value: splitErrorType(error).type })
  const properties = Object.entries(error).map(([key, value]) => [key, withConstructors(value)])
  return Object.setPrototypeOf(Object.fromEntries(properties), namedClass.prototype)
}

/** pino also looks for errors among an error's properties, and in a list such as `errors`. */
function withConstructors(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withConstructors)
  return isErrorData(value) ? withConstructor(value) : value
}
