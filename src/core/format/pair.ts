import { flat, perKey, quote } from '../entry/quote.js'

// A string goes without quotes only where a reader could not take it for anything else.
const BARE_STRING =
  /^"(?!(?:true|false|null|undefined|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)"$)(?:[^\s"=\\[{][^\s"=\\]*|\[[A-Z]\w*\])"$/

/** A key of the text format, quoted if it has to be. */
export function keyText(key: string): string {
  const json = quote(key)
  return /^"[^\s"=\\]+"$/.test(json) ? key : json
}

export const pairPrefix = perKey((key) => flat(` ${keyText(key)}=`))

/** A value of the text format: its JSON, less the quotes that a simple string does not need. */
export function valueText(json: string | undefined): string {
  if (json === undefined) return 'undefined'
  return json.charCodeAt(0) === 34 && BARE_STRING.test(json) ? json.slice(1, -1) : json
}
