import { jsonOf, perPair, quote } from '../base/json.js'

// A string goes without quotes only where a reader could not take it for anything else.
const BARE_STRING =
  /^"(?!(?:true|false|null|undefined|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)"$)(?:[^\s"=\\[{][^\s"=\\]*|\[[A-Z]\w*\])"$/

/** A key of the text format, quoted if it has to be. */
export function keyText(key: string): string {
  const json = quote(key)
  return /^"[^\s"=\\]+"$/.test(json) ? key : json
}

/** ` key=value` */
export const pairText = perPair((key) => ` ${keyText(key)}=`, valueText)

/** A value of the text format: its JSON, less the quotes that a simple string does not need. */
export function valueText(value: unknown): string {
  if (value === undefined) return 'undefined'
  const json = jsonOf(value)
  return typeof value === 'string' && BARE_STRING.test(json) ? value : json
}
