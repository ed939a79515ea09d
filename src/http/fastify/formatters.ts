// pino's `formatters`, which reshape an object before the serializers and `redact` see it.
import { copyFields, isPlainObject } from '../../core/internal.js'
import { attempt } from '../attempt.js'
import { disarmPromise } from '../guarded.js'
import { errorMessageIn, type Fields, wrapped } from './arguments.js'

/** The functions in a child's `formatters`. */
export interface Formatters {
  /** Reshapes the fields of each call, of this child and of its descendants. */
  log?(fields: Fields): unknown
  /** Reshapes this child's own bindings. */
  bindings?(bindings: Fields): unknown
  /** Is ignored, with a warning: the logger's `format` decides how a level is written. */
  level?(label: string, number: number): unknown
}

export type Formatter = (fields: Fields) => unknown

const PLACEHOLDER = /%[%sdifjoO]/g

/** The arguments of a call after `formatters.log`. As in pino, it is called even if there are no fields. */
export function formatArguments(args: unknown[], formatter: Formatter): unknown[] {
  const startsWithFields = typeof args[0] === 'object' || args[0] === undefined
  const [first, ...rest] = startsWithFields ? args : [undefined, ...args]
  const given = first ? (wrapped(first) ?? first) : {}
  const hasMessage = rest[0] !== undefined || attempt(() => (given as Fields).msg) !== undefined
  // Read first, since the formatter may take the error away.
  const implied = hasMessage ? undefined : errorMessageIn(given)
  const fields = formatted(given, formatter)
  if (implied !== undefined) fields.msg ??= implied
  return [fields, ...formatExtras(rest, formatter)]
}

/** After the fields, pino shows what an object holds only for `%j` and `%o`. lslog keeps the others too, so they are formatted. */
function formatExtras(args: unknown[], formatter: Formatter): unknown[] {
  const [message] = args
  const placeholders = (typeof message === 'string' && message.match(PLACEHOLDER)?.filter((it) => it !== '%%')) || []
  return args.flatMap((value, at) => {
    const placeholder = placeholders[at - 1]
    if (typeof value !== 'object' || value === null || /[joO]/.test(placeholder ?? '')) return [value]
    // As in pino. lslog would show the properties of an instance or an error too.
    if (placeholder && !isPlainObject(value)) return [attempt(() => String(value))]
    const fields = formatted(wrapped(value) ?? value, formatter)
    return placeholder || Object.keys(fields).length > 0 ? [fields] : []
  })
}

/** The fields that the formatter gives. If it throws, none of the object's are written: it may have been hiding one. */
export function formatted(object: object, formatter: Formatter): Fields {
  const fields = attempt(() => {
    const result = formatter(object as Fields)
    if (disarmPromise(result)) throw new Error('a formatter cannot be async')
    return typeof result === 'object' && result !== null ? copyFields(result) : {}
  })
  if (typeof fields === 'string') return { fields }
  return Object.fromEntries(Object.entries(fields as Fields).filter(([, value]) => value !== undefined))
}
