// Docker, journalctl, pm2, grep and the like put text of their own before each line. It names the line's source.
import { LABELS } from '../../core/internal.js'
import { INDENT } from './indents.js'

const MAX_PREFIX = 512
/** Past this many tokens, the sources are forgotten, as a log may have a new one on each line. */
const MAX_TOKENS = 50_000

const ENTRY_START = new RegExp(
  String.raw`\[\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}\]|\{ ?"|(\[(?:${LABELS.join('|')})\])`,
)
/** Spaces in a row are an indent, unless they pad a column, as in `web  | ` or `Mar  7`. Logged text follows both. */
const INDENT_OR_QUOTE = /^\s|"|(?:[|:\]]|\dZ) {2}| {2}(?![ |\]\d])/
/** A level alone is common in prose, so the text before it has to look like a prefix. */
const LIKE_A_PREFIX = /[|:] ?$|\] $|\S-$|\d\d:\d\d:\d\d/

/** The text before the one place in a line where an entry may start, if there is such a place. */
export function prefixOf(line: string): string | undefined {
  const start = ENTRY_START.exec(line.slice(0, MAX_PREFIX))
  if (start === null || start.index === 0) return undefined
  const prefix = line.slice(0, start.index)
  return INDENT_OR_QUOTE.test(prefix) || (start[1] && !LIKE_A_PREFIX.test(prefix)) ? undefined : prefix
}

/** What changes from one line of a source to the next: dates, times, and the line numbers of grep. */
const CHANGING = [
  /\d{4}[-/]\d\d[-/]\d\d/,
  /[A-Z][a-z]{2} +\d\d? /,
  /\d\d?:\d\d(?::\d\d)?(?:[.,]\d+)?/,
  /\d+\.\d{3,}/,
  /(?<=^|:)\d+(?=:)/,
  /(?<=^|-)\d+(?=-(?:[[{]| {2}))/,
]
const TOKEN = new RegExp(`(${CHANGING.map(({ source }) => source).join('|')})| +|[a-zA-Z]+|\\d+|.`, 'sy')

/** The token at a place, in a form that is the same on each line of a source. It ends at `TOKEN.lastIndex`. */
function tokenAt(text: string, at: number): string {
  TOKEN.lastIndex = at
  const [token = '', changing] = TOKEN.exec(text) ?? []
  if (changing) return ''
  // grep ends its prefix with a colon on a match, and with a dash on the lines around it.
  return token === '-' ? ':' : token[0] === ' ' ? ' ' : token
}

interface Node<State> {
  readonly next: Map<string, Node<State>>
  source?: { readonly gap: string; readonly state: State }
}

/** The sources that have had an entry, each with a state. A tree of tokens finds one in the same time among any number. */
export class PrefixTree<State> {
  private root: Node<State> = { next: new Map() }
  private tokens = 0

  set(prefix: string, state: State): void {
    if (this.tokens > MAX_TOKENS) {
      this.root = { next: new Map() }
      this.tokens = 0
    }
    const gap = prefix.endsWith(' ') ? ' ' : ''
    const text = `${prefix}[`
    let node = this.root
    for (let at = 0; at < prefix.length - gap.length; at = TOKEN.lastIndex) {
      const token = tokenAt(text, at)
      let next = node.next.get(token)
      if (next === undefined) {
        next = { next: new Map() }
        node.next.set(token, next)
        this.tokens++
      }
      node = next
    }
    node.source = { gap, state }
  }

  /** The source of a line, and the length of its prefix. An indent ends the search, as logged text follows it. */
  find(line: string): { state: State; length: number } | undefined {
    let found: { state: State; length: number } | undefined
    let node: Node<State> | undefined = this.tokens > 0 ? this.root : undefined
    for (let at = 0; node && at < MAX_PREFIX; at = TOKEN.lastIndex) {
      const { source } = node
      if (source && (at === line.length || line.startsWith(source.gap, at))) {
        found = { state: source.state, length: at + source.gap.length }
        if (line.startsWith(INDENT, found.length)) break
      }
      node = at < line.length ? node.next.get(tokenAt(line, at)) : undefined
    }
    return found
  }
}
