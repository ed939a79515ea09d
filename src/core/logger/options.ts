import type { FieldSource } from '../call/draft.js'
import type { Output } from '../call/entry.js'
import { copyFields } from '../call/fields.js'
import { Backlog } from '../filter/backlog.js'
import { liveLevel, liveMask } from '../filter/environment.js'
import { type LevelSetting, readLevelSetting } from '../filter/level-setting.js'
import type { Level } from '../filter/levels.js'
import { type Bits, type Ids, NO_IDS, readIds } from '../filter/mask.js'
import { type DisplaySetting, type Flag, readDisplay } from '../format/display.js'
import type { Format } from '../format/format.js'
import { loggerLine, objectCode } from '../messages/lines-to-type.js'
import { checkKey, count, flag, ofType, oneOf, setUpError, show } from '../messages/options.js'
import { loggerAdvice } from '../messages/other-loggers.js'
import type { Data } from '../values/kinds.js'
import { Redaction, type RedactRule } from '../values/redact.js'
import type { Stream } from '../write/destination.js'
import { createOutput } from './create-output.js'
import { nameOf } from './naming.js'
import { readOutputs, readPlaces } from './read-places.js'
import type { Change } from './settings.js'

/** A path, a `file:` URL, `'stdout'`, `'stderr'`, or the options of `output()`. */
type Target = 'stdout' | 'stderr' | (string & {}) | { readonly href: string } | OutputOptions

/**
 * A stream in `outputs`, or an output in `file`. Its `write` has no signature, since TypeScript types the parameter of
 * `{ write(x) {} }` only if the members of a union agree on it.
 */
// biome-ignore lint/complexity/noBannedTypes: see above
type OtherWriter = { write: Function } | (Omit<Output, 'write'> & { write: Function })

/** One target or a list of them. By itself `false`, `0` or `null` is stdout. In a list, they are left out. */
export type FileSetting =
  | Target
  | Stream
  | OtherWriter
  | false
  | 0
  | null
  | readonly (Target | Stream | OtherWriter | false | 0 | null | undefined)[]

/** How a file is written. */
export interface FileOptions {
  /** `'w'` empties the file given with it, there and then. Default `'a'`. */
  writeMode?: 'a' | 'append' | 'w' | 'write' | undefined
  /** `'multi'` (default) opens the file for each write; `'single'` keeps it open and claims it. */
  fileMode?: 'multi' | 'single' | undefined
  /** `true` (default) writes before the call returns, `'disk'` also waits for the disk, `false` batches. */
  sync?: Flag | 'disk' | undefined
}

/** The options of `output()`. */
export interface OutputOptions extends FileOptions {
  /** For a logger, default 4 (`warning`), which hides `info`; the variable `LS_LEVEL` overrides it. For an output, it narrows the logger's. */
  level?: LevelSetting | undefined
  /** Where entries go: `'app.log'`, `['app.log', 'stdout']`, or `rotating({ … })` of `lslog/outputs`. Default stdout. */
  file?: FileSetting | undefined
  /** Default `'text'`. `lslog/layouts` has `pretty`, `pattern` and more. */
  format?: 'text' | 'json' | Format | undefined
  /** The tags to change. By default `time`, `label` and `name` are on. */
  display?: DisplaySetting | undefined
  /** By default, on for a terminal. */
  color?: Flag | undefined
  /** Ends each entry. Default `'\n'`. */
  eol?: string | undefined
}

/** The options of a logger. One that is `undefined` keeps its default, or in a child its parent's value. */
export interface LoggerOptions extends OutputOptions {
  /** Shown as a tag; children extend it. */
  name?: string | undefined
  /** Only entries whose id shares a bit with it are written. Default all bits. */
  mask?: Bits | undefined
  /** The bits that this logger's entries carry. */
  id?: Bits | undefined
  /** Names for the bits of `mask` and `id`: a list, which gets bits 0, 1, 2 and so on, or names with their bits. */
  ids?: readonly string[] | Readonly<Record<string, number>> | undefined
  /** When `LS_LEVEL`, `LS_MASK` and the file of `LS_WATCH` are read: at every call (default), once now, or never. */
  env?: 'live' | 'once' | 'off' | undefined
  /** `false`: the main output writes nothing, and calls still return their line. */
  print?: Flag | undefined
  /** Shown after the name: a run id, a prefix. */
  tag?: string | number | (() => string | number | undefined) | undefined
  /** Added to every entry. */
  fields?: FieldSource | undefined
  /** The keys whose values are written as `[FILTERED]`. Rules add to those inherited. */
  redact?: RedactRule | readonly RedactRule[] | undefined
  /** Entries at this level or more severe get the call stack. */
  stack?: Level | 'off' | false | undefined
  /** Frames to skip for `proc` and `stack`, for code that wraps the logger. */
  callerDepth?: number | undefined
  /** Keeps that many entries that the level hid, and writes them before the next entry of level 0 to 3. */
  backlog?: number | undefined
  /** More places beside `file`, which is stdout by default. Each has its own level and format: `[{ file: 'errors.log', level: 'error' }]`. */
  outputs?: readonly (Target | Output | OtherWriter | false | undefined)[] | undefined
  /** Told of each failed write. */
  onError?: ((error: Error) => void) | undefined
}

/** Options that have been checked: a change of settings, and the options that are no settings. */
interface CheckedOptions {
  readonly change: Change
  readonly name: string
  readonly fields: FieldSource | undefined
  /** Whether the file in `change` is to be emptied. */
  readonly empty: boolean
}

type Option = keyof LoggerOptions
type KnownIds = Pick<Ids, 'check'>

/** For each option, what checks its value and gives the setting. */
const READERS: { [Key in Option]-?: (value: unknown, ids: KnownIds) => unknown } = {
  name: (value) => nameOf(ofType('name', value, 'string')),
  level: (value) => readLevelSetting(value),
  mask: (value, ids) => ids.check('mask', value),
  id: (value, ids) => ids.check('id', value),
  ids: (_value, ids) => ids,
  env: readEnv,
  file: (value) => readPlaces(value, makeOutput),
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
}

export const LOGGER_OPTIONS = Object.keys(READERS) as Option[]
export const FILE_OPTIONS: readonly Option[] = ['writeMode', 'fileMode', 'sync']
export const OUTPUT_OPTIONS: readonly Option[] = ['level', 'file', ...FILE_OPTIONS, 'format', 'display', 'color', 'eol']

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
    checkKey(key, allowed, adviceFor)
    if (value !== undefined)
      checked[key === 'file' ? 'places' : key] = READERS[key as Option](value, ownIds ?? inheritedIds)
  }
  ownIds?.announce()
  const { name = '', fields, writeMode: empties, ...change } = checked
  return { change, name, fields, empty: empties === true && 'places' in change } as CheckedOptions
}

function readEnv(value: unknown): Change['env'] {
  const mode = oneOf('env', value, ['live', 'once', 'off'])
  if (mode === 'live') return undefined
  return mode === 'once' ? { LS_LEVEL: liveLevel(), LS_MASK: liveMask() } : { LS_LEVEL: undefined, LS_MASK: undefined }
}

/** Checks an output's options and makes it. Its files are not opened yet. */
export function makeOutput(options: object): Required<Output> {
  const { change, empty } = readOptions(options, OUTPUT_OPTIONS)
  return createOutput(change, empty)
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
