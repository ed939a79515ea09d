import { stripColor } from '../base/escape.js'
import { escapeText, isPlain } from '../base/json.js'
import { memoize } from '../base/memo.js'
import { flatten } from '../base/strings.js'
import type { Draft } from '../call/draft.js'
import type { Entry, EntryStart } from '../call/entry.js'
import { unusedKey } from '../call/fields.js'
import type { LineEncoder } from '../call/logger-fields.js'
import { RealDate } from '../hosts/clock.js'
import { AFTER_STRING, AFTER_VALUE, addJson, type EncoderClass, JsonEncoder, keyPieces } from '../values/encoders.js'
import { isoText } from '../values/time.js'
import { TAGS, tagNamed } from './display.js'
import { headingText } from './heading.js'
import type { LineStyle } from './style.js'

/** Whether lslog may use that key itself, so that how a field with it is written depends on the entry. */
const isReservedKey = (key: string): boolean =>
  /^(time|msg|err|stack)$/.test(key) || TAGS.some((tag) => key in tagNamed(tag).parts({} as EntryStart, 0, true))

/** The pieces for a field's key, or `null` for such a key. */
const usualKeyPieces = memoize((key) => (isReservedKey(key) ? null : keyPieces(key)))

// A busy program writes many entries in each millisecond, so the last text is kept.
let last = { time: Number.NaN, json: '' }

function timeJson(time: number): string {
  if (time !== last.time) last = { time, json: flatten(`{"time":"${isoText(new RealDate(time))}",`) }
  return last.json
}

/** `{"time":…,"level":…,"logger":…,"msg":…,…fields}` */
export class JsonLine implements LineEncoder {
  /** All that follows the text of the message. */
  json = ''
  position = AFTER_STRING

  constructor(
    private readonly entry: Entry | Draft,
    private readonly style: LineStyle,
  ) {
    if (entry.error !== undefined) addJson(this, keyPieces('err'), entry.error)
  }

  add(key: string, value: unknown): void {
    if (value !== undefined) addJson(this, usualKeyPieces(key) ?? keyPieces(this.#freeKey(key)), value)
  }

  get Inner(): EncoderClass {
    return JsonEncoder
  }

  isFixed(key: string): boolean {
    return !isReservedKey(key)
  }

  addText(text: string): string {
    this.json = this.json + (this.position === AFTER_STRING ? '"' : '') + text
    this.position = AFTER_VALUE
    return this.json
  }

  line(): string {
    const { message } = this.entry
    const text = isPlain(message) ? message : escapeText(stripColor(message))
    return this.#heading() + text + this.json + (this.position === AFTER_STRING ? '"}' : '}')
  }

  #heading(): string {
    const { entry, style } = this
    return (style.display.time ? timeJson(entry.time) : '{') + headingText(entry, style, true)
  }

  #freeKey(key: string): string {
    const { entry } = this
    const isTaken = key === 'err' ? entry.error : this.#heading().includes(`"${key}":`)
    return isTaken ? unusedKey(key, (other) => ('fields' in entry ? other in entry.fields : entry.hasKey(other))) : key
  }
}
