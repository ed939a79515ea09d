import { mistake } from '../base/mistake.js'
import { shared } from '../base/shared.js'
import { warn } from '../base/warn.js'
import { LEVEL_GRAMMAR, parseLevelSetting, unwrap } from './level-setting.js'
import { BITS_GRAMMAR, parseBits } from './mask.js'

/** The variables as a logger with `env: 'once'` or `'off'` sees them. */
export interface FixedEnvironment {
  readonly LS_LEVEL?: string | undefined
  readonly LS_MASK?: string | undefined
}

const warned = shared('warned', () => new Set<string>())

/** Makes the parser of one variable. It works only when the text differs from the last, and warns of bad text once. */
function variable<T>(name: string, parse: (text: string) => T | undefined, grammar: string) {
  let lastText: string | undefined
  let lastValue: T | undefined
  return (text: string | undefined): T | undefined => {
    if (text === undefined) return undefined
    if (text !== lastText) {
      lastText = text
      lastValue = parse(text)
      if (lastValue === undefined && unwrap(`${text}`) !== '' && !warned.has(name + text)) {
        warned.add(name + text)
        warn(mistake(name, text, `${grammar}. It is ignored`).message)
      }
    }
    return lastValue
  }
}

export const parseLevelVariable = variable('LS_LEVEL', parseLevelSetting, LEVEL_GRAMMAR)
export const parseMaskVariable = variable('LS_MASK', parseBits, BITS_GRAMMAR)
