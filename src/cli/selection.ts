import { LABELS, levelsByName, messageOf, mistake, nameMatcher } from '../core/internal.js'
import { readMoment } from './moment.js'
import type { Item } from './parse/item.js'

/** Tells whether an item is to be shown. */
export type Selection = (item: Item) => boolean

type Filter = 'level' | 'name' | 'tag' | 'since' | 'until' | 'grep' | 'where'

/** The filters all have to agree, but for several `--name` or `--tag`, of which one is enough. Cheap ones come first. */
export function select(given: (flag: Filter) => string[]): Selection {
  const tests: Selection[] = [
    ...given('level').slice(-1).map(byLevel),
    ...given('since').map((text) => byTime(readMoment('--since', text), Infinity)),
    ...given('until').map((text) => byTime(-Infinity, readMoment('--until', text))),
    ...byPatterns(given('name'), (item) => item.name),
    ...byPatterns(given('tag'), (item) => item.tag),
    ...given('where').map(byField),
    ...given('grep').map(byText),
  ]
  if (tests.length === 0) return () => true
  // A line with a name but neither time nor level may be any program's. It counts only if that name is asked for.
  const asksForName = given('name').length > 0
  return (shown) => {
    const item = shown.continues ?? shown
    return (item.isEntry || asksForName) && tests.every((test) => test(item))
  }
}

function byLevel(setting: string): Selection {
  const levelsFor = levelsByName(setting, '--level')
  const byDefault = levelsByName('warning')('') as number
  return ({ level, name }) => level === undefined || ((levelsFor(name ?? '') ?? byDefault) & (1 << level)) !== 0
}

function byTime(since: number, until: number): Selection {
  return ({ time }) => time !== undefined && time >= since && time <= until
}

function byPatterns(texts: string[], get: (item: Item) => string | undefined): Selection[] {
  const patterns = texts.map(nameMatcher)
  const test: Selection = (item) => {
    const value = get(item)
    return value !== undefined && patterns.some((matches) => matches(value))
  }
  return patterns.length > 0 ? [test] : []
}

function byField(condition: string): Selection {
  const equals = condition.indexOf('=')
  if (equals < 1) throw mistake('--where', condition, 'KEY=VALUE')
  const [key, wanted] = [condition.slice(0, equals), condition.slice(equals + 1)]
  const isWanted = (value: unknown): boolean => value === wanted || JSON.stringify(value) === wanted
  const steps = key.split('.')
  return (item) => {
    const { message, fields, error } = item.content()
    const { level, label, name, tag, pid } = item
    const own = { level: LABELS[level ?? -1], label, logger: name, tag, pid, msg: message, err: error }
    // In JSON, a field that has the key of one of the entry's own stands under `_key`.
    const values = [
      member(fields, key),
      member(fields, `_${key}`),
      steps.reduce(member, fields),
      steps.reduce(member, own),
    ]
    return values.some(isWanted)
  }
}

const member = (holder: unknown, key: string): unknown =>
  typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined

function byText(source: string): Selection {
  try {
    const pattern = new RegExp(source, 'm')
    return (item) => pattern.test(item.text(false))
  } catch (thrown) {
    throw new TypeError(`--grep: ${messageOf(thrown)}`)
  }
}
