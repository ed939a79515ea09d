import { isUtf8 } from 'node:buffer'
import { encodingOf } from '../../app/encoding.js'
import { LABELS, stripColor, TRUNCATED } from '../../core/internal.js'

/** The most that is kept of a line, in bytes, and of an entry's further lines. */
export const MAX_LINE = 4 * 1024 * 1024

const SAMPLE_BYTES = 8192
const LIKE_AN_ENTRY = new RegExp(String.raw`^\0*(\[\d{4}-|\[(${LABELS.join('|')})\]|\{"(time|level|msg)":)`, 'm')

/** Turns the bytes of a log into lines, whatever its encoding and line ends. */
export class LineReader {
  private readonly utf16: InstanceType<typeof TextDecoder> | undefined
  private pieces: Buffer[] = []
  private length = 0

  /** `start` is the first bytes of the log, wherever reading begins. Throws if they are not text. */
  constructor(start: Buffer) {
    const encoding = encodingOf(start)
    const sample = start.subarray(0, SAMPLE_BYTES)
    if (isBinary(new TextDecoder(encoding).decode(sample))) throw new Error('it is a binary file, not a log')
    this.utf16 = encoding === 'utf-8' ? undefined : new TextDecoder(encoding)
  }

  /** The lines that the chunk completes. */
  push(chunk: Buffer): string[] {
    const bytes = this.utf16 ? Buffer.from(this.utf16.decode(chunk, { stream: true })) : chunk
    const lines: string[] = []
    let from = 0
    for (let end = bytes.indexOf(10); end >= 0; end = bytes.indexOf(10, from)) {
      if (this.length > 0) this.keep(bytes.subarray(from, end))
      lines.push(this.length > 0 ? this.takeKept() : decode(bytes, from, end))
      from = end + 1
    }
    this.keep(bytes.subarray(from))
    return lines
  }

  /** The last line, if it has no line end. */
  end(): string[] {
    return this.length > 0 ? [this.takeKept()] : []
  }

  private keep(piece: Buffer): void {
    if (this.length < MAX_LINE && piece.length > 0) this.pieces.push(Buffer.from(piece))
    this.length += piece.length
  }

  private takeKept(): string {
    const bytes = Buffer.concat(this.pieces, Math.min(this.length, MAX_LINE))
    const line = decode(bytes, 0, bytes.length) + (this.length > MAX_LINE ? TRUNCATED : '')
    this.pieces = []
    this.length = 0
    return line
  }
}

/** Each line is decoded by itself: a log that several programs wrote may have UTF-8 in some and Latin-1 in others. */
function decode(bytes: Buffer, from: number, to: number): string {
  while (to > from && bytes[to - 1] === 13) to--
  // Truncating a file under a writer that does not append leaves zeros before its next line.
  while (from < to && bytes[from] === 0) from++
  let line = bytes.toString('utf8', from, to)
  if (line.includes('\ufffd') && !/[^\0-\x7f\ufffd]/.test(line) && !isUtf8(bytes.subarray(from, to))) {
    line = bytes.toString('latin1', from, to)
  }
  return stripColor(line[0] === '\ufeff' ? line.slice(1) : line)
}

function isBinary(sample: string): boolean {
  const controls = sample.match(/[\0-\x06\x0e-\x1a\x1c-\x1f]/g)?.length ?? 0
  return (
    (sample.includes('\0') || controls > Math.max(sample.length / 20, 4)) && !LIKE_AN_ENTRY.test(stripColor(sample))
  )
}
