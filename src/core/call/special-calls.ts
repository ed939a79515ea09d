// `log`, `write` and `dump` take more than a level's method does.

import { type Level, levelNumber } from '../filter/levels.js'
import { type Bits, type Ids, warnIfZero } from '../filter/mask.js'
import { util } from '../hosts/process.js'
import { isPlainObject } from '../values/kinds.js'
import { type Call, LEVEL_CALLS, WRITE_CALL } from './call.js'
import { copyFields } from './fields.js'

/** The argument of `log({ message })`. Other keys are fields. */
export interface Message {
  message: string
  level?: Level | undefined
  /** Printed in place of the level's name. */
  label?: string | undefined
  id?: Bits | undefined
  /** Dumped under the message. */
  objects?: readonly unknown[] | undefined
  [field: string]: unknown
}

/** The options of `dump`. */
export interface DumpOptions {
  /** Shown on the begin and end lines. */
  name?: string | undefined
  level?: Level | undefined
  label?: string | undefined
  /** The text before the name on the first line. */
  begin?: string | undefined
  /** The text before the name on the last line. */
  end?: string | undefined
}

/** A logger's own names for bits and for levels. */
export interface CallOptions {
  readonly ids: Ids
  readonly labels: ReadonlyMap<unknown, Call> | undefined
}

type CallAndArguments = [call: Call, args: readonly unknown[]]

const callFor = (level: unknown, { labels }: CallOptions): Call | undefined =>
  labels?.get(level) ?? LEVEL_CALLS[levelNumber(level) ?? -1]
const textOr = (value: unknown, fallback: string): string => (typeof value === 'string' && value) || fallback

/** For `write(…)`, a lone chunk of bytes is text, as it is for a stream. */
export function readWriteCall(args: readonly unknown[]): CallAndArguments {
  const [chunk] = args
  const isBytes = args.length === 1 && ArrayBuffer.isView(chunk)
  return [WRITE_CALL, isBytes ? [() => new (util().TextDecoder)().decode(chunk as Uint8Array)] : args]
}

/** Tells which form of `log(…)` the arguments are. */
export function readLogCall(args: readonly unknown[], settings: CallOptions): CallAndArguments {
  const callOfLevel = args.length > 1 && callFor(args[0], settings)
  if (callOfLevel) return [callOfLevel, args.slice(1)]
  const { message, objects, ...fields } = args.length === 1 && isPlainObject(args[0]) ? copyFields(args[0]) : {}
  if (typeof message !== 'string') return [WRITE_CALL, args]

  const call = callFor(fields.level, settings)
  const label = typeof fields.label === 'string' && fields.label.length <= 256 ? fields.label : undefined
  const id = settings.ids.idIn(fields.id)
  warnIfZero(id)
  // A value that is not valid for its key stays a field.
  for (const [key, value] of Object.entries({ level: call, label, id })) {
    if (value !== undefined || fields[key] === undefined) delete fields[key]
  }
  const base = call ?? WRITE_CALL
  const dumpEnd = objects === undefined ? undefined : ''
  const details = { ...base.details, id, objects: objects as unknown[], fields, dumpEnd }
  return [{ level: base.level, label: label || base.label, details }, [message]]
}

export function readDumpCall(value: unknown, options: unknown, settings: CallOptions): CallAndArguments {
  const { name, level, label, begin, end } =
    typeof options === 'string' ? { name: options } : copyFields(Object(options))
  const line = (text: unknown, fallback: string): string => `${textOr(text, fallback)} ${textOr(name, '')}`.trimEnd()
  const call = callFor(level, settings) ?? WRITE_CALL
  const details = {
    ...call.details,
    objects: [value === undefined ? 'undefined' : value],
    dumpEnd: line(end, 'END DUMP'),
  }
  return [{ level: call.level, label: textOr(label, call.label), details }, [line(begin, 'BEGIN DUMP')]]
}
