import type { Entry } from '../core/index.js'
import { bodyOf, colorize, DIM, escapeLine, INSPECT_OPTIONS } from '../core/internal.js'
import { changedEntry } from '../shared/changed-entry.js'
import { columnsOf } from './columns.js'

/** A format is not told where its text goes, so it cannot ask the terminal. */
const LINE_COLUMNS = 100
/** An object that takes more than this as JSON is easier to read unfolded. */
const OBJECT_COLUMNS = 50
const UNFOLDED_COLUMNS = 70
const FRAME = /^( +(?:\x1b\[2m)?at (?:async )?(?:[^(\n]*\()?)(.*)$/gm
/** What the text format puts before errors and dumps. */
const INDENT = '    '

/** The tags and the message, then the fields in their order, then errors and dumps. Further lines start at `margin`. */
export function prettyBody(tags: string, margin: number, entry: Entry, color: boolean): string {
  const shift = ' '.repeat(Math.max(margin - INDENT.length, 0))
  const textOf = (part: Partial<Entry>): string =>
    bodyOf(changedEntry(entry, { message: '', fields: {}, error: undefined, ...part }), color)

  const message = textOf({ message: entry.message }).replaceAll('\n  ', `\n${INDENT}`)
  let text = tags && message ? `${tags} ${message}` : tags + message
  const lastLine = text.slice(text.lastIndexOf('\n') + 1)
  let room = LINE_COLUMNS - columnsOf(lastLine === text ? text : shift + lastLine)
  let blocks = textOf({ error: entry.error })
  for (const [key, value] of Object.entries(entry.fields)) {
    const [pair, below] = splitFirstLine(textOf({ fields: { [key]: value } }))
    blocks += below
    if (pair === '') continue
    const columns = columnsOf(pair)
    if (below === '' && isLong(value, columns)) {
      text += `\n${INDENT}${colorize(`${escapeLine(key)}:`, DIM, color)}${unfolded(value, color)}`
      room = 0
    } else if (columns < room) {
      text += text === '' ? pair : ` ${pair}`
      room -= columns + 1
    } else {
      text += `\n${INDENT}${pair}`
      room = LINE_COLUMNS - shift.length - INDENT.length - columns
    }
  }
  return (text + withShortPaths(blocks)).replaceAll('\n', `\n${shift}`)
}

/** Makes the stack frames inside the working folder relative to it. */
function withShortPaths(blocks: string): string {
  if (blocks === '') return blocks
  const prefixes = workingFolder()
  return blocks.replace(FRAME, (_, start: string, place: string) => {
    const prefix = prefixes.find((candidate) => place.startsWith(candidate)) ?? ''
    return start + place.slice(prefix.length)
  })
}

/** As a URL and as a path, with the final separator. */
function workingFolder(): string[] {
  try {
    const folder = process.cwd() + process.getBuiltinModule('node:path').sep
    return [process.getBuiltinModule('node:url').pathToFileURL(folder).href, folder]
  } catch {
    // It has been removed.
    return []
  }
}

function splitFirstLine(text: string): [first: string, rest: string] {
  const end = text.indexOf('\n')
  return end < 0 ? [text, ''] : [text.slice(0, end), text.slice(end)]
}

const isLong = (value: unknown, columns: number): boolean =>
  typeof value === 'string' ? value.trimEnd().includes('\n') : typeof value === 'object' && columns > OBJECT_COLUMNS

/** Text line by line behind a bar, and an object as `console.log` shows it, but whole. */
function unfolded(value: unknown, color: boolean): string {
  if (typeof value === 'string') {
    const bar = `\n${INDENT}${colorize('│', DIM, color)} `
    const lines = value.trimEnd().split(/\r?\n/)
    return bar + lines.map(escapeLine).join(bar)
  }
  const text = process.getBuiltinModule('node:util').inspect(value, {
    ...INSPECT_OPTIONS,
    compact: 3,
    colors: color,
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
    breakLength: UNFOLDED_COLUMNS,
  })
  // These two are the only controls that `inspect` leaves as they are.
  return ` ${text.replace(/[\u2028\u2029]/g, escapeLine).replaceAll('\n', `\n${INDENT}`)}`
}
