import { contentOf } from './content.js'
import { copyOf, hasToJson, isPlainObject, read, thrownMark } from './kinds.js'
import { isReplaced } from './layers.js'
import type { Redaction } from './redact.js'
import { Room, TRUNCATED } from './room.js'

type Data = Record<string, unknown>

export const MAX_DEPTH = 64

/**
 * The one walk over the values of an entry. It copies each to plain data, with redaction and the limits applied, and
 * never throws. A walk serves one entry, so a getter that logs starts a walk of its own.
 */
export class Walk {
  /** The object of fields being read, and the objects open inside it. */
  private root: object | undefined = undefined
  private ancestors: object[] | undefined = undefined
  /** The bytes that each level of nesting will add to a line, for values that are to be shown indented. */
  indent = 0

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
    return this.room.admitsMore() ? this.value(value) : TRUNCATED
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

  private member(key: string, value: unknown): unknown {
    return this.value(this.redaction ? this.redaction(key, value) : value)
  }

  private value(value: unknown): unknown {
    if (typeof value === 'string') return this.room.string(value)
    if (typeof value === 'object' && value !== null) return this.object(value)
    if (Number.isFinite(value) || typeof value === 'boolean' || value === null) return this.room.scalar(value)
    return value === undefined ? undefined : this.room.string(primitiveText(value))
  }

  private object(object: object): unknown {
    this.ancestors ??= []
    const { ancestors } = this
    const depth = ancestors.length
    if (object === this.root || ancestors.includes(object)) return this.room.string('[Circular]')
    if (depth >= MAX_DEPTH) return this.room.string(TRUNCATED)
    ancestors.push(object)
    try {
      const isOrdinary = isPlainObject(object) || Array.isArray(object)
      const content = !isOrdinary ? contentOf(object, this.redaction) : hasToJson(object) ? object.toJSON() : object
      if (Array.isArray(content)) return this.list(content, depth)
      return content === object || isPlainObject(content) ? this.members(content as object, depth) : this.value(content)
    } catch (thrown) {
      return this.room.string(thrownMark(thrown))
    } finally {
      ancestors.pop()
    }
  }

  private list(list: readonly unknown[], depth: number): unknown[] {
    const { room } = this
    const overhead = 1 + this.indent * (depth + 3)
    const copy: unknown[] = []
    room.left -= 1 + overhead
    for (let index = 0; index < list.length; index++) {
      if (room.left <= 0) return [...copy, TRUNCATED]
      room.left -= overhead
      copy.push(this.value(read(list, index)) ?? room.scalar(null))
    }
    return copy
  }

  private members(object: object, depth: number): Data {
    const { room } = this
    const overhead = this.indent * (depth + 3)
    const copy: Data = {}
    room.left -= 2 + overhead
    for (const key of Object.keys(object)) {
      const isCut = room.left <= 0
      const keptKey = room.key(key)
      room.left -= overhead
      const given = isCut ? undefined : read(object, key)
      const value = isCut ? TRUNCATED : given === undefined ? undefined : this.member(key, given)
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

/** A primitive or a function, in words. */
export function primitiveText(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'function') return Object.is(value, -0) ? '-0' : String(value)
  const name = read(value, 'name')
  return typeof name === 'string' && name !== '' ? `[Function: ${name}]` : '[Function]'
}
