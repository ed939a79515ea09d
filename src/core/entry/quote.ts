const NOT_PLAIN = /[^ !#-[\]-~]/
// JSON allows these raw, but terminals and line readers act on them.
const LEFT_RAW = /[\x7f-\x9f\u2028\u2029]/g

/** Whether the text is printable ASCII that can stand between quotes as it is. */
export const isPlain = (text: string): boolean => !NOT_PLAIN.test(text)

export const unicodeEscape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/** Escapes the control characters that `JSON.stringify` leaves in its result. */
export const escapeJson = (json: string): string => json.replace(LEFT_RAW, unicodeEscape)

/** The text as a JSON string with no control character in it. */
export function quote(text: string): string {
  return isPlain(text) ? '"' + text + '"' : escapeJson(JSON.stringify(text))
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

/** `,"key":`, as one flat piece of text: `join` makes one, where `+` would keep three. */
export const memberPrefix = perKey((key) => [',', quote(key), ':'].join(''))
