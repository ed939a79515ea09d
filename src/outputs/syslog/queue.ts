import type { Parts } from './parts.js'

const MAX_BYTES = 8 * 1024 * 1024

const sizeOf = (entry: Parts): number => entry.reduce((bytes, part) => bytes + part.length, 0)

/** The entries that wait to be sent. Past its limit, the oldest make way and are counted. */
export class Queue {
  dropped = 0
  private entries: (Parts | undefined)[] = []
  private head = 0
  private bytes = 0

  get length(): number {
    return this.entries.length - this.head
  }

  add(entry: Parts): void {
    this.entries.push(entry)
    this.bytes += sizeOf(entry)
    while (this.bytes > MAX_BYTES && this.take()) this.dropped++
  }

  take(): Parts | undefined {
    if (this.length === 0) return undefined
    const entry = this.entries[this.head] as Parts
    this.entries[this.head++] = undefined
    this.bytes -= sizeOf(entry)
    // `shift` would copy a long list each time.
    if (this.head > this.length) [this.entries, this.head] = [this.entries.slice(this.head), 0]
    return entry
  }
}
