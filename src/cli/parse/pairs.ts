import { setProperty } from '../../core/internal.js'
import type { JsonObject } from './json-keys.js'
import { parseWithBigIntegers } from './json-values.js'

const BARE_KEY = /^[^\s"=\\]+$/
const BARE_STRING = /^(?:[^\s"=\\[{][^\s"=\\]*|\[[A-Z]\w*\])$/
const LITERAL = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)$/
/** Words of a message that hold `=`: `/a?page=2`, `http://a/b=1`, `/a;id=1`, `--port=80` and `(id=7)`. */
const MESSAGE_WORD = /^(?:--[a-z]{2}|\/[^=#;]*[#;]|[^"=]*?(?:\?[\w%]|:\/\/)|[\w.]*\(\w+=)/

const [SPACE, QUOTE, EQUALS] = [32, 34, 61]

interface Pair {
  readonly key: string
  readonly value: unknown
  readonly start: number
  readonly end: number
}

/**
 * Splits a line into its message and the `key=value` pairs that it ends with. It reads from the end, where the format
 * alone has written, so that no quote in the message can reach into a field.
 */
export function splitPairs(line: string): [message: string, fields: JsonObject] {
  const pairs: Pair[] = []
  const keys = new Set<string>()
  // A copy from a terminal or an editor may have white space after the last field.
  let end = line.trimEnd().length
  // No key is written twice, so an earlier pair with the same key belongs to the message.
  for (let pair = pairBefore(line, end); pair && !keys.has(pair.key); pair = pairBefore(line, end)) {
    pairs.push(pair)
    keys.add(pair.key)
    end = Math.max(pair.start - 1, 0)
  }

  const fields: JsonObject = {}
  let isInMessage = true
  for (const pair of pairs.reverse()) {
    isInMessage &&= MESSAGE_WORD.test(line.slice(pair.start, pair.end))
    if (isInMessage) end = pair.end
    else setProperty(fields, pair.key, pair.value)
  }
  return [isInMessage ? line : line.slice(0, end), fields]
}

/** Where the word that ends at that place starts, if it has an `=` outside its quotes. Otherwise -1. */
export function pairStart(line: string, end: number): number {
  let start = end
  let hasEquals = false
  for (let isInString = false; start > 0; start--) {
    const code = line.charCodeAt(start - 1)
    if (code === QUOTE && !isEscaped(line, start - 1)) isInString = !isInString
    if (isInString) continue
    if (code === SPACE) break
    if (code === EQUALS) hasEquals = true
  }
  return hasEquals ? start : -1
}

function pairBefore(line: string, end: number): Pair | undefined {
  const start = pairStart(line, end)
  if (start < 0) return undefined
  const equals = line.indexOf('=', line[start] === '"' ? closingQuote(line, start) : start)
  const key = line.slice(start, equals)
  if (key[0] !== '"' && !BARE_KEY.test(key)) return undefined
  try {
    return { key: key[0] === '"' ? JSON.parse(key) : key, value: readValue(line.slice(equals + 1, end)), start, end }
  } catch {
    // The format would not have written this, so it is a part of the message.
    return undefined
  }
}

function closingQuote(line: string, opening: number): number {
  let at = line.indexOf('"', opening + 1)
  while (at > 0 && isEscaped(line, at)) at = line.indexOf('"', at + 1)
  return at
}

function isEscaped(line: string, at: number): boolean {
  let from = at
  while (line[from - 1] === '\\') from--
  return (at - from) % 2 === 1
}

function readValue(text: string): unknown {
  if (text === 'undefined') return undefined
  return BARE_STRING.test(text) && !LITERAL.test(text) ? text : parseWithBigIntegers(text)
}
