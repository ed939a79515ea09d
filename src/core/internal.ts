// All that the other entry points may use of the core. The package does not export it.

/** @internal Left out of the declarations, which then need no @types/node. */
export { fs, path } from './builtins.js'
export { type Context, contextSeam, type Tap } from './context.js'
export { finishOutputs, flushAndClose } from './deliver.js'
export { emit, isLogging } from './emit.js'
export { LEVEL_CALLS } from './entry/call.js'
export { type EncodedEntry, encode, NEEDS_CALLER, originOf } from './entry/encoded.js'
export { attempt, copyOf, isError, isPlainObject, messageOf } from './entry/kinds.js'
export { escapeJson } from './entry/quote.js'
export { FILTERED, joinRedactions, type Redaction, redactUrl } from './entry/redact.js'
export { TRUNCATED } from './entry/walk.js'
export { Backlog } from './filter/backlog.js'
export { HIDDEN, judge, ownLevels } from './filter/filter.js'
export {
  covers,
  DEFAULT_LEVELS,
  type LevelRules,
  levelsFor,
  namePattern,
  nameSubject,
  parseLevelSetting,
  readLevel,
  readLevelSetting,
} from './filter/level-setting.js'
export { COLORS, ERROR, highest, LABELS, type LevelNumber, levelNumber, NOTICE } from './filter/levels.js'
export { BLOCK_INDENT } from './format/blocks.js'
export { DEFAULT_DISPLAY } from './format/display.js'
export { DIM, escapeLine, escapeLines, paint, stripColor } from './format/escape.js'
export { formatJson, freeKey } from './format/json.js'
export { formatText, INDENT, textBody } from './format/text.js'
export { localTime, pad } from './format/time.js'
export { Logger, log } from './logger.js'
export { levelMethod } from './methods.js'
export { checkKeys, count, flag, mistake, ofType, oneOf } from './mistake.js'
export { nameOf } from './naming.js'
export { LOGGER_OPTIONS, OUTPUT_OPTIONS, readOptions } from './options.js'
export { admits, formattedOutput, output, sendEntry } from './output.js'
export { combine, defaultSettings, type Settings } from './settings.js'
export { STATE, shared } from './shared.js'
export type { State } from './state.js'
export { warn } from './warn.js'
export { claim, claimant, unclaim } from './write/claim.js'
export { sleep, writeAll } from './write/descriptor.js'
export { atExit } from './write/exit.js'
export { logFile } from './write/file.js'
export { flush, prepare } from './write/send.js'
export { codeOf, isClosedPipe } from './write/sink.js'
export { readPath, readTarget } from './write/target.js'
export { environmentWantsColor } from './write/terminal.js'
