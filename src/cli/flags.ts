import { parseArgs } from 'node:util'
import { invalidOption, oneOf } from '../core/internal.js'
import type { ContextSize } from './context/context.js'
import { FILTER_FLAGS, Filter } from './filter/filter.js'

export interface Flags {
  readonly files: string[]
  readonly filter: Filter | undefined
  readonly context: ContextSize | undefined
  readonly lines: number | undefined
  readonly follow: boolean
  readonly json: boolean
  readonly stats: boolean
  readonly tree: boolean
  readonly help: boolean
  readonly version: boolean
  /** How flags were read that were probably meant otherwise. */
  readonly notices: string[]
}

const OPTIONS = {
  level: { type: 'string', short: 'l' },
  name: { type: 'string' },
  tag: { type: 'string' },
  since: { type: 'string' },
  until: { type: 'string' },
  grep: { type: 'string', short: 'g' },
  where: { type: 'string', short: 'w' },
  'ignore-case': { type: 'boolean', short: 'i' },
  'invert-match': { type: 'boolean', short: 'v' },
  'after-context': { type: 'string', short: 'A' },
  'before-context': { type: 'string', short: 'B' },
  context: { type: 'string', short: 'C' },
  lines: { type: 'string', short: 'n' },
  follow: { type: 'boolean', short: 'f' },
  json: { type: 'boolean' },
  stats: { type: 'boolean' },
  tree: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const

const LONG_FLAGS = Object.keys(OPTIONS).map((name) => `--${name}`)

type Flag = keyof typeof OPTIONS

const SHOWS_THE_WAY = 'shows the calls that led to each match, not the entries beside it'

/** For each flag that cannot go with `--tree`, what `--tree` does that stands in its way. */
const NOT_WITH_TREE: Partial<Record<Flag, string>> = {
  'after-context': SHOWS_THE_WAY,
  'before-context': SHOWS_THE_WAY,
  context: SHOWS_THE_WAY,
  lines: 'needs each call from its start',
  follow: 'prints a call only once it has ended',
  json: 'draws text',
  stats: 'prints calls, and does not count them',
}

/** Throws if a flag or its value is invalid. */
export function readFlags(args: string[]): Flags {
  // Not strict: that would refuse `-l -1`, and answer mistakes in several lines.
  const { tokens, positionals } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true })
  const given = new Map<Flag, string[]>()
  const notices: string[] = []
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    if (!Object.hasOwn(OPTIONS, token.name)) oneOf('flag', token.rawName, LONG_FLAGS)
    const name = token.name as Flag
    const value = !token.inlineValue && token.value?.startsWith('--') ? undefined : token.value
    const needsValue = OPTIONS[name].type === 'string'
    if (needsValue !== (value !== undefined))
      throw new TypeError(`${token.rawName} ${needsValue ? 'needs a' : 'takes no'} value`)
    given.set(name, [...(given.get(name) ?? []), value ?? ''])
    const isShort = token.rawName !== `--${name}`
    if (isShort && token.inlineValue && value?.startsWith('=')) notices.push(equalsSignNotice(token.rawName, value))
  }
  const lines = countOf('lines', given)
  const context = contextOf(given)
  const clash = given.has('tree') ? [...given.keys()].find((flag) => flag in NOT_WITH_TREE) : undefined
  if (clash) throw new TypeError(`--tree ${NOT_WITH_TREE[clash]}, so it cannot go with --${clash}`)
  if (given.has('stats') && context)
    throw new TypeError('--stats counts only the entries that pass, so it cannot go with -A, -B or -C')
  if (given.has('stats') && given.has('follow'))
    throw new TypeError('--stats needs the end of the log, so it cannot go with --follow')
  if (given.has('invert-match') && !given.has('grep'))
    throw new TypeError(`-v keeps what -g does not match, so it needs -g, as in -v -g healthcheck`)
  const matching = { ignoresCase: given.has('ignore-case'), isInverted: given.has('invert-match') }
  return {
    files: positionals,
    filter: FILTER_FLAGS.some((flag) => given.has(flag))
      ? new Filter((flag) => given.get(flag) ?? [], matching)
      : undefined,
    context,
    lines,
    follow: given.has('follow'),
    json: given.has('json'),
    stats: given.has('stats'),
    tree: given.has('tree'),
    help: given.has('help'),
    version: given.has('version'),
    notices,
  }
}

function countOf(flag: Flag, given: ReadonlyMap<Flag, string[]>): number | undefined {
  const text = given.get(flag)?.at(-1)
  if (text === undefined) return undefined
  if (!/^\d+$/.test(text)) throw invalidOption(`--${flag}`, text, 'a whole number')
  return Number(text)
}

/** As in grep, `-A` and `-B` win over `-C` in any order. */
function contextOf(given: ReadonlyMap<Flag, string[]>): ContextSize | undefined {
  const around = countOf('context', given)
  const before = countOf('before-context', given) ?? around
  const after = countOf('after-context', given) ?? around
  return (before ?? after) === undefined ? undefined : { before: before ?? 0, after: after ?? 0 }
}

/** After a short flag, `=` is the first character of the value. */
function equalsSignNotice(flag: string, value: string): string {
  const meant = value.slice(1)
  const reading = `${flag}${value} is read as ${flag} '${value}'`
  if (flag !== '-l') return `${reading}, with the = in it; without it, write ${flag} '${meant}'`
  return `${reading}, which is exactly that level; for ${meant} and worse, write -l ${meant}`
}
