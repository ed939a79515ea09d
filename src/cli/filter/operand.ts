// How `--where` compares a value in a log with the one that was typed.

import type { LevelNumber } from '../../core/internal.js'
import { wildcardTest } from '../../core/internal.js'
import { isJsonObject, USUAL_KEYS } from '../parse/json-keys.js'
import { readLevel } from '../parse/json-level.js'
import { readTime } from '../parse/json-time.js'
import { restoreBigIntegers } from '../parse/json-values.js'
import { foldCase } from './letter-case.js'
import { parseDate } from './time-option.js'

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const LONG_INTEGER = /^-?\d{16,}$/
const DATE = /^\d{4}-\d\d-\d\d/
/** Wanted text that may stand for a value of any type: a wildcard, or JSON. */
const ANY_TYPE = /\*|^["[{]|^(?:null|true|false)$/

/** The right side of a comparison. */
export class Operand {
  private readonly unquoted: string
  private readonly matchesText: (text: string) => boolean
  private readonly number: number | bigint | undefined
  private readonly level: LevelNumber | undefined
  private readonly time: number | undefined
  private collator: Intl.Collator | undefined

  constructor(
    readonly text: string,
    key: string,
    private readonly ignoresCase: boolean,
  ) {
    this.unquoted = unquote(text)
    this.matchesText = wildcardTest(this.fold(this.unquoted))
    this.number = toNumber(text)
    const isLevel = USUAL_KEYS.level.includes(key) && this.number === undefined
    this.level = isLevel ? readLevel(this.unquoted) : undefined
    const isTime = USUAL_KEYS.time.includes(key) && DATE.test(this.unquoted)
    this.time = isTime ? parseDate(this.unquoted) : undefined
  }

  equals(value: unknown): boolean {
    if (typeof value === 'number' && this.number !== undefined) return value === this.number
    if (this.level !== undefined && this.compare(value) === 0) return true
    const json = restoreBigIntegers(JSON.stringify(value))
    if (this.isText(json) || (typeof value === 'string' && this.isText(value))) return true
    // Quotes ask for a string, and a string of digits is no number: version 1.10 is not 1.1.
    if (typeof value === 'string') return this.matchesText(this.fold(restoreBigIntegers(value)))
    return this.text === this.unquoted && this.matchesText(this.fold(json))
  }

  /** Above 0 if the value is the greater, later or more severe one. `undefined` if the two cannot be compared. */
  compare(value: unknown): number | undefined {
    if (this.level !== undefined) {
      const level = typeof value === 'string' ? readLevel(value) : undefined
      return level === undefined ? undefined : this.level - level
    }
    const time = this.time === undefined ? undefined : readTime(value)
    if (time !== undefined) return time - (this.time as number)
    if (this.number !== undefined) {
      const number = toNumber(value)
      return number === undefined ? undefined : Number(number > this.number) - Number(number < this.number)
    }
    if (typeof value !== 'string') return undefined
    // Digits within text count as numbers, so that 9ms is less than 10ms.
    this.collator ??= new Intl.Collator('en', { numeric: true, sensitivity: this.ignoresCase ? 'accent' : 'variant' })
    return this.collator.compare(restoreBigIntegers(value), this.unquoted)
  }

  /** Whether a value of that type could be equal at all. */
  hasTypeOf(value: unknown): boolean {
    if (ANY_TYPE.test(this.text)) return true
    return this.number === undefined ? typeof value !== 'number' && !isJsonObject(value) : toNumber(value) !== undefined
  }

  private isText(text: string): boolean {
    return this.fold(text) === this.fold(this.text)
  }

  private fold(text: string): string {
    return this.ignoresCase ? foldCase(text) : text
  }
}

export const unquote = (text: string): string => text.replace(/^(["'])(.*)\1$/s, '$2')

function toNumber(value: unknown): number | bigint | undefined {
  if (typeof value === 'number') return value
  const text = typeof value === 'string' ? restoreBigIntegers(value) : ''
  if (!NUMBER.test(text)) return undefined
  const number = Number(text)
  return LONG_INTEGER.test(text) && !Number.isSafeInteger(number) ? BigInt(text) : number
}
