import type { Tap } from '../app/tap.js'
import type { Entry } from '../core/index.js'
import { type LevelsByName, lineOf, TRUNCATED } from '../core/internal.js'
import type { Footer } from './append-to-html.js'

const MAX_ENTRIES = 1000
const MAX_ENTRY_CHARACTERS = 16 * 1024
const MAX_HTML_BYTES = 512 * 1024

/** By level, readable on the dark panel. */
const COLORS = ['#ff8ae2', '#ff8ab0', '#d9a0ff', '#ff8080', '#ffd166', '#7fdbff', '#9be59b', '#a8b0bb']
const PANEL =
  'all:initial;display:block;clear:both;margin-top:2em;padding:12px 16px;background:#1b1f27;color:#e6e9ef;font:13px/1.5 monospace'
const ROW =
  'all:unset;display:block;white-space:pre-wrap;overflow-wrap:anywhere;margin-top:2px;padding-left:8px;border-left:3px solid'

/** Everything but harmless ASCII is a character reference, which means the same in any of the page's encodings. */
const escapeHtml = (text: string): string =>
  text.replace(
    /[&<>"']|[^\0-\x7f]/gu,
    (found) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[found] ?? `&#${found.codePointAt(0)};`,
  )

/** The entries of one request, as the panel for its page. */
export class PageLog implements Tap, Footer {
  private rows = ''
  private shown = 0
  private leftOut = 0
  private held: (() => void)[] = []

  constructor(
    public levelsFor: LevelsByName,
    readonly caller: boolean,
    private readonly passthru: boolean,
  ) {}

  write(entry: Entry, release: () => void): boolean {
    if (this.shown === MAX_ENTRIES || this.rows.length > MAX_HTML_BYTES) {
      this.leftOut++
      return false
    }
    const line = lineOf(entry, { display: { proc: this.caller } })
    const isWhole = line.length <= MAX_ENTRY_CHARACTERS
    const html = escapeHtml(isWhole ? line : line.slice(0, MAX_ENTRY_CHARACTERS) + TRUNCATED)
    this.rows += `<pre style="${ROW};color:${COLORS[entry.level]}">${html}</pre>\n`
    this.shown++
    if (this.passthru || !isWhole) return false
    this.held.push(release)
    return true
  }

  take(): string {
    this.held = []
    this.cancel()
    const title = `Log of this request: ${this.shown} shown${this.leftOut > 0 ? `, ${this.leftOut} left out` : ''}`
    return this.shown === 0 ? '' : `<section id="lslog" style="${PANEL}"><b>${title}</b>\n${this.rows}</section>\n`
  }

  /** There is no page to show them on, so the entries that were held back go to the ordinary log after all. */
  cancel(): void {
    this.levelsFor = () => 0
    for (const release of this.held.splice(0)) release()
  }
}
