const READ = /^/
const NOT_PLAIN = /[^ !#-[\]-~]/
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
  return isPlain(text) ? '"' + text + '"' : escapeJson(JSON.stringify(text))
}

/** The same text in one piece. V8 keeps joined strings as a tree until one is read, and big trees are slow. */
export function flat(text: string): string {
  READ.test(text)
  return text
}

/** Remembers the results for up to a thousand short keys. A program uses the same few keys over and over. */
export function perKey(compute: (key: string) => string): (key: string) => string {
  const results = new Map<string, string>()
  return (key) => {
    let result = results.get(key)
    if (result === undefined) {
      result = compute(key)
      if (results.size === 1000) results.clear()
      if (key.length <= 64) results.set(key, result)
    }
    return result
  }
}

/** `,"key":` */
export const memberPrefix = perKey((key) => flat(`,${quote(key)}:`))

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
    json += (json === '' ? openingPrefix(key) : memberPrefix(key)) + jsonOf(value)
  }
  return json === '' ? '{}' : json + '}'
}

const openingPrefix = perKey((key) => flat(`{${quote(key)}:`))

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
