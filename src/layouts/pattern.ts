import type { Entry, Format } from '../core/index.js'
import { bodyOf, escapeLine, localTime, mistake, needingCaller, paint } from '../core/internal.js'
import { datePattern } from './date-pattern.js'

type Piece = (entry: Entry, color: boolean) => string

const TOKEN = /%(-?\d+)?(?:\.(-?\d+))?(.?)(?:(?<=[dcFX])\{([^}]*)\})?|[^%]+/gs

/** For each conversion, what makes its piece from the text in its braces. */
const CONVERSIONS: Record<string, (argument: string | undefined) => Piece> = {
  d(argument) {
    const format = argument === undefined ? localTime : datePattern(argument)
    return (entry) => format(entry.time)
  },
  p: () => (entry) => escapeLine(entry.label.toUpperCase()),
  c: (argument) => lastParts(argument, /(?=\.)/, (entry) => entry.name),
  m: () => (entry, color) => bodyOf(entry, color),
  F: (argument) => lastParts(argument, /(?=[\\/])/, (entry) => entry.caller?.file),
  L: () => (entry) => `${entry.caller?.line ?? ''}`,
  M: () => (entry) => escapeLine(entry.caller?.function ?? ''),
  P: () => () => `${process.pid}`,
  H() {
    const host = escapeLine(process.getBuiltinModule('node:os').hostname())
    return () => host
  },
  r() {
    const start = Math.round(Date.now() - process.uptime() * 1000)
    return (entry) => `${entry.time - start}`
  },
  R() {
    let last: number | undefined
    return ({ time }) => {
      const elapsed = time - (last ?? time)
      last = time
      return `${elapsed}`
    }
  },
  X(key) {
    if (!key) throw mistake('conversion', '%X', '%X{field}')
    return ({ fields }) => {
      const value = Object.hasOwn(fields, key) ? fields[key] : undefined
      return escapeLine(typeof value === 'string' ? value : (JSON.stringify(value) ?? ''))
    }
  },
  n: () => () => '\n',
  '%': () => () => '%',
}

/** A format from log4j conversions, such as `'[%d] [%-5p] %m%n'`. An unknown conversion throws. */
export function pattern(source: string): Format {
  if (typeof source !== 'string') throw mistake('pattern', source, 'a string')
  const tokens = [...source.matchAll(TOKEN)]
  // The final newline is the logger's `eol`.
  if (tokens.at(-1)?.[0] === '%n') tokens.pop()
  const pieces = tokens.map(compile)
  const format: Format = (entry, { color }) => pieces.reduce((line, piece) => line + piece(entry, color), '')
  const needsCaller = tokens.some((token) => /[FLM]/.test(token[3] ?? ''))
  return needsCaller ? needingCaller(format) : format
}

function compile([text, width, cut, letter, argument]: RegExpExecArray): Piece {
  if (letter === undefined) return () => text
  const make = CONVERSIONS[letter]
  if (make === undefined) throw mistake('conversion', text, `one of %${Object.keys(CONVERSIONS).join(' %')}`)
  const piece = width || cut ? sized(make(argument), Number(width ?? 0), Number(cut ?? Infinity)) : make(argument)
  return letter === 'p' ? (entry, color) => paint(piece(entry, color), entry.level, color) : piece
}

/** As in log4j: a negative width pads on the right, and a cut keeps the end of the text unless it is negative. */
function sized(piece: Piece, width: number, cut: number): Piece {
  return (entry) => {
    const whole = piece(entry, false)
    const text = cut < 0 ? whole.slice(0, -cut) : whole.slice(Math.max(whole.length - cut, 0))
    return width < 0 ? text.padEnd(-width) : text.padStart(width)
  }
}

function lastParts(argument: string | undefined, before: RegExp, get: (entry: Entry) => string | undefined): Piece {
  if (argument !== undefined && !/^[1-9]\d*$/.test(argument)) throw mistake('number of parts', argument, '1 or more')
  const count = Number(argument ?? Infinity)
  return (entry) => {
    const parts = (get(entry) ?? '').split(before)
    return escapeLine(parts.length > count ? parts.slice(-count).join('').slice(1) : parts.join(''))
  }
}
