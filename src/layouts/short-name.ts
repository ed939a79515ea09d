// The option of `%c`, which shortens a logger's name.
import { invalidOption } from '../core/internal.js'

type Shorten = (parts: readonly string[]) => readonly string[]

/** What stays of one part of a name: up to that many characters, and then the mark if any were cut. */
interface Cut {
  readonly length: number
  readonly mark: string
}

const CUT = /^([\d*]?)(\D?)$/
const INITIAL: Cut = { length: 1, mark: '' }

/** Gives the function that shortens a dotted name as the option says in log4j 2. `{0}` means the same in Logback. */
export function nameShortener(option = ''): (name: string) => string {
  if (option.trim() === '') return (name) => name
  const shorten = readOption(option.trim())
  return (name) => shorten(name.split('.')).join('.')
}

function readOption(option: string): Shorten {
  const count = Math.abs(Number(option))
  if (/^\d+$/.test(option)) return (parts) => parts.slice(-Math.max(count, 1))
  if (/^-\d+$/.test(option)) return (parts) => (count < parts.length ? parts.slice(count) : parts)

  // `1.3*` leaves the last three parts whole. log4j's manual also spells it `1.3.*`.
  const whole = /^1\.([1-9]\d*)\.?\*$/.exec(option)?.[1]
  if (whole) return cutParts([INITIAL], Number(whole))

  const items = option.replace(/\.$/, '').split('.')
  if (option.includes('.') && items.every((item) => CUT.test(item))) return cutParts(items.map(readCut), 1)
  const accepted = 'a number as in %c{2} or %c{-1}, or a length for each part as in %c{1.}'
  throw invalidOption('number of parts', option, accepted)
}

function readCut(item: string): Cut {
  const [, length, mark = ''] = CUT.exec(item) ?? []
  return { length: length === '*' ? Infinity : Number(length), mark }
}

/** Each part gets the cut in its place, or else the last cut. That many parts at the end stay whole. */
function cutParts(cuts: readonly Cut[], whole: number): Shorten {
  return (parts) =>
    parts.map((part, index) => {
      const { length, mark } = cuts[Math.min(index, cuts.length - 1)] as Cut
      const characters = [...part]
      const staysWhole = index >= parts.length - whole || characters.length <= length
      return staysWhole ? part : characters.slice(0, length).join('') + mark
    })
}
