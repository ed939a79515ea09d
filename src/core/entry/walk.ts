import { contentOf } from './content.js'
import { copyOf, hasToJson, isPlainObject, read, thrownMark } from './kinds.js'
import { isReplaced } from './layers.js'
import { flat, isPlain, memberPrefix, quote } from './quote.js'
import type { Redaction } from './redact.js'

/** A field with its value as JSON text, or `undefined` if that is its value. */
export interface Field {
  readonly key: string
  readonly json: string | undefined
}

export const TRUNCATED = '[Truncated]'
export const MAX_ENTRY_BYTES = 16 * 1024 * 1024
const MAX_DEPTH = 64
const CUT = quote(TRUNCATED)

// Once a huge value has used up the entry, what comes after it shares a reserve, so that it is not lost with it.
const RESERVE = 128 * 1024
const SHARE = 4096

/**
 * The one walk over the values of an entry. It turns each into JSON text, with redaction and the limits applied, and
 * never throws. A walk serves one entry, so a getter that logs starts a walk of its own.
 */
export class Walk {
  private reserve = RESERVE
  /** The object of fields being read, and the objects open inside it. */
  private root: object | undefined = undefined
  private ancestors: object[] | undefined = undefined
  /** The bytes that each level of nesting will add to a line, for values that are to be shown indented. */
  indent = 0

  constructor(
    readonly redaction: Redaction | undefined,
    /** Roughly how many more bytes may be written. */
    private room = MAX_ENTRY_BYTES - 2 * RESERVE,
  ) {}

  /** The fields of several objects. Of two with the same key, the later one stays. */
  fields(layers: readonly object[]): Field[] {
    const fields: Field[] = []
    for (let at = 0; at < layers.length; at++) {
      const layer = layers[at] as object
      const before = fields.length
      try {
        this.addFields(layer, layers, at, fields)
      } catch {
        // A getter or a proxy threw: go over a copy in which the failures are marked.
        fields.length = before
        this.addFields(copyOf(layer), layers, at, fields)
      }
    }
    this.root = undefined
    return fields
  }

  /** A value that stands by itself in the entry. */
  item(value: unknown): string | undefined {
    return this.hasRoom() ? this.value(value) : CUT
  }

  /** A value's JSON for use inside a message, where it may be escaped once more. */
  itemAsText(value: unknown): string {
    const json = this.item(value) ?? 'undefined'
    this.room += json.length
    return this.text(json)
  }

  /** Text that stands by itself in the entry, cut if it does not fit. */
  text(text: string): string {
    if (!this.hasRoom()) return TRUNCATED
    if (text.length > 1024) return this.fit(text)
    this.room -= text.length
    return text
  }

  private addFields(layer: object, layers: readonly object[], at: number, fields: Field[]): void {
    this.root = layer
    for (const key in layer) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this spelling free inside for-in
      if (!Object.prototype.hasOwnProperty.call(layer, key) || isReplaced(key, layers, at)) continue
      if (!this.hasRoom()) {
        fields.push({ key: key.slice(0, 64), json: CUT })
        return
      }
      const value = (layer as Record<string, unknown>)[key]
      fields.push({ key: this.key(key), json: this.value(this.redaction ? this.redaction(key, value) : value) })
    }
  }

  private hasRoom(): boolean {
    if (this.room > 0) return true
    this.reserve -= SHARE
    this.room = this.reserve >= 0 ? SHARE : 0
    return this.room > 0
  }

  private value(value: unknown): string | undefined {
    if (typeof value === 'string') return this.string(value)
    if (typeof value === 'object' && value !== null) return this.object(value)
    if (typeof value === 'number' && Number.isFinite(value))
      return this.spend(Object.is(value, -0) ? '-0' : value.toString())
    if (typeof value === 'boolean') return this.spend(value ? 'true' : 'false')
    if (value === null) return this.spend('null')
    return value === undefined ? undefined : this.string(primitiveText(value))
  }

  private spend(json: string): string {
    this.room -= json.length
    return json
  }

  private string(text: string): string {
    // No character takes more than six bytes.
    if (text.length * 6 >= this.room) {
      this.room -= 2
      return quote(this.fit(text))
    }
    if (isPlain(text)) return this.spend('"' + text + '"')
    const json = quote(text)
    this.room -= Buffer.byteLength(json)
    return json
  }

  private key(key: string): string {
    this.room -= 4
    if (key.length > 64) return this.fit(key)
    this.room -= key.length
    return key
  }

  /** As much of the text as there is room for once it is escaped and encoded. */
  private fit(text: string): string {
    let length = 0
    for (let step = 65536; step > 0 && length < text.length; ) {
      const bytes = Buffer.byteLength(quote(text.slice(length, length + step))) - 2
      if (bytes > this.room) step >>= 1
      else [length, this.room] = [length + step, this.room - bytes]
    }
    if (length >= text.length) return text
    this.room = 0
    return text.slice(0, length).replace(/[\ud800-\udbff]$/, '') + TRUNCATED
  }

  private object(object: object): string | undefined {
    this.ancestors ??= []
    const { ancestors } = this
    const depth = ancestors.length
    if (object === this.root || ancestors.includes(object)) return this.string('[Circular]')
    if (depth >= MAX_DEPTH) return this.spend(CUT)
    ancestors.push(object)
    try {
      const isOrdinary = isPlainObject(object) || Array.isArray(object)
      const content = !isOrdinary ? contentOf(object, this.redaction) : hasToJson(object) ? object.toJSON() : object
      if (Array.isArray(content)) return this.list(content, depth)
      return content === object || isPlainObject(content) ? this.members(content as object, depth) : this.value(content)
    } catch (thrown) {
      return this.string(thrownMark(thrown))
    } finally {
      ancestors.pop()
    }
  }

  private list(list: readonly unknown[], depth: number): string {
    const overhead = 1 + this.indent * (depth + 3)
    let done = '['
    let json = ''
    this.room -= 1 + overhead
    for (let index = 0; index < list.length; index++) {
      if (index > 0) json += ','
      if (this.room <= 0) return done + json + CUT + ']'
      this.room -= overhead
      json += this.value(read(list, index)) ?? this.spend('null')
      // Without this the garbage collector makes a long list cost far more for each item than a short one.
      if (json.length > 8192) [done, json] = [done + flat(json), '']
    }
    return done + json + ']'
  }

  private members(object: object, depth: number): string {
    const overhead = this.indent * (depth + 3)
    let json = ''
    this.room -= 2 + overhead
    for (const key of Object.keys(object)) {
      const isCut = this.room <= 0
      const prefix = memberPrefix(this.key(key))
      this.room -= overhead
      let value = isCut ? TRUNCATED : read(object, key)
      if (value === undefined) continue
      if (this.redaction) value = this.redaction(key, value)
      const member = isCut ? CUT : this.value(value)
      if (member !== undefined) json += (json === '' ? prefix.slice(1) : prefix) + member
      if (isCut) break
    }
    return '{' + json + '}'
  }
}

/** A primitive or a function, in words. */
export function primitiveText(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'function') return Object.is(value, -0) ? '-0' : String(value)
  const name = read(value, 'name')
  return typeof name === 'string' && name !== '' ? `[Function: ${name}]` : '[Function]'
}
