// A key such as `name` is the logger's name in one logger's JSON, and a field in another's. This file tells them apart.
import { LABELS } from '../../core/internal.js'
import { type JsonObject, type KeyTable, USUAL_KEYS, valueAt } from './json-keys.js'
import { readLevel } from './json-level.js'
import { readTime } from './json-time.js'

/** lslog writes these keys in this order, and then `msg`. The same key after `msg` is a field. */
const LSLOG_ORDER = ['time', 'level', 'label', 'logger', 'tag', 'pid', 'caller']

const LSLOG_KEYS: KeyTable = {
  level: ['level'],
  label: ['label'],
  time: ['time'],
  message: ['msg'],
  name: ['logger'],
  tag: ['tag'],
  pid: ['pid'],
  caller: ['caller'],
  error: ['err'],
  stack: [],
}

/** lslog's JSON after a tool such as `jq -S`, or that of a logger which sorts its keys. */
const SORTED_KEYS: KeyTable = { ...LSLOG_KEYS, level: USUAL_KEYS.level, time: USUAL_KEYS.time }

/** pino calls the logger `name`, so a `logger` beside that is a field. */
const PINO_KEYS: KeyTable = { ...USUAL_KEYS, name: [...new Set(['name', ...USUAL_KEYS.name])] }

/** winston writes none of these keys itself, so they are the program's fields. */
const WINSTON_KEYS = without(USUAL_KEYS, ['time', 'msg', 'name', 'logger', 'tag', 'pid', 'caller'])

/** winston's record of an uncaught exception or an unhandled rejection. */
export const WINSTON_CRASH_KEYS: KeyTable = { ...WINSTON_KEYS, time: [...WINSTON_KEYS.time, 'date'] }

/** lslog's keys for each choice of tags, made when first needed. Bit N of the number is on for `LSLOG_ORDER[N]`. */
const lslogTables = new Map<number, KeyTable>()
const knownAsLslog = new Set<KeyTable>()

const SIGNS_OF_A_LOG = [...USUAL_KEYS.time, ...USUAL_KEYS.message, ...USUAL_KEYS.pid]

function without(table: KeyTable, fields: readonly string[]): KeyTable {
  const rows = Object.entries(table).map(([part, keys]) => [part, keys.filter((key) => !fields.includes(key))])
  return Object.fromEntries(rows)
}

/** The keys of the logger that wrote the object, or `undefined` if the object is no entry. */
export function keyTableOf(data: JsonObject): KeyTable | undefined {
  const { level, time, msg } = data
  const lslogTable = typeof msg === 'string' && typeof time !== 'number' ? lslogTableOf(data) : undefined
  if (lslogTable) return lslogTable
  if (typeof msg !== 'string' && !hasLevel(data)) return undefined
  if (isWinstonCrash(data)) return WINSTON_CRASH_KEYS

  // winston sorts its keys, which tells its fields `time`, `pid` and `hostname` from pino's own.
  const hasWinstonKeys = typeof level === 'string' && msg === undefined && 'message' in data && 'timestamp' in data
  if (hasWinstonKeys && isSorted(data)) return WINSTON_KEYS
  if (typeof level === 'number' || typeof time === 'number' || ('hostname' in data && 'pid' in data)) return PINO_KEYS
  if ('message' in data && level !== undefined && time === undefined) return WINSTON_KEYS

  const hasOurLevel = level === undefined || (LABELS as readonly unknown[]).includes(level)
  return msg !== undefined && hasOurLevel && isSorted(data) ? SORTED_KEYS : USUAL_KEYS
}

function isWinstonCrash({ exception, rejection, message }: JsonObject): boolean {
  const isFlagged = exception === true || rejection === true
  return isFlagged && typeof message === 'string' && /^(?:uncaughtException|unhandledRejection): /.test(message)
}

export const isLslogTable = (table: KeyTable): boolean => knownAsLslog.has(table)

/** JavaScript lists such keys first, wherever they stood in the line. */
const isIndex = (key: string): boolean => /^\d+$/.test(key)

/** The table of the keys that stand before `msg`, if they are lslog's and in its order. */
function lslogTableOf(data: JsonObject): KeyTable | undefined {
  let present = 0
  let last = -1
  for (const key in data) {
    if (key === 'msg') break
    const position = LSLOG_ORDER.indexOf(key)
    if (position < 0 && isIndex(key)) continue
    if (position <= last || (key === 'level' && typeof data.level !== 'string')) return undefined
    // Sorting moves the time from the first place to one behind `msg`.
    if (last < 0 && position > 0 && readTime(data.time) !== undefined && isSorted(data)) return undefined
    last = position
    present |= 1 << position
  }
  return lslogTables.get(present) ?? addLslogTable(present)
}

function addLslogTable(present: number): KeyTable {
  const absent = LSLOG_ORDER.filter((_, position) => (present & (1 << position)) === 0)
  const table = without(LSLOG_KEYS, absent)
  lslogTables.set(present, table)
  knownAsLslog.add(table)
  return table
}

function isSorted(data: JsonObject): boolean {
  const keys = Object.keys(data).filter((key) => !isIndex(key))
  return keys.every((key, at) => at === 0 || (keys[at - 1] as string) < key)
}

/** Other data has levels too, such as a game's. So an unusual one counts only beside a time, a message or a pid. */
function hasLevel(data: JsonObject): boolean {
  return USUAL_KEYS.level.some((key) => {
    const level = valueAt(data, key)
    if (typeof level !== 'number' && typeof level !== 'string') return false
    return isUsualLevel(level) || SIGNS_OF_A_LOG.some((sign) => sign in data)
  })
}

function isUsualLevel(level: number | string): boolean {
  return typeof level === 'number' ? /^[1-6]0$/.test(`${level}`) : !isIndex(level) && readLevel(level) !== undefined
}
