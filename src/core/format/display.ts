import { flag, oneOf } from '../messages/options.js'

/** Which tags are shown. `name` also covers the `tag` option. */
export interface Display {
  time: boolean
  label: boolean
  name: boolean
  pid: boolean
  /** The caller's `file|line`. */
  proc: boolean
}

/** `1` and `0` do for `true` and `false`. */
export type Flag = boolean | 0 | 1

/** The tags to change, or one switch for all. */
export type DisplaySetting = { [Tag in keyof Display]?: Flag | undefined } | Flag

export const DEFAULT_DISPLAY: Readonly<Display> = { time: true, label: true, name: true, pid: false, proc: false }
export const TAGS = Object.keys(DEFAULT_DISPLAY) as (keyof Display)[]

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
