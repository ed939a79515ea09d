// Checks the options of a logger or an output.
import { copyFields } from '../call/fields.js'
import type { FieldSource } from '../call/logger-fields.js'
import { liveLevel, liveMask } from '../filter/environment.js'
import { readLevelSetting } from '../filter/level-setting.js'
import { type Ids, NO_IDS, readIds } from '../filter/mask.js'
import { readDisplay } from '../format/display.js'
import { loggerLine, objectCode } from '../messages/lines-to-type.js'
import { loggerAdvice } from '../messages/other-loggers.js'
import { checkKey, count, flag, type OptionError, ofType, oneOf, setUpError, show } from '../messages/set-up.js'
import type { Data } from '../values/kinds.js'
import { Redaction, type RedactRule } from '../values/redact.js'
import { Failures } from '../write/failure.js'
import { Backlog } from './backlog.js'
import { type ClosableOutput, createOutput } from './create-output.js'
import type { Change } from './given.js'
import { nameOf } from './naming.js'
import type { LoggerOptions, OutputOptions } from './option-types.js'
import { readFile, readOutputs } from './read-outputs.js'

/** Options that have been checked: a change of settings, and the options that are no settings. */
interface CheckedOptions {
  readonly change: Change
  readonly name: string
  readonly fields: FieldSource | undefined
  /** Whether the files in `change` are to be truncated. */
  readonly truncates: boolean
}

type Option = keyof LoggerOptions | keyof OutputOptions
type KnownIds = Pick<Ids, 'check'>

/** For each option, what checks its value and gives the setting. */
const READERS: { [Key in Option]-?: (value: unknown, ids: KnownIds) => unknown } = {
  name: (value) => nameOf(ofType('name', value, 'string')),
  level: (value) => readLevelSetting(value),
  mask: (value, ids) => ids.check('mask', value),
  id: (value, ids) => ids.check('id', value),
  ids: (_value, ids) => ids,
  env: readEnv,
  file: (value) => readFile(value, makeOutput),
  writeMode: (value) => oneOf('writeMode', value, ['a', 'append', 'w', 'write']).startsWith('w'),
  fileMode: (value) => oneOf('fileMode', value, ['multi', 'single']),
  sync: (value) => (value === 'disk' ? value : flag('sync', value, `true, false or 'disk'`)),
  print: (value) => flag('print', value),
  display: readDisplay,
  tag: (value) => (typeof value === 'number' ? `${value}` : ofType('tag', value, 'string', 'function')),
  fields: (value) =>
    typeof value === 'function' ? value : copyFields(ofType('fields', value as object, 'object', 'function')),
  format: readFormat,
  color: (value) => flag('color', value),
  eol: (value) => ofType('eol', value, 'string'),
  redact: readRedaction,
  stack: (value) => (value === false ? undefined : readLevelSetting(value, 'stack level')),
  callerDepth: (value) => count('callerDepth', value),
  backlog: (value) => (count('backlog', value) > 0 ? new Backlog(value as number) : undefined),
  outputs: (value) => readOutputs(value, makeOutput),
  onError: (value) => ofType('onError', value, 'function'),
  always: (value) => readLevelSetting(value, 'always'),
}

export const LOGGER_OPTIONS = Object.keys(READERS).filter((option) => option !== 'always') as Option[]
export const FILE_OPTIONS: readonly Option[] = ['writeMode', 'fileMode', 'sync']
export const OUTPUT_OPTIONS: readonly Option[] = [
  'level',
  'always',
  'file',
  ...FILE_OPTIONS,
  'format',
  'display',
  'color',
  'eol',
]

/** Checks every option, and changes nothing: an invalid one must leave the logger and its files as they were. */
export function readOptions(
  options: object,
  allowed: readonly Option[],
  inheritedIds: KnownIds = NO_IDS,
): CheckedOptions {
  const { ids: givenIds } = ofType('options', options, 'object') as LoggerOptions
  const ownIds = givenIds === undefined ? undefined : readIds(givenIds)
  const checked: Record<string, unknown> = {}
  const adviceFor = (key: string, near: string | undefined): unknown =>
    allowed.includes('outputs') &&
    (loggerAdvice(key) ?? (near && `write: new Logger(${objectCode({ [near]: (options as Data)[key] })})`))
  for (const [key, value] of Object.entries(options)) {
    try {
      checkKey(key, allowed, adviceFor)
      if (value !== undefined) checked[key] = READERS[key as Option](value, ownIds ?? inheritedIds)
    } catch (thrown) {
      if (Object.hasOwn(Object(thrown), 'problem')) (thrown as OptionError).option = key
      throw thrown
    }
  }
  ownIds?.announce()
  if (checked.file) checked.failures = new Failures()
  const { name = '', fields, writeMode, ...change } = checked
  return { change, name, fields, truncates: writeMode === true && 'file' in change } as CheckedOptions
}

function readEnv(value: unknown): Change['env'] {
  const mode = oneOf('env', value, ['live', 'once', 'off'])
  if (mode === 'live') return undefined
  return mode === 'once' ? { LS_LEVEL: liveLevel(), LS_MASK: liveMask() } : { LS_LEVEL: undefined, LS_MASK: undefined }
}

/** Checks an output's options and makes it. Its files are not opened yet. */
export function makeOutput(options: object): ClosableOutput {
  const { change, truncates } = readOptions(options, OUTPUT_OPTIONS)
  return createOutput(change, truncates)
}

function readFormat(format: unknown): unknown {
  if (typeof format === 'function') return format
  const text = typeof format === 'string' ? format : ''
  const layout = text.includes('%') ? `pattern(${show(text)})` : /^(pretty|tabs|block|pinoJson)$/.test(text) && text
  if (layout) throw setUpError(`invalid format ${show(text)}; write: ${loggerLine(`format: ${layout}`, 'layouts')}`)
  return oneOf('format', format, ['text', 'json'], ' or a function, as lslog/layouts has')
}

function readRedaction(rules: unknown): Redaction {
  const redact = (rules as { paths?: unknown } | null)?.paths
  if (redact) throw setUpError(`invalid redact ${show(rules)}; write: new Logger(${objectCode({ redact })})`)
  return new Redaction([rules as RedactRule].flat())
}
