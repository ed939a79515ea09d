// Works out what was meant by a level setting that does nothing, or something else.
import { shared } from '../base/shared.js'
import { nearest } from '../base/spelling.js'
import { nameMatcher, parseRules, type Rule, trimQuotes } from './level-rules.js'
import { LABELS, levelNumber } from './levels.js'

const MAX_ROOT_NAMES = 1000
const LIKE_A_NAME = /[a-z][.:]|\*/i

/** The names given to `new Logger` and `getLogger` so far. */
const rootNames = shared('root names', () => new Set<string>())

export function noteRootName(name: string): void {
  if (rootNames.size < MAX_ROOT_NAMES) rootNames.add(name)
}

const namesRoot = (pattern: string): boolean => [...rootNames].some(nameMatcher(pattern))
const isLevel = (word: string): boolean => levelNumber(word) !== undefined
export const withDots = (name: string): string => name.replace(/[:/]+/g, '.')

/** A name with colons or slashes, in a spelling that matches: as it is, with dots, or if no logger tells, with stars. */
function respelt(name: string): string {
  if (namesRoot(name)) return name
  return namesRoot(name.replace(/[:/].*/, '')) ? withDots(name) : name.replace(/[:/]+\*?/g, '*')
}

/** The valid setting that was probably meant, if the text is misspelt or in another logger's manner. */
export function suggestSetting(text: string): string | undefined {
  const given = trimQuotes(text).replace(/\s*([,=+])\s*/g, '$1')
  const items = given
    .replace(/(^|[,;\s])[<>]=?\s*/g, '$1')
    .split(/[,;\s]+/)
    .filter(Boolean)
  const words = items.flatMap((item) => item.split('+'))
  if (words.length > 1 && words.every(isLevel)) return `=${words.join('+')}`
  // A list in the manner of DEBUG holds only names.
  const isListOfNames = !given.includes('=') && LIKE_A_NAME.test(given)
  const mended = parseRules(given)
    ? items
    : items.map((item) => (parseRules(item) ? item : mendItem(item, isListOfNames)))
  if (mended.join() === given.split(',').filter(Boolean).join()) return undefined
  const meant = [...new Set(mended)].map(fromRoot).join()
  return parseRules(meant) && meant
}

/** A rule whose name starts at no known root gets a star, so that it matches further in. */
const fromRoot = (item: string): string =>
  item.replace(/^[^*=.]+(?=[^=]*=)/, (start) =>
    namesRoot(start) || namesRoot(item.replace(/=.*/, '')) ? start : `*${start}`,
  )

function mendItem(item: string, isListOfNames: boolean): string {
  const [, name = '', separator, word = ''] = /^(?:([^=]*)([=:]))?(.*)/.exec(item) ?? []
  if (isLevel(name)) return `${respelt(word)}=${name}`
  if (separator === '=' || (separator && isLevel(word))) return `${name && `${respelt(name)}=`}${nearestLevel(word)}`
  if (!(isListOfNames || LIKE_A_NAME.test(item) || namesRoot(item))) return nearestLevel(word)
  return item.startsWith('-') ? `${respelt(item.slice(1))}=off` : `${respelt(item)}=debug`
}

/** Whoever sets a level to a word such as `verbose` or `true` wants to see more. */
function nearestLevel(word: string): string {
  if (/^(false|no|quiet|disabled?)$/i.test(word)) return 'off'
  // pino's numbers run the other way.
  if (/^[3-6]0$/.test(word)) return ['info', 'warn', 'error', 'fatal'][Number(word) / 10 - 3] as string
  const sameStart = LABELS.find((label) => label.startsWith(word.slice(0, 3).toLowerCase()))
  return nearest(word, [...LABELS, 'warn', 'off']) ?? ((word && sameStart) || 'debug')
}

/** If the rule misses a logger only because it leaves out the start of its name, or has colons, the rule that works. */
export function suggestRule(rule: Rule, loggerName: string): string | undefined {
  const pattern = withDots(rule.name)
  const parts = withDots(loggerName).split('.')
  const matches = nameMatcher(pattern)
  const start = parts.findIndex((_, index) => matches(parts.slice(index).join('.')))
  if (start < 0 || [...rootNames].some(rule.covers)) return undefined
  const whole = [...parts.slice(0, start), pattern].join('.')
  // A name cannot be spelt with the characters that separate rules, but a star covers them.
  return `${(nameMatcher(whole)(loggerName) ? whole : loggerName).replace(/[,=]/g, '*')}=${rule.level}`
}
