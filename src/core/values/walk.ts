import { util } from '../hosts/process.js'
import { MAX_ITEMS, OBJECT_COST, SizeBudget, TRUNCATED } from './budget.js'
import { CopyEncoder, type EncoderClass, JsonEncoder, LONG_LIST } from './encoders.js'
import { redactStack } from './error.js'
import { noteError } from './error-data.js'
import { type Data, hasCustomInspect, hasToJson, isError, isObject, isPlainObject, isSparse } from './kinds.js'
import type { Position, Purpose } from './position.js'
import { primitiveText, thrownMark } from './read.js'
import type { Redaction } from './redact.js'
import { redactBody } from './redact-text.js'
import type { Replacers } from './replacers.js'
import { NamedPair, standInFor } from './stand-in.js'

const MAX_DEPTH = 64

/** Adds to a value's copy what JSON cannot hold. `standIn` is what the copy was made from. */
export type Annotate = (value: unknown, standIn: unknown, copy: unknown, walk: Walk) => unknown

/**
 * Reads the values of one entry, feeds them to encoders, and never throws. It knows primitives, lists and plain objects,
 * and has any other object replaced by a stand-in made of those. So redaction and the budget apply to everything.
 */
export class Walk implements Position {
  readonly ancestors: object[] = []
  /** The object of fields that is being read. A field that refers to it is a cycle. */
  root: object | undefined = undefined
  /** What the rules have made of each `message`, such as an error's. The entry's own message may quote one. */
  filteredMessages: Map<string, unknown> | undefined = undefined

  constructor(
    public redaction: Redaction | undefined,
    readonly budget = new SizeBudget(),
    readonly purpose: Purpose = 'fields',
    private readonly annotate?: Annotate,
  ) {}

  /** Forgets the entry, so that it can walk another. */
  reset(): void {
    this.redaction = this.root = this.filteredMessages = undefined
    this.budget.reset()
  }

  /** A part of the message, or a name. */
  fitText(text: string): string {
    return this.budget.startItem() ? this.budget.fit(text) : TRUNCATED
  }

  /** Encodes a value that stands by itself in the entry: its error, or an object in its message. Its key is `''`. */
  item(value: unknown, Encoder: EncoderClass = CopyEncoder): unknown {
    return this.budget.startItem() ? this.#value(value, this.redaction?.replacersFor(''), Encoder) : TRUNCATED
  }

  /** Encodes a value that stands under a key, after the rules. */
  member(key: string, value: unknown, Encoder: EncoderClass, owner = this.root): unknown {
    const { redaction } = this
    if (redaction === undefined) return this.#value(value, undefined, Encoder)
    const replacers = redaction.replacersFor(key)
    return this.#value(this.#redact(key, value, owner, redaction, replacers), replacers, Encoder)
  }

