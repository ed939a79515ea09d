import { copyEntry } from '../call/copy.js'
import type { Entry } from '../call/entry.js'
import { formatEntry } from '../format/format.js'
import { isSameStyle, type LineStyle } from '../format/style.js'
import { now } from '../hosts/clock.js'

/** An entry on its way through a list of outputs, with the line that was last made of it. */
export class Outgoing {
  private style: LineStyle | undefined = undefined
  private text = ''
  /** Set once a program's own output has had the entry, since that may have put anything into it. */
  isTouched = false

  constructor(
    readonly entry: Entry,
    /** When it is written, which for an entry from a backlog is later than when it was made. */
    readonly time = now(),
  ) {}

  /** The entry as plain data. */
  plainEntry(): Entry {
    return this.isTouched ? copyEntry(this.entry) : this.entry
  }

  /** The entry's line, without the `eol`. Outputs of one style share it. */
  line(style: LineStyle): string {
    if (this.isTouched || this.style === undefined || !isSameStyle(this.style, style)) {
      this.text = formatEntry(this.plainEntry(), style)
      this.style = style
    }
    return this.text
  }
}
