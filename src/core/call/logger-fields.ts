import { SMALL_BYTES } from '../values/budget.js'
import type { Encoder, EncoderClass } from '../values/encoders.js'
import { isObject } from '../values/kinds.js'
import type { Walk } from '../values/walk.js'
import { addFields, joinFields } from './fields.js'

/** An object of fields, or a function giving one for each entry. */
export type FieldSource = object | (() => object | undefined)

/** The encoder of a line. It is given the fields, and reads the rest from the entry. */
export interface LineEncoder extends Encoder {
  /** Encodes the lists and objects among the fields. */
  readonly Inner: EncoderClass
  /** Whether a simple field with that key is written the same in every entry. */
  isFixed(key: string): boolean
  /** Adds the text of fields that an encoder like it has made. Gives all the text after the message so far. */
  addText(text: string): string
  line(): string
}

/** A child for one request writes about two lines, and would gain nothing. */
const LINES_BEFORE_KEEPING = 3

/** The fields that a logger adds to each entry. They never change, so its named children share them. */
export class LoggerFields {
  #lastStyle: object | undefined = undefined
  #lines = 0
  #text = ''

  constructor(readonly sources: readonly FieldSource[]) {}

  /** These and more. Neighbouring objects are merged, so that an entry's cost does not grow with its logger's depth. */
  with(source: FieldSource): LoggerFields {
    const { sources } = this
    const last = sources.at(-1)
    if (last === undefined) return new LoggerFields([source])
    if (typeof last === 'function' || typeof source === 'function') return new LoggerFields([...sources, source])
    return new LoggerFields(sources.with(-1, joinFields(last, source)))
  }

  /** Adds the first source to a line. After a few lines in one style, its text is kept if that cannot change. */
  addFirst(line: LineEncoder, style: object, walk: Walk): void {
    const source = this.sources[0] as object
    if (style !== this.#lastStyle) {
      this.#lastStyle = style
      this.#lines = 0
      this.#text = ''
    }
    if (this.#text !== '') {
      line.addText(this.#text)
      return
    }
    const start = ++this.#lines === LINES_BEFORE_KEEPING && !walk.redaction ? line.addText('').length : undefined
    addFields(line, source, walk, line.Inner)
    if (start === undefined || walk.budget.spent > SMALL_BYTES) return
    if (Object.entries(source).every(([key, value]) => !isObject(value) && line.isFixed(key)))
      this.#text = line.addText('').slice(start)
  }
}

export const NO_FIELDS = new LoggerFields([])
