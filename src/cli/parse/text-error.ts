import type { ErrorData } from '../../core/index.js'
import { splitPairs } from './pairs.js'

export const FRAME = /^ *at /
/** Neither a message's `at least 3`, nor a frame of a stack that it quotes, which is indented. */
const OWN_FRAME = /^at .*(?::\d+|[)>])$/
/** `TypeError` or `QuotaExceeded [Error]`, perhaps after the path of the field that held it. */
export const ERROR_HEADING = /^(?:\S+: )?(?:[\w$]+ \[)?\w*(?:Error|Exception)\b/
/** A capital tells the name in `Error: TypeError: x` from the path in `err: TypeError: x`. */
const PATH = /^[^\s:A-Z][^\s:]*: /
/** Node puts the code of its own errors in their heading: `TypeError [ERR_INVALID_URL]`. */
const CODE = / \[[A-Z][A-Z\d]*_[A-Z\d_]+\]$/

/** The first error's heading and properties. The whole block, with its causes, is kept as the stack. */
export function readError(lines: string[]): ErrorData {
  const next = lines.findIndex((line, at) => at > 0 && !line.startsWith(' '))
  const own = lines.slice(0, next < 0 ? undefined : next).map((line) => line.replace(/^ {2}/, ''))
  const isFrame = own.some((line) => OWN_FRAME.test(line)) ? OWN_FRAME : FRAME
  const framesAt = own.findIndex((line) => isFrame.test(line))
  const heading = own.slice(0, framesAt < 0 ? 1 : framesAt).join('\n')
  const afterFrames = own.findLastIndex((line) => line.startsWith('at ')) + 1
  const [rest, properties] = splitPairs(own[Math.max(afterFrames, 1)] ?? '')
  return { ...(rest === '' && properties), ...readHeading(heading), stack: lines.join('\n') }
}

function readHeading(heading: string): ErrorData {
  const afterPath = heading.replace(PATH, '')
  const [, title = '', message = ''] =
    /^([^:\n]*)(?:: (.*))?/s.exec(ERROR_HEADING.test(afterPath) ? afterPath : heading) ?? []
  const kind = title.replace(CODE, '')
  const [, className, name] = /^(\S+) \[([^\]]+)\]$/.exec(kind) ?? []
  return className && name ? { name, class: className, message } : { name: kind, message }
}
