import { jsonOf } from '../base/json.js'
import { contentOf, jsonContent, mapContent, ownText } from './content.js'
import { errorContent } from './error-content.js'
import {
  className,
  copyOf,
  hasOwnView,
  hasToJson,
  isError,
  isPlainObject,
  kindOf,
  primitiveText,
  read,
  thrownMark,
} from './kinds.js'
import { isReplaced } from './layers.js'
import { isInstance, sizeLimitOf } from './machinery.js'
import { ownView, shownIn } from './own-view.js'
import { FILTERED, namesSecret, type Redaction, redactBody } from './redact.js'
import { Room, TRUNCATED } from './room.js'

type Data = Record<string, unknown>

/** The outermost error being read: the room and the depth at its start, and the large objects written in it. */
interface OpenError {
  readonly left: number
  readonly depth: number
  parts?: Set<object>
}

export const MAX_DEPTH = 64
const LARGE_ERROR = 64 * 1024
const LARGE_PART = 1024

/**
 * The one walk over the values of an entry. It copies each to plain data, with redaction and the limits applied, and
 * never throws. A walk serves one entry, so a getter that logs starts a walk of its own.
 */
export class Walk {
  /** The object of fields being read, and the objects open inside it. */
  private root: object | undefined = undefined
  private readonly ancestors: object[] = []
  private error: OpenError | undefined = undefined
  /** The room at which the machinery being read will have proved too large. */
  private floor = 0
  private named: Set<object> | undefined = undefined
  /** How many times so far machinery was only named, and a rule changed a value. */
  private namings = 0
  private filterings = 0
  /** Whether an object is being read only to learn if its own view is safe. */
  private isProbing = false
  /** A dump is not shortened, and will be shown indented. */
  isDump = false

  constructor(
    readonly redaction: Redaction | undefined,
    readonly room = new Room(),
  ) {}

  /** The fields of several objects. Of two with the same key, the later one stays. */
  fields(layers: readonly object[]): Data {
    const fields: Data = {}
    for (let at = 0; at < layers.length; at++) {
      const layer = layers[at] as object
      try {
        this.addFields(layer, layers, at, fields)
      } catch {
        // A getter or a proxy threw: go over a copy in which the failures are marked.
        this.addFields(copyOf(layer), layers, at, fields)
      }
    }
    this.root = undefined
    return fields
  }

  /** A value that stands by itself in the entry. */
  item(value: unknown): unknown {
    return this.room.admitsMore() ? this.value(value, '') : TRUNCATED
  }

  /** Text that stands by itself in the entry, cut if it does not fit. */
  text(text: string): string {
    return this.room.admitsMore() ? this.room.string(text) : TRUNCATED
  }

