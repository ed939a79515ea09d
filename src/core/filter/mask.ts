import { shared } from '../base/shared.js'
import { invalidOption } from '../messages/set-up.js'
import { warnOnce } from '../messages/warn.js'
import { trimQuotes } from './level-rules.js'

/** A set of 32 bits: a number, or names from `ids` such as `'db,net'`, `'-net'`, `'all'` or `'none'`. */
export type Bits = number | string

export const ALL_BITS = -1

/** The names that the loggers made so far have given to bits. */
const namesInUse = shared('ids', () => new Set(['all', 'none']))

/** Whether the value is a set of 32 bits, signed or not. */
const isBits = (value: unknown): value is number =>
  typeof value === 'number' && ((value | 0) === value || value >>> 0 === value)

function parseNumber(value: unknown): number | undefined {
  const text = typeof value === 'string' ? trimQuotes(value) : ''
  const bits = /^(-?\d+|0x[\da-f]+|0b[01]+)$/i.test(text) ? Number(text) : value
  return isBits(bits) ? bits : undefined
}

const itemsOf = (text: string): { name: string; isRemoved: boolean }[] =>
  trimQuotes(text.toLowerCase())
    .split(/[,+]/)
    .map(trimQuotes)
    .filter(Boolean)
    .map((item) => ({ name: item.replace(/^-\s*/, ''), isRemoved: item.startsWith('-') }))

/** Whether the text is a mask for some logger made so far. */
export const isKnownMask = (text: string): boolean =>
  itemsOf(text).every(({ name }) => namesInUse.has(name) || parseNumber(name) !== undefined)

export const maskGrammar = (names: Iterable<string> = namesInUse): string =>
  `a 32-bit whole number such as 6, 0x6 or 0b110, or names joined by commas (${[...names].join(', ')})`

/** An id of 0 is most likely meant as a field, such as the number of the first job. */
export function warnIfZero(id: number | undefined): void {
  if (id === 0) warnOnce('no mask can pass id 0, so its entries are hidden; for a field, write: { fields: { id } }')
}

type Named = readonly [name: string, bits: number]

/** The names that a logger gives to bits. */
export class Ids {
  readonly #named: readonly Named[]
  readonly #bits = new Map([
    ['all', ALL_BITS],
    ['none', 0],
  ])
  /** The last text of `LS_MASK`, and what it means under these names. */
  variable: { text?: string; mask?: number | undefined } = {}

  constructor(named: readonly Named[]) {
    this.#named = named
    for (const [name, bits] of named) this.#bits.set(name.toLowerCase(), bits)
  }

  /** Notes that a logger has these names. */
  announce(): void {
    for (const name of this.#bits.keys()) namesInUse.add(name)
  }

  /** The bits that a value spells. With `skipsUnknown`, unknown names are passed over as long as one is known. */
  parse(value: unknown, skipsUnknown = false): number | undefined {
    const number = parseNumber(value)
    if (number !== undefined || typeof value !== 'string') return number
    let result: number | undefined
    for (const { name, isRemoved } of itemsOf(value)) {
      const bits = this.#bits.get(name) ?? parseNumber(name)
      if (bits !== undefined) result = isRemoved ? (result ?? ALL_BITS) & ~bits : (result ?? 0) | bits
      else if (!skipsUnknown) return undefined
    }
    return result
  }

  /** Checks a mask or an id that is given in set-up. It stays as it is, since each logger reads its names anew. */
  check(what: string, value: unknown): Bits {
    if (this.parse(value) !== undefined) return value as Bits
    throw invalidOption(what, value, maskGrammar(this.#bits.keys()))
  }

  /** The id of `log({ id })`, where text that is not made of this logger's names is a field. */
  idIn(value: unknown): number | undefined {
    if (isBits(value)) return value
    return this.#named.length > 0 && parseNumber(value) === undefined ? this.parse(value) : undefined
  }

  /** The name of exactly that id, or else those of its parts: `db+net`. Empty if it has none. */
  nameOf(id: number): string {
    let left = id
    let text = ''
    for (const [name, bits] of this.#named) {
      if ((bits ^ id) === 0) return name
      if ((bits & ~id) !== 0 || (bits & left) === 0) continue
      text = text === '' ? name : `${text}+${name}`
      left &= ~bits
    }
    return text
  }
}

export const NO_IDS = new Ids([])

/** For a configuration, whose mask may name the ids of any logger made so far. */
export const idsOfAllLoggers: Pick<Ids, 'check'> = {
  check: (what, value) => new Ids([...namesInUse].map((name) => [name, 1])).check(what, value),
}

/** The option `ids`: a list, whose names get bits 0, 1, 2 and so on, or an object of names to bits. */
export function readIds(option: unknown): Ids {
  const isList = Array.isArray(option)
  const isTable = typeof option === 'object' && option !== null && !(Symbol.iterator in option)
  const given = isList ? Array.from(option, (name, index) => [name, 2 ** index]) : isTable && Object.entries(option)
  const named = (given || []).map(([name, bits]) => [name, parseNumber(bits)] as Named)
  const taken = new Set(['all', 'none'])
  const isValid = ([name, bits]: Named): unknown =>
    typeof name === 'string' && bits && isWord(name) && !taken.has(name.toLowerCase()) && taken.add(name.toLowerCase())
  if (given && named.every(isValid)) return new Ids(named)
  const names = 'distinct words other than all and none'
  throw invalidOption('ids', option, `a list of up to 32 ${names}, or an object of such names to bits other than 0`)
}

const isWord = (name: string): boolean => /^(?!-)[^\s,+"'`]+$/.test(name) && Number.isNaN(Number(name))
