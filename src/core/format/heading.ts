// The tags after the time are the same for most entries of one logger and level, so their text is kept.

import { escapeLine } from '../base/escape.js'
import { memoize } from '../base/memo.js'
import { detach, flatten } from '../base/strings.js'
import type { Entry, EntryStart } from '../call/entry.js'
import { type Encoder, jsonOf } from '../values/encoders.js'
import { colorize } from './color.js'
import { type Display, TAGS, tagNamed } from './display.js'

/** How a line is made, beside its format. */
export interface LineStyle {
  readonly display: Display
  readonly color: boolean
  readonly pid: number
}

/** The encoder of a line. It is given the fields, and reads the rest from the entry. */
export interface LineEncoder extends Encoder {
  /** Adds the text of fields that an encoder like it has made. Gives all the text after the message so far. */
  addText(text: string): string
  line(): string
}

interface Heading extends LineStyle, Pick<Entry, 'label' | 'tag' | 'caller'> {
  readonly text: string
}

/** By a logger's name, its last heading for each level. */
const headingsOf = memoize((): Heading[] => [])

/** `"level":"info","logger":"app","msg":"` or `[info][app] `, which goes right before the message. */
export function headingText(entry: EntryStart, { display, color, pid }: LineStyle, isJson: boolean): string {
  const { level, label, tag, caller } = entry
  const headings = headingsOf(entry.name ?? '')
  const at = isJson ? level + 8 : level
  const last = headings[at]
  if (
    last?.display === display &&
    last.label === label &&
    last.tag === tag &&
    last.color === color &&
    last.pid === pid &&
    last.caller === caller
  )
    return last.text

  let text = ''
  for (const name of TAGS) {
    const { parts, style } = tagNamed(name)
    const shown = display[name] ? parts(entry, pid, isJson) : {}
    for (const key in shown) {
      const value = shown[key]
      if (value === undefined) continue
      text += isJson
        ? `"${key}":${jsonOf(value)},`
        : colorize(`[${escapeLine(`${value}`)}]`, style?.(entry) ?? 0, color && !!style)
    }
  }
  text += isJson ? '"msg":"' : ' '
  headings[at] = { display, color, pid, label: detach(label), tag: tag && detach(tag), caller, text: flatten(text) }
  return text
}
