import { writeToReader } from '../core/internal.js'

const QUIET_MS = 500
const EVERY_MS = 100

/** A line on stderr that tells how far a long run has come. */
export class Progress {
  private done = 0
  private dueAt = performance.now() + QUIET_MS
  private isShown = false

  constructor(private readonly total: number) {}

  advance(bytes: number): void {
    this.done += bytes
    if (performance.now() < this.dueAt) return
    this.dueAt = performance.now() + EVERY_MS
    this.isShown = true
    writeToReader(2, `\r\x1b[Kreading… ${Math.min(Math.floor((100 * this.done) / this.total), 100)}%`)
  }

  clear(): void {
    if (this.isShown) writeToReader(2, '\r\x1b[K')
    this.isShown = false
  }
}
