import { util } from '../hosts/process.js'
import { MAX_ITEMS, OBJECT_COST, SizeBudget, TRUNCATED } from './budget.js'
import { redactStack } from './error.js'
import { type Data, hasCustomInspect, hasToJson, isError, isObject, isPlainObject, isSparse } from './kinds.js'
import type { Position, Purpose } from './position.js'
import { primitiveText, setProperty, thrownMark } from './read.js'
import type { Redaction } from './redact.js'
import { redactBody } from './redact-text.js'
import { standInFor } from './stand-in.js'

const MAX_DEPTH = 64

/** Adds to a value's copy what JSON cannot hold. `standIn` is what the copy was made from. */
export type Annotate = (value: unknown, standIn: unknown, copy: unknown, walk: Walk) => unknown

/**
 * Copies the values of one entry to plain data, and never throws. It knows primitives, lists and plain objects, and
 * has any other object replaced by a stand-in made of those. So redaction and the budget apply to everything.
 */
export class Walk implements Position {
  readonly ancestors: object[] = []
  /** The object of fields that is being read. A field that refers to it is a cycle. */
  root: object | undefined = undefined
  /** What the rules have made of each `message`, such as an error's. The entry's own message may quote one. */
  filteredMessages: Map<string, unknown> | undefined = undefined

  constructor(
    readonly redaction: Redaction | undefined,
    readonly budget = new SizeBudget(),
    readonly purpose: Purpose = 'fields',
    private readonly annotate?: Annotate,
  ) {}

  /** Copies a value that stands by itself in the entry: its error, or a part of its message. Its key is `''`. */
  copyItem(value: unknown): unknown {
    return this.budget.startItem() ? this.#copy(value, '') : TRUNCATED
  }

  /** Copies a value that stands under a key, after the rules. */
  copyMember(key: string, value: unknown, owner = this.root): unknown {
    const { redaction } = this
    if (redaction === undefined) return this.#copy(value, undefined)
    const isStack = key === 'stack' && typeof value === 'string'
    // The owner may be a stand-in for this.
    const holder = this.ancestors.at(-1)
    let result = redaction.apply(key, isStack && owner ? redactStack(value, owner, redaction, holder) : value, holder)
    if (key !== 'message' && key !== 'stack') result = this.#redactBody(result, redaction)
    if (Object.is(result, value)) return this.#copy(value, key)
    if (key === 'message' && typeof value === 'string')
      this.filteredMessages = (this.filteredMessages ?? new Map()).set(value, result)
    return this.#copy(result, undefined)
  }

  /** `key` is set while the redact functions must still see the strings inside this value. */
  #copy(value: unknown, key: string | undefined): unknown {
    const { budget } = this
    if (typeof value === 'string') return budget.fit(value)
    if (isObject(value)) return this.#copyObject(value, key)
    if (!Number.isFinite(value) && typeof value !== 'boolean' && value !== null)
      return this.#mark(value, value === undefined ? undefined : primitiveText(value))
    const isShort = typeof value !== 'number' || (Number.isInteger(value) && Math.abs(value) < 1e7)
    budget.spent += isShort ? 8 : 24
    return value
  }

  #copyObject(object: object, key: string | undefined): unknown {
    const { ancestors } = this
    if (object === this.root || ancestors.includes(object)) return this.#mark(object, '[Circular]')
    if (ancestors.length >= MAX_DEPTH) return this.#mark(object, TRUNCATED)
    this.budget.spent += OBJECT_COST
    ancestors.push(object)
    try {
      const standIn = isPlainData(object) ? object : standInFor(object, this)
      const copy = this.#copyStandIn(standIn, object, key)
      return this.annotate ? this.annotate(object, standIn, copy, this) : copy
    } catch (thrown) {
      return this.#mark(object, thrownMark(thrown))
    } finally {
      ancestors.pop()
    }
  }

  #copyStandIn(standIn: unknown, object: object, key: string | undefined): unknown {
    if (Array.isArray(standIn)) return this.#copyList(standIn, key)
    if (standIn === object || isPlainObject(standIn)) return this.#copyMembers(standIn as Data)
    return this.#copyUnkeyed(standIn, key)
  }

  #copyList(list: readonly unknown[], key: string | undefined): unknown[] {
    const { budget } = this
    const copy: unknown[] = []
    for (let index = 0, { length } = list; index < length; index++) {
      if (budget.isUsedUp()) {
        copy.push(TRUNCATED)
        break
      }
      // A dump indents each item by its depth.
      budget.spent += this.ancestors.length
      copy.push(this.#copyUnkeyed(this.#read(list, index), key) ?? null)
    }
    return copy
  }

  #copyMembers(object: Data): Data {
    const { budget } = this
    const copy: Data = {}
    let count = 0
    for (const key in object) {
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue
      const isCut = budget.isUsedUp() || ++count > MAX_ITEMS
      const keptKey = budget.fitKey(key)
      if (isCut) {
        setProperty(copy, keptKey, TRUNCATED)
        break
      }
      budget.spent += this.ancestors.length
      let value = this.#read(object, key)
      value = value === undefined ? this.#mark(value, undefined) : this.copyMember(key, value, object)
      if (value !== undefined) setProperty(copy, keptKey, value)
    }
    return copy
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
      this.redaction?.hasFunctions() ||
      util().types?.isProxy(object) ||
      Object.getOwnPropertyDescriptor(object, key)?.get
    )
  }

  /** An item of a list, or the text that stands in for an object. The functions among the rules see it under `key`. */
  #copyUnkeyed(value: unknown, key: string | undefined): unknown {
    const { redaction } = this
    if (redaction === undefined || typeof value !== 'string') return this.#copy(value, key)
    // A function that was written for the whole value may throw at a string.
    const replaced = key === undefined ? value : redaction.replace(key, value, value)
    return this.#copy(this.#redactBody(replaced, redaction), undefined)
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
