import { ifPossible } from '../base/if-possible.js'
import { messageOf } from '../base/thrown.js'
import { wildcardTest } from '../base/wildcard.js'
import { invalidOption } from '../messages/set-up.js'
import { warnOnce } from '../messages/warn.js'
import { className, isError, kindOf } from './kinds.js'
import { FILTERED, type Replacer, Replacers } from './replacers.js'

/**
 * A key in any letter case, in which `*` is any text; a RegExp for keys, also as text such as `'/token$/i'`; or a
 * function that gives a replacement, where `undefined` keeps the value.
 */
export type RedactRule = string | RegExp | ((key: string, value: unknown) => unknown)

/** One item in a text of rules: a RegExp, or all up to the next separator. */
const ITEM = /\s*\/(.+?)\/([dgimsuvy]*)\s*(?=[,;\n]|$)|[^,;\n]+/g
/** The last key in another logger's path, such as `*.token`, `card.*` or `headers["x-key"]`. */
const KEY_IN_PATH = /[^.[\]"']*[^.*[\]"'][^.[\]"']*/g

/** A logger's `redact` rules. Applying them never throws. */
export class Redaction {
  readonly #keys = new Set<string>()
  readonly #keyTests: ((key: string) => boolean)[] = []
  readonly #replacers: Replacer[] = []

  constructor(readonly rules: readonly RedactRule[]) {
    for (const rule of rules) {
      if (typeof rule === 'string') this.#addText(rule)
      else if (typeof rule === 'function') this.#replacers.push(rule)
      else if (kindOf(rule) === 'RegExp') this.#addRegExp(rule)
      else throw invalidOption('redact rule', rule, 'a key, a RegExp or a function')
    }
  }

  /** What to write for a value under that key, in that object. An error's class is not data, and stays. */
  apply(key: string, value: unknown, holder?: object, replacers = this.replacersFor(key)): unknown {
    if ((key === 'name' || key === 'class') && isError(holder) && isClassOf(holder, key, value)) return value
    // `user[password]` is how forms spell a nested key.
    const keys = key.endsWith(']') ? [key, ...key.split(/[[\]]/).filter(Boolean)] : [key]
    for (const part of keys) if (this.#covers(part)) return FILTERED
    return replacers ? replacers.replace(value, keys) : value
  }

  /** The function rules, ready for a value under that key, if there are any. */
  replacersFor(key: string): Replacers | undefined {
    return this.#replacers.length > 0 ? new Replacers(key, this.#replacers) : undefined
  }

  changes(key: string, value: unknown, holder?: object): boolean {
    return !Object.is(this.apply(key, value, holder), value)
  }

  /** A URL or a request's path, less its password and the values of the parameters that a rule covers. */
  applyToUrl(url: string): string {
    return url
      .replace(/^([a-z][\w+.-]*:\/\/[^/?#:]*:)[^/?#]*@/i, `$1${FILTERED}@`)
      .replace(/([?&#])([^?&#=]*)=([^&#]*)/g, (pair, mark: string, rawKey: string) => {
        const [key = '', value = ''] = [...new URLSearchParams(pair.slice(1))][0] ?? []
        const result = this.apply(key, value)
        return result === value ? pair : `${mark}${rawKey}=${String(result)}`
      })
  }

  #covers(key: string): boolean {
    return this.#keys.has(key.toLowerCase()) || this.#keyTests.some((covers) => covers(key))
  }

  #addText(text: string): void {
    // A key may itself hold a separator or a slash.
    this.#keys.add(text.toLowerCase())
    for (const [item, source, flags] of text.matchAll(ITEM)) {
      const path = item.trim().toLowerCase()
      try {
        if (source) this.#addRegExp(new RegExp(source, flags))
        else if (path)
          for (const key of [path, path.match(KEY_IN_PATH)?.at(-1) ?? path.replace(/.*\*.*/, '*')]) this.#addKey(key)
      } catch (thrown) {
        warnOnce(`the redact rule ${item.trim()} is taken for a key: ${messageOf(thrown)}`)
      }
    }
  }

  #addKey(pattern: string): void {
    this.#keys.add(pattern)
    if (!pattern.includes('*')) return
    const matches = wildcardTest(pattern)
    this.#keyTests.push((key) => matches(key.toLowerCase()))
  }

  #addRegExp(pattern: RegExp): void {
    // Unlike `test`, `search` keeps no position between calls under the g and y flags.
    this.#keyTests.push((key) => key.search(pattern) >= 0)
  }
}

/** Whether the value names the error's class, or one that it inherits its name from. */
const isClassOf = (error: Error, key: string, value: unknown): boolean | undefined =>
  ifPossible(() => value === className(error) || (!Object.hasOwn(error, key) && /^\w*Error$/.test(value as string)))

/** The rules of both. */
export function joinRedactions(a: Redaction | undefined, b: Redaction | undefined): Redaction | undefined {
  return a && b ? new Redaction([...new Set([...a.rules, ...b.rules])]) : (a ?? b)
}

/** The rules of the first that the second does not have, if there are any. */
export function rulesBeyond(redaction: Redaction | undefined, other: Redaction | undefined): Redaction | undefined {
  const rules = redaction?.rules.filter((rule) => !other?.rules.includes(rule)) ?? []
  return rules.length > 0 ? new Redaction(rules) : undefined
}
