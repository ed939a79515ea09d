import { NO_FIELDS } from '../call/logger-fields.js'
import { noteRootName } from '../filter/level-hints.js'
import { process } from '../hosts/process.js'
import { loggerLine } from '../messages/lines-to-type.js'
import { ofType } from '../messages/set-up.js'
import { warnIfInvalid, warnOnce } from '../messages/warn.js'
import { isInstance, isObject } from '../values/kinds.js'
import { defaults } from './given.js'
import { type NameSource, nameOf } from './naming.js'
import type { LoggerOptions } from './option-types.js'
import { LOGGER_OPTIONS, readOptions } from './options.js'
import { Settings } from './settings.js'
import { LoggerState } from './state.js'

/** The state for the arguments of `new Logger`: options, a name, or a name and options. */
export function rootState(first: NameSource | undefined, options: LoggerOptions | undefined): LoggerState {
  const state = new LoggerState('', '', NO_FIELDS, new Settings({ defaults: defaults() }))
  // pino takes its stream in this place.
  if ((first as Partial<NodeJS.WriteStream> | undefined)?.writable)
    warnOnce(
      `a stream is taken for the logger's name; write: ${loggerLine(`file: '${first === process.stdout ? 'stdout' : 'stderr'}'`)}`,
    )
  if (isName(first, options)) state.rename(nameOf(first))
  else if (first !== undefined) state.apply(first as LoggerOptions)
  if (options !== undefined && warnIfInvalid(() => ofType('options', options, 'object')))
    state.apply(validPartOf(options))
  noteRootName(state.name)
  return state
}

function isName(first: unknown, options: unknown): boolean {
  if (!isObject(first)) return typeof first === 'string' || typeof first === 'function'
  // Options may be an instance too.
  return isInstance(first) && (options !== undefined || !LOGGER_OPTIONS.some((option) => Object.hasOwn(first, option)))
}

/** An invalid option, rule or output gets a warning, and does not take the valid ones with it. */
function validPartOf(options: LoggerOptions): LoggerOptions {
  const valid: Record<string, unknown> = {}
  for (const [key, value] of Object.entries(options)) {
    const ids = key === 'mask' || key === 'id' ? options.ids : undefined
    const isValid = (part: unknown): boolean => warnIfInvalid(() => readOptions({ ids, [key]: part }, LOGGER_OPTIONS))
    const isList = (key === 'redact' || key === 'outputs') && Array.isArray(value)
    if (isList) valid[key] = value.flat(2).filter((item) => isValid([item]))
    else if (isValid(value)) valid[key] = value
  }
  return valid
}
