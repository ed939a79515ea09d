import { quote } from '../base/json.js'
import { steadyNow } from '../hosts/clock.js'
import { NodeBuffer } from '../hosts/process.js'

export const TRUNCATED = '[Truncated]'
export const MAX_ENTRY_BYTES = 16 * 1024 * 1024

/** Up to this size an entry is not measured exactly. */
export const SMALL_BYTES = 8 * 1024
/** Room for what is not measured, and for the spare shares. */
const MARGIN_BYTES = 512 * 1024
// Once a huge value has used up the budget, each value after it gets a small share, so that it is not lost too.
const SPARE_SHARES = 32
const SHARE_BYTES = 4096

// These take far more memory, while they are copied and formatted, than bytes in the line.
export const OBJECT_COST = 24
const CONTROL_CHARACTER_COST = 4

/** A wider object, `Map` or `Set` takes too much memory and time for each key. */
export const MAX_ITEMS = 200_000
/** Reading even the start of a longer string may make V8 copy all of it. */
const MAX_READ_LENGTH = 2 ** 26

/** Some values are looked at and not written. So many steps of that take about a second. */
const MAX_STEPS = 3_000_000

/** The program's own getters, `toJSON` methods and rules can be slow without being large, so they are timed. */
const MAX_MS = 1000
/** No more counts of one gap between two looks at the clock: the process may have been paused. */
const MAX_GAP_MS = 200
const CHECK_CLOCK_EVERY_BYTES = 1024

const CHUNK_LENGTH = 65_536

/** Limits the size of one entry, and so the memory and the time that it takes. A value costs about its bytes as JSON. */
export class SizeBudget {
  spent!: number
  /** Once the time is up, the program's own code is not run any more. Plain data is still read. */
  isOverdue!: boolean
  #limit!: number
  #spareShares!: number
  #nextClockCheck!: number
  #lastTime: number | undefined
  #ms!: number
  #steps!: number

  constructor(limit?: number) {
    this.reset(limit)
  }

  reset(limit = MAX_ENTRY_BYTES - MARGIN_BYTES): void {
    this.spent = this.#ms = this.#steps = 0
    this.isOverdue = false
    this.#limit = limit
    this.#spareShares = SPARE_SHARES
    this.#nextClockCheck = CHECK_CLOCK_EVERY_BYTES
    this.#lastTime = undefined
  }

  get left(): number {
    return this.#limit - this.spent
  }

  isUsedUp(): boolean {
    if (this.spent > this.#nextClockCheck) this.#checkClock()
    return this.spent >= this.#limit
  }

  /** Whether one more field, or one more part of the message, may be begun. */
  startItem(): boolean {
    if (!this.isUsedUp()) return true
    if (this.#spareShares === 0) return false
    this.#spareShares--
    this.#limit = this.spent + SHARE_BYTES
    return true
  }

  /** Pays for the text, or for as much of it as fits. */
  fit(text: string): string {
    const spent = this.spent + text.length + 2
    if (spent >= this.#limit || (spent > SMALL_BYTES && /[^ !#-[\]-~]/.test(text))) return this.#measure(text)
    this.spent = spent
    return text
  }

  /** As `fit`, but a key of ordinary length is never cut. */
  fitKey(key: string): string {
    this.spent += key.length > 64 ? 2 : key.length + 4
    return key.length > 64 ? this.fit(key) : key
  }

  /** Lends up to that many bytes for a copy that is thrown away at once, and so is paid for only in steps. */
  lend<T>(bytes: number, use: () => T): T {
    const { spent } = this
    const limit = this.#limit
    this.#limit = Math.min(limit, spent + bytes)
    try {
      return use()
    } finally {
      this.#limit = limit
      const lent = this.spent - spent
      this.spent = spent
      this.#nextClockCheck -= lent
      this.addSteps(lent / 16)
    }
  }

  /** Pays for work that leaves nothing in the line. Past the limit on that, the budget is used up. */
  addSteps(steps: number): void {
    this.#steps += steps
    if (this.#steps > MAX_STEPS) this.#limit = this.spent
  }

  #checkClock(): void {
    const time = steadyNow()
    const gap = time - (this.#lastTime ?? time)
    this.#lastTime = time
    this.#ms += Math.min(gap, MAX_GAP_MS)
    this.isOverdue = this.#ms > MAX_MS
    // After a long gap, it looks again at the very next value.
    this.#nextClockCheck = this.spent + (gap > MAX_GAP_MS ? 0 : CHECK_CLOCK_EVERY_BYTES)
  }

  /** Pays for the text chunk by chunk, with ever smaller chunks near the limit. */
  #measure(text: string): string {
    if (text.length > MAX_READ_LENGTH) return TRUNCATED
    let length = 0
    this.spent += 2
    for (let step = CHUNK_LENGTH; step > 0 && length < text.length; ) {
      const cost = costOf(text.slice(length, length + step))
      if (cost > this.left) {
        step >>= 1
      } else {
        length += step
        this.spent += cost
      }
    }
    if (length >= text.length) return text
    this.spent = this.#limit
    return text.slice(0, length).replace(/[\ud800-\udbff]$/, '') + TRUNCATED
  }
}

function costOf(text: string): number {
  const json = quote(text)
  const controls = text.match(/[\0-\x1f\x7f-\x9f]/g)?.length ?? 0
  return (NodeBuffer?.byteLength(json) ?? 3 * json.length) - 2 + controls * CONTROL_CHARACTER_COST
}
