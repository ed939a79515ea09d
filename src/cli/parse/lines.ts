import { isAscii, isUtf8 } from 'node:buffer'
import { TRUNCATED } from '../../core/internal.js'
import { encodingOf } from '../../shared/encoding.js'
import { LIKE_AN_ENTRY, Transcoder } from './transcoder.js'

/** lslog writes entries of up to 16 MiB. One more leaves room for their tags, colour codes and prefixes. */
export const MAX_LINE_MIB = 17
/** The most that is kept of a line, in bytes, and of an entry's further lines. */
export const MAX_LINE = MAX_LINE_MIB * 1024 * 1024

const SAMPLE_BYTES = 8192
const [LF, CR, ESCAPE] = [10, 13, 27]
/** Colours, the erasing that grep adds to them, and the choice of character set that tput does. */
const TERMINAL_CODES = /\x1b(?:\[[\d;:?]*[A-Za-z]\x0f?|[()][0-2AB])/g
/** Where Windows-1252 differs from Latin-1, from 0x80 on. The `TextDecoder` of some Node releases confuses the two. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** Turns the bytes of a log into lines, whatever its encoding and line ends. */
export class LineReader {
  private readonly transcoder: Transcoder
  private pieces: Buffer[] = []
  private length = 0

  /** `start` is the first bytes of the log, wherever reading begins. Throws if they are not text. */
  constructor(
    start: Buffer,
    private readonly onCut: () => void,
  ) {
    if (!isText(start)) throw new Error('it is a binary file, not a log')
    this.transcoder = new Transcoder(encodingOf(start))
  }

  /** The lines that the chunk completes. */
  push(chunk: Buffer): string[] {
    return this.split(this.transcoder.push(chunk))
  }

  /** The last line, if it has no line end. */
  end(): string[] {
    const lines = this.split(this.transcoder.end())
    return this.length > 0 ? [...lines, this.takeKept()] : lines
  }

  private split(bytes: Buffer): string[] {
    // lslog escapes a CR, so any is a line end: of the file, or of a progress bar that an entry was written after.
    for (let at = bytes.indexOf(CR); at >= 0; at = bytes.indexOf(CR, at)) bytes[at] = LF
    const lines: string[] = []
    let from = 0
    // Line ends are found faster in a string. Each line is a copy, as a slice would keep the whole chunk in memory.
    const chunk = bytes.toString('latin1')
    const isPlain = isAscii(bytes) && !bytes.includes(0) && !bytes.includes(ESCAPE)
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n', from)) {
      if (this.length > 0) {
        this.keep(bytes.subarray(from, end))
        lines.push(this.takeKept())
      } else if (end > from) {
        lines.push(isPlain ? bytes.toString('latin1', from, end) : decode(bytes, from, end))
      }
      from = end + 1
    }
    this.keep(bytes.subarray(from))
    return lines
  }

  private keep(given: Buffer): void {
    const piece = this.length > 0 ? given : given.subarray(afterZeros(given, 0, given.length))
    if (this.length < MAX_LINE && piece.length > 0) this.pieces.push(Buffer.from(piece))
    this.length += piece.length
  }

  private takeKept(): string {
    if (this.length > MAX_LINE) this.onCut()
    const bytes = Buffer.concat(this.pieces, Math.min(this.length, MAX_LINE))
    const line = decode(bytes, 0, bytes.length) + (this.length > MAX_LINE ? TRUNCATED : '')
    this.pieces = []
    this.length = 0
    return line
  }
}

/** Truncating a file under a writer that does not append leaves zeros before its next line. */
function afterZeros(bytes: Buffer, from: number, to: number): number {
  while (from < to && bytes[from] === 0) from++
  return from
}

/** Each line is decoded by itself: a log that several programs wrote may have UTF-8 in some and not in others. */
function decode(bytes: Buffer, start: number, to: number): string {
  const from = afterZeros(bytes, start, to)
  let line = bytes.toString('utf8', from, to)
  if (line.includes('\ufffd') && !/[^\0-\x7f\ufffd]/.test(line) && !isUtf8(bytes.subarray(from, to))) {
    line = bytes
      .toString('latin1', from, to)
      .replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252.charAt(code.charCodeAt(0) - 0x80))
  }
  return withoutCodes(line[0] === '\ufeff' ? line.slice(1) : line)
}

export const withoutCodes = (text: string): string => (text.includes('\x1b') ? text.replace(TERMINAL_CODES, '') : text)

/** Whether a file that starts with these bytes is text. */
export function isText(start: Buffer): boolean {
  return !isBinary(new TextDecoder(encodingOf(start)).decode(start.subarray(0, SAMPLE_BYTES)))
}

function isBinary(sample: string): boolean {
  const text = withoutCodes(sample)
  const controls = text.match(/[\0-\x06\x0e-\x1a\x1c-\x1f]/g)?.length ?? 0
  return (
    (text.includes('\0') || controls > Math.max(text.length / 20, 4)) && !LIKE_AN_ENTRY.test(text.replaceAll('\0', ''))
  )
}
