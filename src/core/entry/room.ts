import { isPlain, quote } from '../base/json.js'
import { NodeBuffer } from '../base/runtime.js'

export const TRUNCATED = '[Truncated]'
export const MAX_ENTRY_BYTES = 16 * 1024 * 1024

// Once a huge value has used up the entry, what comes after it shares a reserve, so that it is not lost with it.
const RESERVE = 128 * 1024
const SHARE = 4096
// Most entries end within this, where a character counts as a byte. That saves measuring, and errs by under RESERVE.
const ROUGH = 16 * 1024

/** How many more bytes an entry may take once it is written as JSON. */
export class Room {
  private reserve = RESERVE
  private readonly roughAbove: number

  constructor(public left = MAX_ENTRY_BYTES - 2 * RESERVE) {
    this.roughAbove = left - ROUGH
  }

  /** Whether one more value that stands by itself in the entry may be begun. */
  admitsMore(): boolean {
    if (this.left > 0) return true
    this.reserve -= SHARE
    this.left = this.reserve >= 0 ? SHARE : 0
    return this.left > 0
  }

  /** Makes room for a number, a boolean or `null`. */
  scalar<T>(value: T): T {
    this.left -= this.left > this.roughAbove ? 6 : `${value}`.length
    return value
  }

  /** As much of the text as there is room for once it is escaped and encoded. */
  string(text: string): string {
    const left = this.left - text.length - 2
    if (left <= this.roughAbove && (left <= 0 || !isPlain(text))) return this.cut(text)
    this.left = left
    return text
  }

  /** As `string`, but a key of ordinary length is never cut. */
  key(key: string): string {
    this.left -= key.length > 64 ? 2 : key.length + 4
    return key.length > 64 ? this.string(key) : key
  }

  private cut(text: string): string {
    let length = 0
    this.left -= 2
    for (let step = 65536; step > 0 && length < text.length; ) {
      const bytes = NodeBuffer.byteLength(quote(text.slice(length, length + step))) - 2
      if (bytes > this.left) step >>= 1
      else [length, this.left] = [length + step, this.left - bytes]
    }
    if (length >= text.length) return text
    this.left = 0
    return text.slice(0, length).replace(/[\ud800-\udbff]$/, '') + TRUNCATED
  }
}
