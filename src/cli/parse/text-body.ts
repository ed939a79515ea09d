import { BLOCK_INDENT, INDENT } from './indents.js'
import { parseWithBigIntegers } from './json-values.js'
import { splitPairs } from './pairs.js'
import type { Content } from './record.js'
import { ERROR_HEADING, FRAME, readError } from './text-error.js'

/** The writer puts a backslash before a message's last line, if that line could pass for a part of a block. */
const GUARD = /^\\(?=\\* {2})/

/** Reads what follows a text entry's tags: the message, its fields, and the error, stack or dump under them. */
export function readBody(body: string): Content {
  const lines = body.split('\n')
  const start = blockStart(lines)
  const below = blockFrom(lines, start)

  const own = (below ? lines.slice(0, start) : lines).map((line, at) => (at > 0 ? line.slice(INDENT.length) : line))
  const line = own.pop() as string
  const [last, fields] = splitPairs(own.length > 0 ? line.replace(GUARD, '') : line)
  const message = [...own, last, ...(below?.message ? [below.message] : [])].join('\n')
  const pairs = Object.entries(fields).map(([key, value]) => [
    Object.hasOwn(below?.fields ?? {}, key) ? `_${key}` : key,
    value,
  ])
  return { message, fields: { ...Object.fromEntries(pairs), ...below?.fields }, error: below?.error }
}

/** Whether the lines of an entry's body end in an error, a stack or a dump. */
export const hasBlock = (lines: string[]): boolean => blockFrom(lines, blockStart(lines)) !== undefined

function blockFrom(lines: string[], start: number): Partial<Content> | undefined {
  const block = lines.slice(start).map((line) => line.slice(BLOCK_INDENT.length))
  return block.length > 0 ? readBlock(block, lines[0] as string) : undefined
}

/** Where the lines begin that are indented as a block is. In older files, the end of a message may be among them. */
export function blockStart(lines: string[]): number {
  let start = lines.length
  while (start > 1 && lines[start - 1]?.startsWith(BLOCK_INDENT)) start--
  while (lines[start]?.startsWith(`${BLOCK_INDENT} `)) start++
  if (start === lines.length || endsInFields(lines[start - 1] as string)) return start
  const deep = lines.slice(start).map((line) => line.slice(BLOCK_INDENT.length))
  // Fields follow a message, and never a frame.
  const fieldsAt = deep.findLastIndex(isFrameWithFields)
  if (fieldsAt >= 0 && !deep[fieldsAt + 1]?.startsWith(' ')) return start + fieldsAt + 1
  const errorAt = deep.findIndex((line) => ERROR_HEADING.test(line) || FRAME.test(line))
  const isAfterMessage = errorAt > 0 && !FRAME.test(deep[errorAt] as string) && !isDumpStart(deep[0] as string)
  return isAfterMessage ? start + errorAt : start
}

const endsInFields = (line: string): boolean => splitPairs(line)[0] !== line

function isFrameWithFields(line: string): boolean {
  if (!FRAME.test(line) || !line.includes('=')) return false
  const [frame] = splitPairs(line)
  return frame !== line && /:\d+\)?$/.test(frame.slice(-24))
}

const isDumpStart = (line: string): boolean => /^(?:[-\d"[{]|true$|false$|null$)/.test(line)

/** `undefined` if the lines are no block, but an indented part of the message. */
function readBlock(lines: string[], title: string): Partial<Content> | undefined {
  if (lines.every((line) => FRAME.test(line)))
    return { fields: { stack: lines.map((line) => `    ${line}`).join('\n') } }
  const objects = readDump(lines)
  if (objects) return { fields: { objects } }
  const closing = lines.at(-1) as string
  const closed = endsInFields(closing) ? undefined : readDump(lines.slice(0, -1))
  if (closed) return { fields: { objects: closed }, ...(!repeatsTitle(closing, title) && { message: closing }) }
  const isError = lines.some((line) => FRAME.test(line)) || ERROR_HEADING.test(lines[0] as string)
  return isError ? { error: readError(lines) } : undefined
}

/** Whether the line that closes a dump says nothing that its title does not. */
const repeatsTitle = (closing: string, title: string): boolean =>
  title.includes(closing.replace(/^END DUMP ?|^\W*/, ''))

function readDump(lines: string[]): unknown[] | undefined {
  try {
    // A value starts at each line that is neither indented nor a closing bracket.
    return isDumpStart(lines[0] ?? '')
      ? (parseWithBigIntegers(`[${lines.join('\n').replace(/\n(?![ \]}])/g, ',')}]`) as unknown[])
      : undefined
  } catch {
    // Then it is an error, or a part of the message.
    return undefined
  }
}