  #redact(
    key: string,
    value: unknown,
    owner: object | undefined,
    redaction: Redaction,
    replacers?: Replacers,
  ): unknown {
    const isText = typeof value === 'string'
    // The owner may be a stand-in for this.
    const holder = this.ancestors.at(-1)
    const given = key === 'stack' && isText && owner ? redactStack(value, owner, redaction, holder) : value
    const result = redaction.apply(key, given, holder, replacers)
    if (key === 'message' && isText && result !== value)
      this.filteredMessages = (this.filteredMessages ?? new Map()).set(value, result)
    return key === 'message' || key === 'stack' ? result : this.#redactBody(result, redaction)
  }

  /** `replacers` are the function rules that have yet to see the strings inside this value. */
  #value(value: unknown, replacers: Replacers | undefined, Encoder: EncoderClass): unknown {
    const { budget } = this
    if (typeof value === 'string') return budget.fit(value)
    if (isObject(value)) return this.#object(value, replacers, Encoder)
    if (!Number.isFinite(value) && typeof value !== 'boolean' && value !== null)
      return this.#mark(value, value === undefined ? undefined : primitiveText(value))
    const isShort = typeof value !== 'number' || (Number.isInteger(value) && Math.abs(value) < 1e7)
    budget.spent += isShort ? 8 : 24
    return value
  }

  #object(object: object, replacers: Replacers | undefined, Encoder: EncoderClass): unknown {
    const { ancestors } = this
    if (object === this.root || ancestors.includes(object)) return this.#mark(object, '[Circular]')
    if (ancestors.length >= MAX_DEPTH) return this.#mark(object, TRUNCATED)
    this.budget.spent += OBJECT_COST
    ancestors.push(object)
    try {
      const standIn = isPlainData(object) ? object : standInFor(object, this)
      // What may be an error is copied, since the text format takes an error apart.
      const mayBeError = standIn !== object || (Encoder !== JsonEncoder && 'stack' in object)
      const Inner = mayBeError ? CopyEncoder : Encoder
      let result: unknown
      if (Array.isArray(standIn)) result = this.#list(standIn, replacers, Inner)
      else if (standIn === object || isPlainObject(standIn)) result = this.#members(standIn as Data, Inner)
      else result = this.#unkeyed(standIn, replacers, Inner)
      if (mayBeError && isObject(result)) noteError(object, result)
      return this.annotate ? this.annotate(object, standIn, result, this) : result
    } catch (thrown) {
      const mark = thrownMark(thrown)
      return this.#mark(object, replacers ? primitiveText(replacers.forItem().scan(mark)) : mark)
    } finally {
      ancestors.pop()
    }
  }

  #list(list: readonly unknown[], replacers: Replacers | undefined, Given: EncoderClass): unknown {
    const { budget } = this
    const { length } = list
    const Encoder = length > LONG_LIST ? CopyEncoder : Given
    const encoder = new Encoder(true)
    for (let index = 0, isCut = false; index < length && !isCut; index++) {
      isCut = budget.isUsedUp()
      // A dump indents each item by its depth.
      budget.spent += this.ancestors.length
      encoder.add('', isCut ? TRUNCATED : (this.#listItem(list, index, replacers, Encoder) ?? null))
    }
    return encoder.result
  }

  #listItem(list: readonly unknown[], index: number, replacers: Replacers | undefined, Encoder: EncoderClass): unknown {
    const value = this.#read(list, index)
    const isNamed = index === 1 && list instanceof NamedPair
    return isNamed ? this.member(list[0], value, Encoder, list) : this.#unkeyed(value, replacers, Encoder)
  }

  #members(object: Data, Encoder: EncoderClass): unknown {
    const { budget } = this
    const encoder = new Encoder(false)
    let count = 0
    for (const key in object) {
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue
      const isCut = budget.isUsedUp() || ++count > MAX_ITEMS
      const keptKey = budget.fitKey(key)
      if (isCut) {
        encoder.add(keptKey, TRUNCATED)
        break
      }
      budget.spent += this.ancestors.length
      let value = this.#read(object, key)
      value = value === undefined ? this.#mark(value, undefined) : this.member(key, value, Encoder, object)
      if (value !== undefined) encoder.add(keptKey, value)
    }
    return encoder.result
  }

  #read(object: object, key: string | number): unknown {
    try {
      return this.budget.isOverdue && this.#runsCode(object, key) ? TRUNCATED : (object as Data)[key]
    } catch (thrown) {
      return thrownMark(thrown)
    }
  }

  /** Whether to read that member and apply the rules would run code of the program's. */
  #runsCode(object: object, key: string | number): unknown {
    return (
      this.redaction?.replacersFor('') ||
      util().types?.isProxy(object) ||
      Object.getOwnPropertyDescriptor(object, key)?.get
    )
  }

  /** An item of a list, or the text that stands in for an object. */
  #unkeyed(value: unknown, replacers: Replacers | undefined, Encoder: EncoderClass): unknown {
    const { redaction } = this
    if (redaction === undefined || typeof value !== 'string') return this.#value(value, replacers, Encoder)
    const left = replacers?.forItem()
    return this.#value(this.#redactBody(left ? left.scan(value) : value, redaction), left, Encoder)
  }

  /** An error often carries its request's body as text. */
  #redactBody(value: unknown, redaction: Redaction): unknown {
    return typeof value === 'string' && this.ancestors.some(isError) ? redactBody(value, redaction) : value
  }

  /** The text that takes the place of a value which JSON cannot hold. */
  #mark(value: unknown, text: string | undefined): unknown {
    const copy = text && this.budget.fit(text)
    if (text === undefined) this.budget.spent += 8
    return this.annotate ? this.annotate(value, text, copy, this) : copy
  }
}

const isPlainData = (object: object): boolean =>
  !hasToJson(object) && !hasCustomInspect(object) && (Array.isArray(object) ? !isSparse(object) : isPlainObject(object))