  private addFields(layer: object, layers: readonly object[], at: number, fields: Data): void {
    this.root = layer
    for (const key in layer) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this spelling free inside for-in
      if (!Object.prototype.hasOwnProperty.call(layer, key) || isReplaced(key, layers, at)) continue
      if (!this.room.admitsMore()) {
        put(fields, key.slice(0, 64), TRUNCATED)
        return
      }
      put(fields, this.room.key(key), this.member(key, (layer as Data)[key]))
    }
  }

  protected member(key: string, value: unknown): unknown {
    const { redaction } = this
    if (redaction === undefined) return this.value(value, undefined)
    let result = redaction(key, value)
    if (this.error && typeof result === 'string' && key !== 'message' && key !== 'stack')
      result = redactBody(result, redaction)
    if (Object.is(result, value)) return this.value(value, key)
    this.filterings++
    return this.value(result, undefined)
  }

  /** `key` is what the value stands under, if the rules have left it alone. */
  protected value(value: unknown, key: string | undefined): unknown {
    if (typeof value === 'string') return this.room.string(value)
    if (typeof value === 'object' && value !== null) return this.object(value, key)
    if (Number.isFinite(value) || typeof value === 'boolean' || value === null) return this.room.scalar(value)
    return value === undefined ? undefined : this.room.string(primitiveText(value))
  }

  private object(object: object, key: string | undefined): unknown {
    const { ancestors, room, error } = this
    const { left } = room
    if (object === this.root || ancestors.includes(object)) return room.string('[Circular]')
    if (ancestors.length >= MAX_DEPTH) return room.string(TRUNCATED)
    if (error?.parts?.has(object) && this.isInLargeError()) return room.string('[Repeated]')
    ancestors.push(object)
    try {
      if (hasToJson(object) || hasOwnView(object)) return this.special(object, key)
      if (Array.isArray(object)) return this.list(object, key)
      return isPlainObject(object) ? this.members(object) : this.special(object, key)
    } catch (thrown) {
      return room.string(thrownMark(thrown))
    } finally {
      ancestors.pop()
      this.error = error
      if (error && left - room.left > LARGE_PART) error.parts = (error.parts ?? new Set()).add(object)
    }
  }

  /** An object that is more than its properties. */
  protected special(object: object, key: string | undefined): unknown {
    if (isError(object)) {
      const depth = this.ancestors.length
      this.error ??= { left: this.room.left, depth }
      // Past the depth at which `console.log` only names an error, one in a large error mostly repeats what is above it.
      return this.members(errorContent(object, depth - this.error.depth > 2 && this.isInLargeError()))
    }
    const content = isPlainObject(object) && hasToJson(object) ? jsonContent(object) : contentOf(object, this.redaction)
    if (kindOf(object) === 'URL' && content !== (object as URL).href) this.filterings++
    if (content !== object) return this.standIn(content, key)
    const view = hasToJson(object) || this.isProbing ? object : ownView(object)
    return view === object ? this.contents(object, key) : this.viewed(object, view, key)
  }

  /** What a collection or an instance holds. */
  private contents(object: object, key: string | undefined): unknown {
    if (Array.isArray(object)) return this.list(object, key)
    if (kindOf(object) === 'Set') return this.list([...(object as Set<unknown>)], key)
    if (kindOf(object) === 'Map') return this.standIn(mapContent(object as Map<unknown, unknown>, this.redaction), key)
    if (this.isOpaque(object)) return this.room.string(ownText(object) ?? `[${className(object)}]`)
    const isInner = this.ancestors.some((outer) => outer !== object && isInstance(outer))
    const limit = isInner && !this.isDump && isInstance(object) ? sizeLimitOf(object) : undefined
    return limit === undefined ? this.members(object) : this.machinery(object, limit)
  }

  private isInLargeError(): boolean {
    return this.error !== undefined && !this.isDump && this.error.left - this.room.left > LARGE_ERROR
  }

  /** Whether an instance keeps all its state private, and would read as `{}`. */
  protected isOpaque(object: object): boolean {
    return kindOf(object) === 'Promise' || Object.keys(object).length === 0
  }

  private standIn(content: unknown, key: string | undefined): unknown {
    if (Array.isArray(content)) return this.list(content, key)
    if (isPlainObject(content)) return this.members(content)
    return typeof content === 'string' ? this.room.string(content) : this.value(content, key)
  }

  /** An object's own view of itself. That may hold a value in any form, so it counts only if the rules filter none. */
  private viewed(object: object, view: unknown, key: string | undefined): unknown {
    const { redaction } = this
    if (redaction === undefined) return this.standIn(view, key)
    const omissions = this.filterings + this.namings
    const state = jsonOf(this.probe(object, key))
    const isSafe =
      omissions === this.filterings + this.namings && !state.includes(FILTERED) && !state.includes(TRUNCATED)
    if (isSafe && typeof view !== 'string') return this.standIn(view, key)
    if (isSafe && !namesSecret(view as string, redaction))
      return this.standIn(redaction.replace(key ?? '', view), undefined)
    const shown = shownIn(view, object)
    return Object.keys(shown).length > 0 ? this.members(shown) : this.room.string(`[${className(object)}]`)
  }

  /** All that the object holds. The views inside it are passed over, or each level would double the work. */
  private probe(object: object, key: string | undefined): unknown {
    this.isProbing = true
    try {
      return isInstance(object) ? this.members(object) : this.contents(object, key)
    } finally {
      this.isProbing = false
    }
  }

  /** The instance if it proves small, or else its name. What was read of it stays counted, which bounds the cost. */
  private machinery(instance: object, limit: number): unknown {
    const { room, floor, namings } = this
    if (!this.named?.has(instance)) {
      const end = room.left - limit
      this.floor = Math.max(floor, end)
      try {
        const copy = this.members(instance)
        if (room.left > end && namings === this.namings) return copy
      } finally {
        this.floor = floor
      }
      this.named = (this.named ?? new Set()).add(instance)
    }
    this.namings++
    return room.string(`[${className(instance)}]`)
  }

  private indentation(): number {
    return this.isDump ? 2 * (this.ancestors.length + 2) : 0
  }

  protected isFull(): boolean {
    return this.room.left <= this.floor
  }

  protected list(list: readonly unknown[], key: string | undefined): unknown[] {
    const { room, redaction } = this
    const overhead = 1 + this.indentation()
    const copy: unknown[] = []
    room.left -= 1 + overhead
    for (let index = 0; index < list.length; index++) {
      if (this.isFull()) return [...copy, TRUNCATED]
      room.left -= overhead
      const given = read(list, index)
      let item = given
      if (redaction && typeof given === 'string') {
        // A function that was written for the list may throw at a string.
        if (key !== undefined) item = redaction.replace(key, given, given)
        if (this.error && typeof item === 'string') item = redactBody(item, redaction)
      }
      const isSame = Object.is(item, given)
      if (!isSame) this.filterings++
      copy.push(this.value(item, isSame ? key : undefined) ?? room.scalar(null))
    }
    return copy
  }

  protected members(object: object): Data {
    const { room } = this
    const overhead = this.indentation()
    const copy: Data = {}
    room.left -= 2 + overhead
    for (const key in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this spelling free inside for-in
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue
      const isCut = this.isFull()
      const keptKey = room.key(key)
      room.left -= overhead
      let given: unknown = TRUNCATED
      try {
        if (!isCut) given = (object as Data)[key]
      } catch (thrown) {
        given = thrownMark(thrown)
      }
      const value = isCut ? given : given === undefined ? this.value(given, key) : this.member(key, given)
      if (value !== undefined) put(copy, keptKey, value)
      if (isCut) break
    }
    return copy
  }
}

/** Sets a property, also the one whose plain assignment would change the prototype. */
function put(data: Data, key: string, value: unknown): void {
  if (key !== '__proto__') data[key] = value
  else Object.defineProperty(data, key, { value, enumerable: true, writable: true, configurable: true })
}
