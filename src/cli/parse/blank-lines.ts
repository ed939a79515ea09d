// lslog writes an empty line of a message as an indent alone. A line of spaces that an editor or another program left
// looks the same, so such a line is dropped only from a place where lslog would not have written it.
import { BLOCK_INDENT, INDENT } from './indents.js'
import { blockStart, hasBlock } from './text-body.js'

const FRAME_INDENT = BLOCK_INDENT + INDENT

export const isBlank = (line: string): boolean => line.trim() === ''

/** The indexes of the blank lines that have got into the error, stack or dump under a message. */
export function strayBlankLines(lines: readonly string[]): Set<number> {
  const filledAt = [...lines.keys()].filter((at) => at === 0 || !isBlank(lines[at] as string))
  const filled = filledAt.map((at) => lines[at] as string)
  const stray = new Set<number>()
  if (!hasBlock(filled)) return stray

  const last = filledAt.at(-1) as number
  const messageEnd = endOfMessage(lines, filledAt[blockStart(filled)] as number)
  let above: string | undefined
  for (let at = messageEnd + 1; at < lines.length; at++) {
    const line = lines[at] as string
    if (!isBlank(line)) above = line
    else if (at > last || !isInErrorMessage(line, above)) stray.add(at)
  }
  return stray
}

/** The last line that lslog could have written as a message's last. `blockAt` is where the block seems to begin. */
function endOfMessage(lines: readonly string[], blockAt: number): number {
  let below = ''
  for (let at = lines.length - 1; at >= blockAt; at--) {
    const line = lines[at] as string
    if (!isBlank(line)) below = line
    // A deeper last line would have a backslash, and no block starts with a frame's indent.
    else if (!line.startsWith(BLOCK_INDENT) && !below.startsWith(FRAME_INDENT)) return at
  }
  return lines.findLastIndex((line, at) => at < blockAt && line !== BLOCK_INDENT)
}

/** An error's own message may have empty lines. They lie above its frames, and are indented as those are. */
function isInErrorMessage(blank: string, above: string | undefined): boolean {
  return above !== undefined && !above.startsWith(`${FRAME_INDENT}at `) && blank.startsWith(FRAME_INDENT)
}
