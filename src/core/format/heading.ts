import { flat } from '../base/json.js'
import type { Entry } from '../entry/entry.js'
import { originOf } from '../entry/origin.js'
import type { Display } from './display.js'

type Heading = (entry: Entry, time: string, display: Display, color: boolean) => string

/** Keeps the start of the last line. In a busy logger the next one has the same millisecond, level and name. */
export function perHeading(format: Heading): Heading {
  let last: Partial<Entry> & { shownTime?: string; display?: Display; color?: boolean } = {}
  let text = ''
  let uses = 0
  return (entry, time, display, color) => {
    if (display.proc || (display.pid && originOf(entry).pid)) return format(entry, time, display, color)
    const { level, label, name, tag } = entry
    const isSameEntry = level === last.level && label === last.label && name === last.name && tag === last.tag
    if (isSameEntry && time === last.shownTime && display === last.display && color === last.color) {
      return ++uses === 2 ? flat(text) : text
    }
    text = format(entry, time, display, color)
    last = { level, label, name, tag, shownTime: time, display, color }
    uses = 1
    return text
  }
}
