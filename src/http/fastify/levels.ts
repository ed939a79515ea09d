// From pino's levels, a child's `customLevels` included, to lslog's.
import { warnOnce } from '../../core/internal.js'
import { PINO_NUMBERS } from '../../shared/pino-levels.js'

export const LEVELS = { fatal: 2, error: 3, warn: 4, info: 6, debug: 7, trace: 7 } as const

type PinoName = keyof typeof LEVELS

/** pino's number for each name that a logger knows. */
export type LevelValues = Readonly<Record<string, number>>

export const STANDARD_VALUES: LevelValues = { ...PINO_NUMBERS, silent: Infinity }

/** The most severe of pino's own levels that the number reaches. */
export const standardName = (value: number): PinoName =>
  (Object.keys(LEVELS) as PinoName[]).find((name) => PINO_NUMBERS[name] <= value) ?? 'trace'

/** The standard name for a name or a number among the values. Any other is left for lslog to read, such as its 0 to 7. */
export function fromPino(level: string | number, values: LevelValues): string | number {
  if (typeof level === 'string' && Object.hasOwn(STANDARD_VALUES, level)) return level
  const known = Object.entries(values).find((pair) => pair.includes(level))
  if (!known) return level
  return known[1] === Infinity ? 'silent' : standardName(known[1])
}

/** Each custom level becomes a method, so it cannot have the name of one of the logger's members. */
export function withCustomLevels(values: LevelValues, customLevels: LevelValues, logger: object): LevelValues {
  const usable = Object.entries(customLevels).filter(([name, value]) => {
    const isTaken = name in logger && values[name] !== value
    const problem = isTaken ? 'the logger has that name already' : typeof value !== 'number' && 'it needs a number'
    if (problem) warnOnce(`fastifyLogger ignores customLevels.${name}: ${problem}`)
    return !problem
  })
  return { ...values, ...Object.fromEntries(usable) }
}
