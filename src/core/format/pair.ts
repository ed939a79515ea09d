import { quote } from '../base/json.js'
import { memoize } from '../base/memo.js'
import { codeAt, flatten } from '../base/strings.js'
import { jsonOf } from '../values/encoders.js'

const SPACE = 32
// A string goes without quotes only where a reader could not take it for anything else.
const BARE_STRING =
  /^(?!(?:true|false|null|undefined|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)$)(?:(?![[{])[^\s"=\\\0-\x1f\x7f-\x9f\p{Cs}]+|\[[A-Z]\w*\])$/u

/** A key of the text format, quoted if it has to be. */
export function keyText(key: string): string {
  const json = quote(key)
  return /^"[^\s"=\\]+"$/.test(json) ? key : json
}

/** ` key=` */
export const nextKeyText = memoize((key) => flatten(` ${keyText(key)}=`))

/** A value of the text format: its JSON, less the quotes that a simple string does not need. */
export function valueText(value: unknown): string {
  if (value === undefined) return 'undefined'
  // The test of the first character is there for speed alone: see `codeAt`.
  return typeof value === 'string' && codeAt(value, 0) > SPACE && BARE_STRING.test(value) ? value : jsonOf(value)
}
