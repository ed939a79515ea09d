const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`
const PAIR = new RegExp(String.raw`(${STRING}|[^\s"=\\]+)=([^\s"]*(?:${STRING}[^\s"]*)*)(?: |$)`, 'y')
const BARE = /^(?:[^"=\\[{][^"=\\]*|\[[A-Z]\w*\])$/
const LITERAL = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)$/

interface Pair {
  readonly key: string
  readonly value: unknown
  readonly start: number
  readonly end: number
}

/** Splits a line into its message and the `key=value` pairs that it ends with. */
export function splitPairs(line: string): [message: string, fields: Record<string, unknown>] {
  let pairs: Pair[] = []
  for (let at = line.includes('=') ? 0 : line.length; at < line.length; ) {
    const pair = pairAt(line, at)
    if (pair) pairs.push(pair)
    else pairs = []
    at = pair?.end ?? (line.indexOf(' ', at) + 1 || line.length)
  }
  if (line.endsWith(' ')) return [line, {}]
  // No key is written twice, so an earlier twin belongs to the message.
  const keys = new Set<string>()
  pairs = pairs.slice(pairs.findLastIndex(({ key }) => keys.size === keys.add(key).size) + 1)
  const message = pairs[0] ? line.slice(0, Math.max(pairs[0].start - 1, 0)) : line
  return [message, Object.fromEntries(pairs.map(({ key, value }) => [key, value]))]
}

function pairAt(line: string, start: number): Pair | undefined {
  try {
    PAIR.lastIndex = start
    const [, key, text] = PAIR.exec(line) ?? []
    if (key === undefined || text === undefined) return undefined
    return { key: key[0] === '"' ? JSON.parse(key) : key, value: readValue(text), start, end: PAIR.lastIndex }
  } catch {
    return undefined
  }
}

/** Throws for text that the format would not have written. */
function readValue(text: string): unknown {
  if (text === 'undefined') return undefined
  return BARE.test(text) && !LITERAL.test(text) ? text : JSON.parse(text)
}
