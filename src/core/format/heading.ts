import type { EncodedEntry } from '../entry/encoded.js'
import { flat } from '../entry/quote.js'
import type { Display } from './display.js'

type Heading = (entry: EncodedEntry, time: string, display: Display, color: boolean) => string

/** Keeps the start of the last line. In a busy logger the next one has the same millisecond, level and name. */
export function perHeading(format: Heading): Heading {
  let last: EncodedEntry | undefined
  let lastTime: string
  let lastDisplay: Display
  let lastColor: boolean
  let text = ''
  let uses = 0
  return (entry, time, display, color) => {
    const isSame =
      entry.level === last?.level &&
      entry.label === last.label &&
      entry.name === last.name &&
      entry.tag === last.tag &&
      entry.pid === last.pid &&
      entry.caller === last.caller &&
      time === lastTime &&
      display === lastDisplay &&
      color === lastColor
    if (isSame) return ++uses === 2 ? flat(text) : text
    last = entry
    lastTime = time
    lastDisplay = display
    lastColor = color
    text = format(entry, time, display, color)
    uses = 1
    return text
  }
}
