import type { FieldSource } from '../call/draft.js'
import { addFields } from '../call/fields.js'
import type { LineEncoder } from '../format/heading.js'
import { isOwnKey } from '../format/json.js'
import { SMALL_BYTES } from '../values/budget.js'
import { JsonEncoder } from '../values/encoders.js'
import { isObject } from '../values/kinds.js'
import type { Walk } from '../values/walk.js'

/** A child for one request writes about two lines, and would gain nothing. */
const LINES_BEFORE_KEEPING = 3

/** The fields that a logger adds to each entry. They never change, so its named children share them. */
export class LoggerFields {
  #lastSettings: object | undefined = undefined
  #lines = 0
  #text = ''

  constructor(readonly sources: readonly FieldSource[]) {}

  /** These and more. Neighbouring objects are merged, so that an entry's cost does not grow with its logger's depth. */
  with(source: FieldSource): LoggerFields {
    const { sources } = this
    if (sources.length === 0) return new LoggerFields([source])
    const last = sources.at(-1)
    if (typeof last === 'function' || typeof source === 'function') return new LoggerFields([...sources, source])
    // V8 gives a new shape to each object that starts with a spread and then grows, which slows every entry of it.
    return new LoggerFields(sources.with(-1, { __proto__: Object.prototype, ...last, ...source }))
  }

  /** Adds the first source to a line. Once it has been in a few lines, its text is kept if that cannot change. */
  addFirst(line: LineEncoder, settings: object, walk: Walk): void {
    const source = this.sources[0] as object
    if (settings !== this.#lastSettings) {
      this.#lastSettings = settings
      this.#lines = 0
      this.#text = ''
    }
    if (this.#text !== '') {
      line.addText(this.#text)
      return
    }
    const start = ++this.#lines === LINES_BEFORE_KEEPING && !walk.redaction ? line.addText('').length : undefined
    addFields(line, source, walk, JsonEncoder)
    if (start === undefined || walk.budget.spent > SMALL_BYTES) return
    if (Object.entries(source).every(([key, value]) => !isObject(value) && !isOwnKey(key)))
      this.#text = line.addText('').slice(start)
  }
}

export const NO_FIELDS = new LoggerFields([])
