import type { ErrorData } from '../../core/index.js'
import { BLOCK_INDENT, INDENT } from './indents.js'
import type { Content } from './item.js'
import { splitPairs } from './pairs.js'

const FRAME = /^ *at /

/** Reads what follows a text entry's tags: the message, its fields, and the error, stack or dump under them. */
export function readBody(body: string): Content {
  const lines = body.split('\n')
  let start = lines.length
  while (start > 1 && lines[start - 1]?.startsWith(BLOCK_INDENT)) start--
  while (lines[start]?.startsWith(`${BLOCK_INDENT} `)) start++
  const block = lines.slice(start).map((line) => line.slice(BLOCK_INDENT.length))
  const below = block.length > 0 ? readBlock(block) : undefined

  const own = (below ? lines.slice(0, start) : lines).map((line, at) => (at > 0 ? line.slice(INDENT.length) : line))
  const [last, fields] = splitPairs(own.pop() as string)
  return { message: [...own, last].join('\n'), fields: { ...fields, ...below?.fields }, error: below?.error }
}

/** `undefined` if the lines are no block, but an indented part of the message. */
function readBlock(lines: string[]): Partial<Content> | undefined {
  if (lines.every((line) => FRAME.test(line)))
    return { fields: { stack: lines.map((line) => `    ${line}`).join('\n') } }
  const objects = readDump(lines) ?? readDump(lines.slice(0, -1))
  if (objects) return { fields: { objects } }
  const isError = lines.some((line) => FRAME.test(line)) || /^(\S+: )?\w*Error\b/.test(lines[0] as string)
  return isError ? { error: readError(lines) } : undefined
}

function readDump(lines: string[]): unknown[] | undefined {
  try {
    // A value starts at each line that is neither indented nor a closing bracket.
    return lines.length > 0 ? JSON.parse(`[${lines.join('\n').replace(/\n(?![ \]}])/g, ',')}]`) : undefined
  } catch {
    return undefined
  }
}

/** The first error's heading and properties. The whole block, with its causes, is kept as the stack. */
function readError(lines: string[]): ErrorData {
  const next = lines.findIndex((line, at) => at > 0 && !line.startsWith(' '))
  const own = lines.slice(0, next < 0 ? undefined : next).map((line) => line.replace(/^ {2}/, ''))
  const framesAt = own.findIndex((line) => FRAME.test(line))
  const heading = own.slice(0, framesAt < 0 ? 1 : framesAt).join('\n')
  const [, name = 'Error', message = ''] = /^(?:[^\s:]+: (?=\w*Error\b))?([^:\n]*)(?:: (.*))?/s.exec(heading) ?? []
  const [rest, properties] = splitPairs(own.slice(Math.max(framesAt, 1)).find((line) => !FRAME.test(line)) ?? '')
  return { ...(rest === '' && properties), name, message, stack: lines.join('\n') }
}
