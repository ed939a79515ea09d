import type { Caller, ErrorData } from '../../core/index.js'
import { escapeJson, type LevelNumber, levelNumber, TRUNCATED } from '../../core/internal.js'
import { levelFromPino } from '../../layouts/pino-levels.js'
import { asJson, asText, type Content, type Item, readCaller } from './item.js'

type Data = Record<string, unknown>

const MAX_TIME = 8.64e15

/** The entry in a line of lslog's or pino's JSON, if that is what the line is. */
export function parseJsonLine(line: string): Item | undefined {
  try {
    const data: Data = JSON.parse(line)
    const isPino = typeof data.level === 'number' && ('time' in data || 'msg' in data) && !isField('level', data)
    return isPino || typeof data.msg === 'string' ? new JsonItem(data, line, isPino) : undefined
  } catch {
    return line.endsWith(TRUNCATED) ? salvage(line) : undefined
  }
}

/** lslog's own keys come before `msg`. The same key after it is a field, of an entry that has that tag off. */
function isField(key: string, data: Data): boolean {
  for (const other in data) if (other === key || other === 'msg') return other === 'msg'
  return false
}

/** Of a line that was cut for its length, the heading can still be read; the rest becomes the message. */
function salvage(line: string): Item | undefined {
  const at = line.slice(0, 4096).indexOf('"msg":"')
  return at < 0 ? undefined : parseJsonLine(`${line.slice(0, at)}"msg":${JSON.stringify(line.slice(at + 7))}}`)
}

class JsonItem implements Item {
  readonly isEntry = true
  time: number | undefined
  level: LevelNumber | undefined
  label: string | undefined
  name: string | undefined
  tag: string | undefined
  pid: number | undefined
  caller: Caller | undefined
  private readonly ownKeys = ['msg']

  constructor(
    private readonly data: Data,
    private readonly line: string,
    private isPino: boolean,
  ) {
    for (const key in data) {
      if (key === 'msg' && !isPino) break
      if (this.take(key, data[key]) !== undefined) this.ownKeys.push(key)
    }
  }

  /** Reads a key into the heading. Gives `undefined` if it is a field. */
  private take(key: string, value: unknown): unknown {
    const text = typeof value === 'string' ? value : undefined
    switch (key) {
      case 'time': {
        this.isPino ||= typeof value === 'number'
        const time = typeof value === 'number' ? value : Date.parse(text ?? '')
        this.time = Math.abs(time) <= MAX_TIME ? time : undefined
        return this.time
      }
      case 'level':
        this.level = typeof value === 'number' ? levelFromPino(value) : levelNumber(value)
        this.label ??= this.level === undefined ? text : undefined
        return this.level ?? text
      case 'label':
      case 'tag':
        this[key] = text
        return text
      case 'name':
      case 'logger':
        if (this.name !== undefined || (key === 'name' && !this.isPino)) return undefined
        this.name = text
        return text
      case 'pid':
        this.pid = typeof value === 'number' ? value : undefined
        return this.pid
      case 'caller':
        this.caller = readCaller(value)
        return this.caller
      default:
        return undefined
    }
  }

  content(): Content {
    const { msg = '', err } = this.data
    const error = errorIn(err)
    const pairs = Object.entries(this.data).filter(([key]) => !this.ownKeys.includes(key) && !(error && key === 'err'))
    return { message: typeof msg === 'string' ? msg : JSON.stringify(msg), fields: Object.fromEntries(pairs), error }
  }

  text(color: boolean): string {
    return asText(this, color)
  }

  json(): string {
    // Our own lines pass as they are, so that not even a long number changes.
    return this.isPino || this.line.includes('\t') ? asJson(this) : escapeJson(this.line)
  }
}

/** pino calls an error's name its type. */
function errorIn(err: unknown): ErrorData | undefined {
  const value = err as Data | null | undefined
  if (typeof value?.message !== 'string') return undefined
  if (typeof value.name === 'string') return value as ErrorData
  const { type, ...rest } = value
  return typeof type === 'string' && 'stack' in rest ? ({ name: type, ...rest } as ErrorData) : undefined
}
