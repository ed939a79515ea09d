// lslog writes an empty line of a message as an indent alone. A line of spaces that an editor or another program left
// looks the same, so only its place in the entry tells the two apart.
import { BLOCK_INDENT, INDENT } from './indents.js'
import { blockStart, endsInFields, readBody } from './text-body.js'

const FRAME_INDENT = BLOCK_INDENT + INDENT

export const isBlank = (line: string): boolean => line.trim() === ''

/** The indexes of the blank lines that lie after the end of the message, and so cannot be a part of it. */
export function strayBlankLines(lines: readonly string[]): Set<number> {
  const filledAt = [...lines.keys()].filter((at) => at === 0 || !isBlank(lines[at] as string))
  const filled = filledAt.map((at) => lines[at] as string)
  const { fields, error } = readBody(filled.join('\n'))
  const stray = new Set<number>()
  // Nothing marks the end of a message that has neither.
  if (error === undefined && Object.keys(fields).length === 0) return stray

  const last = filledAt.at(-1) as number
  const beforeBlock = blockStart(filled) - 1
  const messageEnd = endsInFields(filled[beforeBlock] as string) ? (filledAt[beforeBlock] as number) : last
  let above: string | undefined
  for (let at = messageEnd + 1; at < lines.length; at++) {
    const line = lines[at] as string
    if (!isBlank(line)) above = line
    else if (at > last || !isInErrorMessage(line, above)) stray.add(at)
  }
  return stray
}

/** An error's own message may have empty lines. They lie above its frames, and are indented as those are. */
function isInErrorMessage(blank: string, above: string | undefined): boolean {
  return above !== undefined && !above.startsWith(`${FRAME_INDENT}at `) && blank.startsWith(FRAME_INDENT)
}
