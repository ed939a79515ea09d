import { memoize } from '../base/memo.js'
import { didYouMean } from '../base/spelling.js'
import { invalidOption, show } from '../messages/set-up.js'
import { warnOnce } from '../messages/warn.js'
import { suggestRule, suggestSetting, withDots } from './level-hints.js'
import { parseRules, type Rule, ruleForAll } from './level-rules.js'
import { LABELS, type Level, type LevelNumber, levelNumber, upTo } from './levels.js'

/** A threshold (`'info'`, `6`, `'off'`), exact levels (`'=err+debug'`, a list) or rules (`'warn,app.db=debug'`). */
export type LevelSetting = Level | 'off' | 'silent' | 'none' | 'all' | readonly Level[] | number | (string & {})

/** For a logger's name, the set of levels that a setting lets through, if it says anything of that name. */
export type LevelsByName = (name: string) => number | undefined

/** A level setting that has been read. */
export interface LevelRules {
  readonly rules: readonly Rule[]
  readonly levelsFor: LevelsByName
}

/** Says that a setting does not do what was meant, and what would. */
export type Complain = (problem: string, suggestion: string | undefined) => void

export const DEFAULT_LEVELS = upTo(4)

const NAMES = `0 to 7 or a name (${LABELS.join(', ')})`
const GRAMMAR = `${NAMES}, off, all, exact levels (=error+debug) or rules by name (warn,app.db=debug)`

/** With `complain`, a rule that has matched no logger, and just misses one, is reported once. */
export function compileRules(rules: readonly Rule[], complain?: Complain): LevelRules {
  const [first] = rules
  if (!first?.name) return { rules, levelsFor: () => first?.levels }
  const unmatched = new Set(rules)
  const needed = rules.map((rule) =>
    withDots(rule.name)
      .split('*')
      .sort((a, b) => b.length - a.length)[0]
      ?.replace(/\.$/, ''),
  )
  const ruleFor = memoize((name) => {
    // One quick test leaves out nearly all of many rules: both a match and a near miss need this text in the name.
    const text = withDots(name.toLowerCase())
    const near = rules.filter((_, index) => text.includes(needed[index] as string))
    const winner = near.find((rule) => rule.covers(name)) ?? null
    for (const rule of near) {
      if (!unmatched.has(rule)) continue
      const isMatch = rule.covers(name)
      const suggestion = complain && !isMatch && rule.levels !== winner?.levels && suggestRule(rule, name)
      if (suggestion || isMatch) unmatched.delete(rule)
      if (suggestion) complain(`has a rule that misses the logger ${name}`, suggestion)
    }
    return winner
  })
  return { rules, levelsFor: (name) => ruleFor(name)?.levels }
}

/** The rules of a setting, or `undefined` if it is invalid. */
export function parseLevelSetting(setting: unknown, complain: Complain, checksNames = true): LevelRules | undefined {
  const rules = parseRules(setting)
  const suggestion = rules && typeof setting === 'string' && suggestSetting(setting)
  if (suggestion) complain('may not do what it seems to', suggestion)
  return rules && compileRules(rules, checksNames && !suggestion ? complain : undefined)
}

/** Makes the `Complain` that quotes a setting on stderr. */
export const complainOf =
  (what: string, setting: unknown): Complain =>
  (problem, suggestion) =>
    warnOnce(`${what} ${show(setting)} ${problem}${didYouMean(suggestion)}`)

/** A level setting that is given in set-up. An invalid one throws. */
export function readLevelSetting(setting: unknown, what = 'level', checksNames?: boolean): LevelRules {
  const rules = parseLevelSetting(setting, complainOf(what, setting), checksNames)
  if (rules) return rules
  throw invalidOption(
    what,
    setting,
    GRAMMAR + didYouMean(/string|number/.test(typeof setting) ? suggestSetting(`${setting}`) : ''),
  )
}

/** As `readLevelSetting`. Pass `what` for a setting from outside the program, which turns off the hints on names. */
export const levelsByName = (setting: unknown, what?: string): LevelsByName =>
  readLevelSetting(setting, what, what === undefined).levelsFor

/** The number of one level given in set-up. */
export function readLevel(level: unknown): LevelNumber {
  const number = levelNumber(level)
  if (number === undefined) throw invalidOption('level', level, NAMES)
  return number
}

/** The same rules with `change` applied to the levels of every name. */
export function changeLevels({ rules }: LevelRules, change: (levels: number) => number): LevelRules {
  const complete = rules.at(-1)?.name === '' ? rules : [...rules, ruleForAll(DEFAULT_LEVELS)]
  return compileRules(complete.map((rule) => ({ ...rule, levels: change(rule.levels) })))
}
