// The options of a logger and of an output, as a program writes them.
import type { Output } from '../call/entry.js'
import type { FieldSource } from '../call/logger-fields.js'
import type { LevelSetting } from '../filter/level-setting.js'
import type { Level } from '../filter/levels.js'
import type { Bits } from '../filter/mask.js'
import type { DisplaySetting, Flag } from '../format/display.js'
import type { Format } from '../format/style.js'
import type { RedactRule } from '../values/redact.js'
import type { Stream } from '../write/destination.js'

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

/** The options that a logger and an output have in common. */
interface CommonOptions extends FileOptions {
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

/** The options of `output()`. */
export interface OutputOptions extends CommonOptions {
  /** The entries that it gets whatever the logger's level, `LS_LEVEL` or `LS_WATCH` say, such as `'debug'`. */
  always?: LevelSetting | undefined
}

/** The options of a logger. One that is `undefined` keeps its default, or in a child its parent's value. */
export interface LoggerOptions extends CommonOptions {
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
  /** More outputs beside `file`, which is stdout by default. Each has its own level and format: `[{ file: 'errors.log', level: 'error' }]`. */
  outputs?: readonly (Target | Output | OtherWriter | false | undefined)[] | undefined
  /** Told of each failed write. */
  onError?: ((error: Error) => void) | undefined
}
