import type { EntryStart } from '../call/entry.js'
import { LABELS } from '../filter/levels.js'
import { flag, oneOf } from '../messages/set-up.js'
import { DIM } from './color.js'

/** The parts of a tag, by their keys in JSON. Text shows each in brackets. */
type Parts = Record<string, string | number | undefined>

interface Tag {
  readonly isOnByDefault?: true
  /** Its colour, if it has one: a terminal's code, or a level's number for that level's colour. */
  readonly style?: (entry: EntryStart) => string | number
  readonly parts: (entry: EntryStart, pid: number, isJson: boolean) => Parts
}

const dim = (): string => DIM

/** The tags, in the order of the line. A new one is a row here. */
export const TAG_TABLE = {
  // The time differs from one entry to the next, so it is not part of the kept heading. Each format writes it itself.
  time: { isOnByDefault: true, parts: () => ({}) },
  label: {
    isOnByDefault: true,
    style: (entry) => entry.level,
    parts: ({ level, label }, _pid, isJson) => ({
      level: isJson ? LABELS[level] : undefined,
      label: isJson && label === LABELS[level] ? undefined : label,
    }),
  },
  /** The logger's name, and the option `tag`. */
  name: { isOnByDefault: true, parts: ({ name, tag }) => ({ logger: name || undefined, tag: tag || undefined }) },
  pid: { style: dim, parts: (_entry, pid) => ({ pid }) },
  /** The caller's `file|line`. */
  proc: { style: dim, parts: ({ caller }) => ({ caller: caller && `${caller.file}|${caller.line}` }) },
} satisfies Record<string, Tag>

/** Which tags are shown. */
export type Display = { [Name in keyof typeof TAG_TABLE]: boolean }

/** `1` and `0` do for `true` and `false`. */
export type Flag = boolean | 0 | 1

/** The tags to change, or one switch for all. */
export type DisplaySetting = { [Tag in keyof Display]?: Flag | undefined } | Flag

export const TAGS = Object.keys(TAG_TABLE) as (keyof Display)[]
export const tagNamed = (name: keyof Display): Tag => TAG_TABLE[name]
export const DEFAULT_DISPLAY = Object.fromEntries(TAGS.map((tag) => [tag, !!tagNamed(tag).isOnByDefault])) as Display

export function readDisplay(setting: unknown): Partial<Display> {
  if (typeof setting !== 'object' || setting === null) {
    const all = flag('display', setting, `true, false or an object of tags (${TAGS.join(', ')})`)
    return Object.fromEntries(TAGS.map((tag) => [tag, all]))
  }
  const change: Partial<Display> = {}
  for (const [key, value] of Object.entries(setting)) {
    const tag = oneOf('display tag', key, TAGS)
    if (value !== undefined) change[tag] = flag(`display.${tag}`, value)
  }
  return change
}
