// The tags after the time are the same for most entries of one logger and level, so their text is kept.

import { escapeLine } from '../base/escape.js'
import { memoize } from '../base/memo.js'
import { detach, flatten } from '../base/strings.js'
import type { Entry, EntryStart } from '../call/entry.js'
import { jsonOf } from '../values/encoders.js'
import { colorize } from './color.js'
import { TAGS, tagNamed } from './display.js'
import type { LineStyle } from './style.js'

interface Heading extends Omit<LineStyle, 'format'>, Pick<Entry, 'label' | 'tag' | 'caller'> {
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
