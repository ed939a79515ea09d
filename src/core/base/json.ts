import { codeAt } from './strings.js'

// No quote, backslash, control character, line separator or half of a surrogate pair.
const PLAIN = /^[^"\\\0-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]*$/
const PLAIN_LINES = /^[^"\\\0-\t\v-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]*$/
// JSON allows these raw, but terminals and line readers act on them.
const LEFT_RAW = /[\x7f-\x9f\u2028\u2029]/g

/** Whether the text can stand between quotes as it is. */
export function isPlain(text: string): boolean {
  const { length } = text
  for (let index = 0; index < length; index++) {
    const code = codeAt(text, index)
    if (
      code < 32 ||
      code === 34 ||
      code === 92 ||
      (code > 126 && (code < 160 || code >> 1 === 0x1014 || code >> 11 === 27))
    )
      return false
    // Longer text goes to the regular expression, which is slow to start, once `codeAt` has put it in one piece.
    if (length > 24) return PLAIN.test(text)
  }
  return true
}

export const unicodeEscape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/** Escapes the control characters that `JSON.stringify` leaves in its result. */
export const escapeJson = (json: string): string => json.replace(LEFT_RAW, unicodeEscape)

/** What stands between the quotes of the text as a JSON string, with no control character in it. */
export function escapeText(text: string): string {
  if (isPlain(text)) return text
  return PLAIN_LINES.test(text) ? text.replace(/\n/g, '\\n') : escapeJson(JSON.stringify(text)).slice(1, -1)
}

export const quote = (text: string): string => '"' + escapeText(text) + '"'
