// The keys under which loggers write the standard parts of an entry.
import { isObject } from '../../core/internal.js'

export type JsonObject = Record<string, unknown>

type Part = 'level' | 'label' | 'time' | 'message' | 'name' | 'tag' | 'pid' | 'caller' | 'error' | 'stack'

/** For each part, the keys that may hold it. The first that has a readable value does, and the others are fields. */
export type KeyTable = Readonly<Record<Part, readonly string[]>>

/** The keys of pino, bunyan, winston, zap, Logstash, Google Cloud and the Elastic Common Schema. */
export const USUAL_KEYS: KeyTable = {
  level: ['level', 'severity', 'log.level'],
  label: [],
  time: ['time', 'timestamp', '@timestamp', 'ts'],
  message: ['msg', 'message'],
  name: ['logger', 'name', 'log.logger', 'logger_name'],
  tag: ['tag'],
  pid: ['pid', 'process.pid'],
  caller: ['caller'],
  error: ['err', 'error'],
  stack: ['stack', 'stack_trace', 'stacktrace', 'error.stack_trace'],
}

/** Whatever `JSON.parse` gives that is an object may be read by key. */
export const isJsonObject = isObject as (value: unknown) => value is JsonObject

/** The value under a key or a path. A dot may be a part of a key, as in `{"log.level":…}`, or lead into an object. */
export function valueAt(holder: unknown, path: string): unknown {
  if (!isJsonObject(holder)) return undefined
  if (Object.hasOwn(holder, path)) return holder[path]
  for (let dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
    const key = path.slice(0, dot)
    const value = Object.hasOwn(holder, key) ? valueAt(holder[key], path.slice(dot + 1)) : undefined
    if (value !== undefined) return value
  }
  return undefined
}
