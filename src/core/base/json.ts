const READ = /^/
const NOT_PLAIN = /[^ !#-[\]-~]/
const NOT_PLAIN_LINES = /[^\n !#-[\]-~]/
// JSON allows these raw, but terminals and line readers act on them.
const LEFT_RAW = /[\x7f-\x9f\u2028\u2029]/g

/** Whether the text is printable ASCII that can stand between quotes as it is. */
export function isPlain(text: string): boolean {
  if (text.length > 16) return !NOT_PLAIN.test(text)
  // For short text, this is over before a regular expression has started.
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code < 32 || code > 126 || code === 34 || code === 92) return false
  }
  return true
}

export const unicodeEscape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/** Escapes the control characters that `JSON.stringify` leaves in its result. */
export const escapeJson = (json: string): string => json.replace(LEFT_RAW, unicodeEscape)

/** The text as a JSON string with no control character in it. */
export function quote(text: string): string {
  if (isPlain(text)) return '"' + text + '"'
  // A stack trace is plain but for its line ends, and this way is read once instead of twice.
  return NOT_PLAIN_LINES.test(text) ? escapeJson(JSON.stringify(text)) : '"' + text.replaceAll('\n', '\\n') + '"'
}

/** The same text in one piece. V8 keeps joined strings as a tree until one is read, and big trees are slow. */
export function flat(text: string): string {
  READ.test(text)
  return text
}

const MAX_KEPT_KEYS = 1000
const MAX_KEPT_LENGTH = 64

const NOTHING = {}

const isShort = (value: unknown): boolean =>
  typeof value === 'string' ? value.length <= MAX_KEPT_LENGTH : typeof value !== 'object'

/** What is remembered of a key. */
interface Slot {
  readonly key: string
  readonly prefix: string
  /** The key that came after it last time. Guessing that saves a look-up. */
  next: Slot | undefined
  value: unknown
  text: string
  /** How many times in a row its value has changed. */
  changes: number
}

/**
 * Makes the function that gives a key and its value as text. It keeps each short key's text and last short value: a
 * program uses few keys, and a child's fields and many others are the same from one entry to the next.
 */
export function perPair(prefixOf: (key: string) => string, textOf: (value: unknown) => string) {
  const kept = new Map<string, Slot>()
  const newSlot = (key: string, prefix: string): Slot => ({
    key,
    prefix,
    next: undefined,
    value: NOTHING,
    text: '',
    changes: -1,
  })
  let last = newSlot('', '')
  function slotOf(key: string): Slot {
    let slot = kept.get(key)
    if (slot === undefined) {
      slot = newSlot(key, flat(prefixOf(key)))
      if (key.length > MAX_KEPT_LENGTH) return slot
      if (kept.size === MAX_KEPT_KEYS) kept.clear()
      kept.set(key, slot)
    }
    last.next = slot
    return slot
  }
  return (key: string, value: unknown): string => {
    const slot = last.next?.key === key ? last.next : slotOf(key)
    last = slot
    if (Object.is(value, slot.value)) {
      if (slot.changes > 0) flat(slot.text)
      slot.changes = 0
      return slot.text
    }
    const text = slot.prefix + textOf(value)
    // Keeping and comparing cost too, so a value that keeps changing is given a try only now and then.
    // A key seen only once keeps none: a short string may be a slice, which holds on to a long one.
    if ((slot.changes++ & 15) < 2 && isShort(value)) {
      slot.value = value
      slot.text = text
    } else slot.value = NOTHING
    return text
  }
}

/** `,"key":value` */
export const memberJson = perPair((key) => `,${quote(key)}:`, jsonOf)
const firstMemberJson = perPair((key) => `{${quote(key)}:`, jsonOf)

/** The JSON of plain data, with no control character in it. Unlike `JSON.stringify`, it keeps the sign of `-0`. */
export function jsonOf(data: unknown): string {
  if (typeof data === 'string') return quote(data)
  if (typeof data === 'number') return Object.is(data, -0) ? '-0' : data.toString()
  if (typeof data !== 'object' || data === null) return data === true ? 'true' : data === false ? 'false' : 'null'
  if (Array.isArray(data)) return listJson(data)
  let json = ''
  for (const key in data) {
    const value = (data as Record<string, unknown>)[key]
    // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this spelling free inside for-in
    if (value === undefined || !Object.prototype.hasOwnProperty.call(data, key)) continue
    json += json === '' ? firstMemberJson(key, value) : memberJson(key, value)
  }
  return json === '' ? '{}' : json + '}'
}

function listJson(list: readonly unknown[]): string {
  let done = '['
  let json = ''
  for (let index = 0; index < list.length; index++) {
    json += index > 0 ? ',' + jsonOf(list[index]) : jsonOf(list[index])
    // Without this the garbage collector makes a long list cost far more for each item than a short one.
    if (json.length > 8192) [done, json] = [done + flat(json), '']
  }
  return done + json + ']'
}
