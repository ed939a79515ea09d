// The grammar of a level setting.

import { wildcardTest } from '../base/wildcard.js'
import { ALL_LEVELS, levelNumber, upTo } from './levels.js'

/** One item of a level setting, such as `warn` or `app.db=debug`. */
export interface Rule {
  /** The pattern for loggers' names. It is empty for the item that covers all other names. */
  readonly name: string
  /** What stands after the `=`. */
  readonly level: string
  readonly levels: number
  readonly covers: (name: string) => boolean
}

/** Drops the spaces, line ends and quotes that shells and `.env` files leave around a value. */
export const trimQuotes = (text: string): string =>
  text
    .trim()
    .replace(/^(["'`])(.*)\1$/s, '$2')
    .trim()

/** The rules of a setting, with the one that wins first, or `undefined` if the setting is invalid. */
export function parseRules(setting: unknown): Rule[] | undefined {
  if (Array.isArray(setting)) {
    const levels = exactLevels(setting)
    return levels === undefined ? undefined : [ruleForAll(levels)]
  }
  if (typeof setting !== 'string' && typeof setting !== 'number') return undefined
  const rules: Rule[] = []
  for (const item of trimQuotes(`${setting}`.toLowerCase()).split(',').map(trimQuotes)) {
    if (item === '') continue
    const equals = item.indexOf('=')
    const name = equals > 0 ? item.slice(0, equals).trim() : ''
    const level = name ? trimQuotes(item.slice(equals + 1)) : item
    const levels = parseLevels(level)
    if (levels === undefined) return undefined
    rules.unshift(name ? { name, level, levels, covers: nameMatcher(name) } : ruleForAll(levels))
  }
  return rules.length > 0 ? rules.sort((a, b) => b.name.length - a.name.length) : undefined
}

export const ruleForAll = (levels: number): Rule => ({ name: '', level: '', levels, covers: () => true })

/** The test of whether a name, or one of its ancestors, matches a pattern that may hold stars. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  // With a dot after both, "this name or a descendant" becomes a test of how the name starts.
  const matches = wildcardTest(`${pattern.toLowerCase()}.*`)
  return (name) => matches(`${name.toLowerCase()}.`)
}

function parseLevels(text: string): number | undefined {
  if (text.startsWith('=')) return exactLevels(text.slice(1).split('+'))
  if (['-1', 'off', 'silent', 'none'].includes(text)) return 0
  if (text === 'all') return ALL_LEVELS
  const level = levelNumber(text)
  return level === undefined ? undefined : upTo(level)
}

function exactLevels(names: readonly unknown[]): number | undefined {
  let levels = 0
  for (const name of names) {
    const level = levelNumber(name)
    if (level === undefined) return undefined
    levels |= 1 << level
  }
  return levels
}
