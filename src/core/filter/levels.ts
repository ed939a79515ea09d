/** The levels, by number: label, terminal colour, and other names. */
const LEVELS = [
  ['emergency', '1;97;45', '_0', 'emerg'],
  ['alert', '1;97;41', '_1'],
  ['critical', '1;35', '_2', 'crit', 'fatal'],
  ['error', '1;31', '_3', 'err'],
  ['warning', '33', '_4', 'warn'],
  ['notice', '36', '_5'],
  ['info', '32', '_6'],
  ['debug', '90', '_7', 'trace'],
] as const

type Row = (typeof LEVELS)[number]

/** A level as a number: 0 is the most severe. */
export type LevelNumber = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7
/** The name that a level is printed under. */
export type LevelLabel = Row[0]
/** Any name of a level. Each is also a method of the logger. */
export type LevelName = Exclude<Row[number], Row[1]>
/** One level, by number or by name. */
export type Level = LevelNumber | LevelName

export const LABELS: readonly LevelLabel[] = LEVELS.map((row) => row[0])
export const COLORS: readonly string[] = LEVELS.map((row) => row[1])

/** The least severe level that counts as a failure: it has the backlog and the batch written. */
export const ERROR = 3
/** What an entry with no level counts as. */
export const NOTICE = 5
/** A set of levels has bit N on for level N. */
export const ALL_LEVELS = 0xff

/** By level, all its names. */
export const LEVEL_NAMES: readonly string[][] = LEVELS.map(([label, _color, ...others]) => [label, ...others])

const NUMBERS = new Map<unknown, number>()
for (const [level, names] of LEVEL_NAMES.entries()) {
  for (const spelling of [level, `${level}`, ...names]) NUMBERS.set(spelling, level)
}

/** The number of the level that `value` spells, if it spells one. */
export function levelNumber(value: unknown): LevelNumber | undefined {
  return NUMBERS.get(typeof value === 'string' ? value.trim().toLowerCase() : value) as LevelNumber | undefined
}

/** The set of that level and the more severe ones. */
export const upTo = (level: number): number => (1 << (level + 1)) - 1

/** The least severe level of a set, or -1. */
export const highest = (levels: number): number => 31 - Math.clz32(levels)
