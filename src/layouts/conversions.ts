import type { Entry } from '../core/index.js'
import { bodyOf, clock, escapeLine, invalidOption, localTime } from '../core/internal.js'
import { changedEntry } from '../shared/changed-entry.js'
import { PINO_NAMES } from '../shared/pino-levels.js'
import { datePattern } from './date-pattern.js'
import { nameShortener } from './short-name.js'
import { LOCAL_ZONE, zoneNamed } from './time-zone.js'

export type Renderer = (entry: Entry, color: boolean) => string

export interface Conversion {
  /** Its long names in log4j and logback. */
  readonly names?: readonly string[]
  /** For each pair of braces that may follow it, whether the text in them is meant for it. Other braces are literal. */
  readonly takes?: readonly ((text: string) => unknown)[]
  readonly needsCaller?: true
  /** What stands for it in a sample line, where `*` is any text. By default that is what it gives for the sample entry. */
  readonly sample?: (render: () => string) => string
  make(...options: (string | undefined)[]): Renderer
}

const anything = (): boolean => true

/** A length, or pairs such as `WARN=W, length=2`. */
const isLabelOption = (text: string): boolean => /^([1-9]\d*|(\s*\w+\s*=[^=,]*(,|$))+)$/.test(text)

/** The names of months and days vary, and so does a zone's offset. */
const anyDate = (render: () => string): string => render().replace(/[a-z]+|[+-]\d\d:?(00|30|45)$/gi, '*')

const anyText = (): string => '*'

/** The conversions of a pattern, by letter. */
export const CONVERSIONS: Readonly<Record<string, Conversion>> = {
  d: { names: ['date'], takes: [anything, zoneNamed], make: date, sample: anyDate },
  p: { names: ['level', 'le'], takes: [isLabelOption], make: label },
  c: { names: ['logger', 'lo'], takes: [anything], make: loggerName },
  m: { names: ['message', 'msg'], takes: [(text) => /^(chomp|indent|nolookups)$/i.test(text)], make: body },
  F: { names: ['file'], takes: [anything], needsCaller: true, make: callerFile },
  L: { names: ['line'], needsCaller: true, make: () => (entry) => `${entry.caller?.line ?? ''}` },
  M: { names: ['method'], needsCaller: true, make: () => (entry) => escapeLine(entry.caller?.function ?? '') },
  l: { names: ['location'], needsCaller: true, make: () => location },
  P: { names: ['pid', 'processId'], make: () => () => `${process.pid}` },
  H: { make: host, sample: anyText },
  r: { names: ['relative'], make: sinceStart, sample: () => '0' },
  R: { make: sinceLast, sample: () => '0' },
  X: { names: ['mdc', 'MDC'], takes: [anything], make: field, sample: anyText },
  n: { make: () => () => '\n' },
  '%': { make: () => () => '%' },
}

function date(source?: string, zone?: string): Renderer {
  if (source === undefined) return (entry) => localTime(entry.time)
  const format = zone
    ? datePattern(source || 'DEFAULT', zoneNamed(zone) ?? LOCAL_ZONE)
    : datePattern(source, LOCAL_ZONE)
  return (entry) => format(entry.time)
}

/** `{1}` or `{length=1}` cuts the label, `{lowerCase=true}` lowers it, and `{WARN=W}` replaces it. */
function label(text = ''): Renderer {
  const pairs = text.replace(/^\d+$/, 'length=$&').matchAll(/(\w+)\s*=([^,]*)/g)
  const options = new Map([...pairs].map(([, key = '', value = '']) => [key.toLowerCase(), value.trim()]))
  const length = Number(options.get('length')?.match(/^\d+$/)?.[0] ?? Infinity)
  const isLower = options.get('lowercase')?.toLowerCase() === 'true'
  return ({ label, level }) => {
    const replacement = options.get(label.toLowerCase()) ?? options.get(PINO_NAMES[level])
    return replacement ?? escapeLine((isLower ? label.toLowerCase() : label.toUpperCase()).slice(0, length))
  }
}

/** The other options ask for what is done anyway. */
function body(option?: string): Renderer {
  if (option?.toLowerCase() !== 'chomp') return bodyOf
  return (entry, color) => bodyOf(changedEntry(entry, { message: entry.message.replace(/\r?\n$/, '') }), color)
}

const location: Renderer = ({ caller }) =>
  caller ? escapeLine(`${caller.function ?? ''}(${caller.file}:${caller.line})`) : ''

function host(): Renderer {
  const name = escapeLine(process.getBuiltinModule('node:os').hostname())
  return () => name
}

function sinceStart(): Renderer {
  const start = Math.round(clock.now() - process.uptime() * 1000)
  return (entry) => `${entry.time - start}`
}

function sinceLast(): Renderer {
  let last: number | undefined
  return ({ time }) => {
    const elapsed = time - (last ?? time)
    last = time
    return `${elapsed}`
  }
}

/** `{a}` gives the field's value, and `{a,b}` gives `{a=1, b=2}`, less the fields that are missing. */
function field(option?: string): Renderer {
  if (!option) throw invalidOption('conversion', '%X', '%X{field}')
  if (!option.includes(',')) return (entry) => escapeLine(fieldText(entry, option) ?? '')
  const keys = option.split(',').map((key) => key.trim())
  return (entry) => {
    const pairs = keys.flatMap((key) => {
      const text = fieldText(entry, key)
      return text === undefined ? [] : `${key}=${text}`
    })
    return escapeLine(`{${pairs.join(', ')}}`)
  }
}

function fieldText({ fields }: Entry, key: string): string | undefined {
  const value = Object.hasOwn(fields, key) ? fields[key] : undefined
  return typeof value === 'string' ? value : JSON.stringify(value)
}

function loggerName(option?: string): Renderer {
  const shorten = nameShortener(option)
  return (entry) => escapeLine(shorten(entry.name ?? ''))
}

/** `{2}` gives the last two parts of the path. */
function callerFile(option?: string): Renderer {
  if (option !== undefined && !/^[1-9]\d*$/.test(option)) throw invalidOption('number of parts', option, '1 or more')
  const count = Number(option ?? Infinity)
  return ({ caller }) => {
    const parts = (caller?.file ?? '').split(/(?=[\\/])/)
    return escapeLine(parts.length > count ? parts.slice(-count).join('').slice(1) : parts.join(''))
  }
}
