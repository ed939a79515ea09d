import { LABELS } from '../../core/internal.js'
import type { encodingOf } from '../../shared/encoding.js'

type Encoding = ReturnType<typeof encodingOf>

/** So much of a line is enough to tell its encoding. */
const SAMPLE_BYTES = 256
const [LF, CR] = [10, 13]
const EMPTY: Buffer = Buffer.alloc(0)

export const LIKE_AN_ENTRY = new RegExp(String.raw`\[\d{4}-|\[(${LABELS.join('|')})\]|\{"(time|level|msg)":`)
const ASCII = /^[\t\n\r\x1b -~]*/
/** Four characters of UTF-16, or fewer up to the end of the line. */
const WIDE = /^\0?(?:(?:[^\0]\0){4}|(?:[^\0]\0){0,3}\n\0)/

/** Turns the UTF-16 in a log into UTF-8. It may begin and end at any line, as when PowerShell and Node share a file. */
export class Transcoder {
  private decoder: InstanceType<typeof TextDecoder>
  private held = EMPTY
  private isAtLineStart = true

  constructor(private encoding: Encoding) {
    this.decoder = new TextDecoder(encoding)
  }

  push(chunk: Buffer, isLast = false): Buffer {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk
    const pieces: Buffer[] = []
    let at = 0
    if (this.encoding === 'utf-8' && !bytes.includes(0)) {
      at = bytes.lastIndexOf(LF) + 1
      this.isAtLineStart ||= at > 0
      pieces.push(bytes.subarray(0, at))
    }
    while (at < bytes.length) {
      if (this.isAtLineStart) {
        const sample = bytes.subarray(at, at + SAMPLE_BYTES)
        if (!isLast && sample.length < SAMPLE_BYTES && !sample.includes(LF) && !sample.includes(CR)) break
        at += this.detect(sample)
      }
      const end = this.endOfLine(bytes, at)
      if (end === at) break
      const piece = bytes.subarray(at, end)
      pieces.push(this.encoding === 'utf-8' ? piece : Buffer.from(this.decoder.decode(piece, { stream: true })))
      at = end
    }
    this.held = Buffer.from(bytes.subarray(at))
    return pieces.length === 1 ? (pieces[0] as Buffer) : Buffer.concat(pieces)
  }

  end(): Buffer {
    return this.push(EMPTY, true)
  }

  /** Takes on the encoding of the line that starts so, and gives the number of bytes to pass over. */
  private detect(sample: Buffer): number {
    const text = sample.toString('latin1')
    if (text.startsWith('\xff\xfe')) this.use('utf-16le')
    else if (text.startsWith('\xfe\xff')) this.use('utf-16be')
    else if (this.encoding !== 'utf-8') {
      if (isNarrow(sample)) this.use('utf-8')
    } else if (WIDE.test(text)) {
      this.use('utf-16le')
      // If reading began inside UTF-16, a zero is left of the line end before.
      return text[0] === '\0' ? 1 : 0
    }
    return 0
  }

  private use(encoding: Encoding): void {
    if (encoding !== this.encoding) this.decoder = new TextDecoder(encoding)
    this.encoding = encoding
  }

  /** The place after the next line feed, or else after the last whole code unit. */
  private endOfLine(bytes: Buffer, from: number): number {
    const width = this.encoding === 'utf-8' ? 1 : 2
    const lead = this.encoding === 'utf-16be' ? 1 : 0
    this.isAtLineStart = true
    for (let at = bytes.indexOf(LF, from); at >= 0; at = bytes.indexOf(LF, at + 1)) {
      const isUnit = width === 1 || ((at - from) % 2 === lead && bytes[lead ? at - 1 : at + 1] === 0)
      if (isUnit) return at - lead + width
      // Stray bytes that looked like UTF-16 must not hide the rest of the log.
      if (isNarrow(bytes.subarray(at + 1, at + 1 + SAMPLE_BYTES))) {
        this.use('utf-8')
        return at + 1
      }
    }
    this.isAtLineStart = false
    return bytes.length - ((bytes.length - from) % width)
  }
}

/** Whether the bytes can only be the start of a line with one byte to a character. */
function isNarrow(sample: Buffer): boolean {
  const [ascii = ''] = ASCII.exec(sample.toString('latin1').replace(/^\xef\xbb\xbf/, '')) ?? []
  return ascii.length === SAMPLE_BYTES || LIKE_AN_ENTRY.test(ascii)
}
