import { LABELS, type Level, type LevelNumber, levelNumber, NOTICE } from '../filter/levels.js'
import type { Bits, Ids } from '../filter/mask.js'
import { copyOf, isPlainObject } from './kinds.js'
import type { Origin } from './origin.js'

/** What a method says about its entry, apart from the arguments. */
export interface Call extends Origin {
  readonly level: LevelNumber
  readonly label: string
  readonly id?: number | undefined
  /** Values to dump under the message. */
  readonly objects?: readonly unknown[] | undefined
  /** Fields that were not passed as an argument. */
  readonly fields?: object
  /** What a timer has measured. */
  readonly timed?: { readonly subject: string; readonly ms: number }
  /** Whether a final newline of the message is dropped. */
  readonly chomp?: boolean
}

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

export const LEVEL_CALLS: readonly Call[] = LABELS.map((label, level) => ({ level: level as LevelNumber, label }))
export const WRITE_CALL: Call = { level: NOTICE, label: 'notice', levelless: true, chomp: true }

/** A logger's own names for bits and for levels. */
export interface Vocabulary {
  readonly ids: Ids
  readonly labels: ReadonlyMap<unknown, Call> | undefined
}

const callFor = (level: unknown, labels: Vocabulary['labels']): Call | undefined =>
  labels?.get(level) ?? LEVEL_CALLS[levelNumber(level) ?? -1]
const textOr = (value: unknown, fallback: string): string => (typeof value === 'string' && value) || fallback

/** The arguments of `write(…)`, for which a lone chunk of bytes is text, as it is for a stream. */
export function readWriteCall(args: readonly unknown[]): readonly unknown[] {
  const [chunk] = args
  return args.length === 1 && ArrayBuffer.isView(chunk) ? [() => new TextDecoder().decode(chunk as Uint8Array)] : args
}

/** Tells which form of `log(…)` the arguments are. */
export function readLogCall(args: readonly unknown[], { ids, labels }: Vocabulary): [Call, readonly unknown[]] {
  if (args.length > 1 && callFor(args[0], labels)) return [callFor(args[0], labels) as Call, args.slice(1)]
  const fields = args.length === 1 && isPlainObject(args[0]) ? copyOf(args[0]) : {}
  if (typeof fields.message !== 'string') return [WRITE_CALL, args]

  /** Takes a key out of the fields if its value is valid. */
  const take = <T>(key: string, isValid: (value: unknown) => boolean): T | undefined => {
    const value = fields[key]
    if (value !== undefined && !isValid(value)) return undefined
    delete fields[key]
    return value as T
  }
  const message = take('message', () => true)
  const call =
    callFor(
      take('level', (level) => !!callFor(level, labels)),
      labels,
    ) ?? WRITE_CALL
  const label = take<string>('label', (value) => typeof value === 'string' && value.length <= 256) || call.label
  const id = ids.idIn(take('id', (value) => ids.idIn(value) !== undefined))
  const objects = take<unknown[]>('objects', () => true)
  return [{ ...call, label, id, objects, fields, ...(objects !== undefined && { dumpEnd: '' }) }, [message]]
}

export function readDumpCall(value: unknown, options: unknown, { labels }: Vocabulary): [Call, readonly unknown[]] {
  const { name, level, label, begin, end } = typeof options === 'string' ? { name: options } : copyOf(Object(options))
  const line = (text: unknown, fallback: string): string => `${textOr(text, fallback)} ${textOr(name, '')}`.trimEnd()
  const call = callFor(level, labels) ?? WRITE_CALL
  return [
    {
      ...call,
      label: textOr(label, call.label),
      objects: [value === undefined ? 'undefined' : value],
      dumpEnd: line(end, 'END DUMP'),
    },
    [line(begin, 'BEGIN DUMP')],
  ]
}
