// Cuts a program's output into lines as a terminal would show them, whatever the chunks.
import { stripColor } from '../../core/internal.js'

/** A line with no end is cut into entries of this many characters. */
const MAX_LINE_LENGTH = 64 * 1024

/** A terminal's codes, but for colours: those that move the cursor or erase, and titles and links. */
const CODES = /\x1b(?:\[[0-?]*[ -/]*[@-ln-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|[()][0-9A-B]|[78=>DEM])/g
/** To move to the first column is to start the line again, as `\r` does. */
const LINE_START = /\x1b\[[01]?G/g

const isBlank = (text: string): boolean => stripColor(text).trim() === ''

export class LineReader {
  /** What has been drawn since the last `\r` or line end. */
  private line = ''
  /** What was drawn before that `\r`. It is the line's last state, unless more is drawn. */
  private before = ''

  constructor(private readonly onLine: (line: string) => void) {}

  add(text: string): void {
    for (const [, part = '', end] of text.matchAll(/([^\r\n]*)([\r\n]|$)/g)) {
      this.line += part
      if (end === '\n') this.end()
      else if (end === '\r') this.redraw()
      else this.cutLongLine()
    }
  }

  /** Ends the line. */
  end(): void {
    this.redraw()
    const { before } = this
    this.before = ''
    if (before !== '') this.onLine(before)
  }

  private redraw(): void {
    this.cutLongLine()
    this.keep(this.line)
    this.line = ''
  }

  /** Takes the text for the line's last state, unless it shows nothing. */
  private keep(text: string): void {
    for (const state of text.includes('\x1b') ? text.split(LINE_START) : [text]) {
      const shown = state.replace(CODES, '')
      if (!isBlank(shown)) this.before = shown
    }
  }

  private cutLongLine(): void {
    if (this.line.length <= MAX_LINE_LENGTH) return
    // A bar that redraws itself with a code has no end either, and only its last state counts.
    const states = this.line.split(LINE_START)
    let line = states.pop() as string
    for (const state of states) this.keep(state)
    while (line.length > MAX_LINE_LENGTH) {
      const length = wholeLength(line.slice(0, MAX_LINE_LENGTH))
      this.line = line.slice(0, length)
      line = line.slice(length)
      this.end()
    }
    this.line = line
  }
}

/** The length of the text, less the start of a character or a code that the cut would break. */
const wholeLength = (text: string): number =>
  text.length - (/(\x1b(\[[0-?]*)?|[\ud800-\udbff])$/.exec(text.slice(-32))?.[0].length ?? 0)
