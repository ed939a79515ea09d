import type { Stats } from 'node:fs'
import { type LineOutput, type LiveFile, tryLock } from '../../core/internal.js'
import type { Archive } from './archive.js'
import type { FileNames, Period } from './file-names.js'

const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

// A process cannot see what others write, so it looks at the file's size this many times while the file fills.
const LOOKS_PER_FILE = 16
// File times come from a coarser clock, and can fall just before the period that the write was made in.
const CLOCK_TICK_MS = 20

/** Decides when the live file is done, and moves it aside. The rename is the one step, so a kill cannot lose lines. */
export class Rotation {
  private second = Number.NaN
  private bytesUntilLook = 0
  /** The live file, and when this process first saw it. */
  private seen: { identity: string; at: number } | undefined

  constructor(
    private readonly names: FileNames,
    private readonly archive: Archive,
    private readonly limit: number,
  ) {}

  /** Rotates if the text belongs in a new file. If that fails, the text goes to the old one. */
  makeRoom(lines: LineOutput, text: string, time: number): void {
    const bytes = this.limit === Infinity ? 0 : Buffer.byteLength(text)
    const second = Math.floor(time / 1000)
    this.bytesUntilLook -= bytes
    if (second === this.second && this.bytesUntilLook >= 0) return
    this.bytesUntilLook = this.limit / LOOKS_PER_FILE
    this.archive.guarded(() => this.look(lines, bytes, Date.now()))
    this.second = second
  }

  private look(lines: LineOutput, bytes: number, now: number): void {
    const file = this.names.pathAt(now)
    lines.flush()
    let hasOldFiles = Number.isNaN(this.second) || file !== lines.settings.target.sink.path
    const live = lines.moveTo(file)
    if (live.isClaimedByAnother()) return
    // A lock that is left from a kill is cleared by taking it.
    if (this.isDue(file, bytes, now) || (hasOldFiles && fs.existsSync(lockOf(file)))) {
      this.rotate(live, file, bytes, now)
      hasOldFiles = true
    }
    if (hasOldFiles) this.archive.tidy()
    const size = this.inspect(file, now)?.size ?? 0
    this.bytesUntilLook = Math.min(this.bytesUntilLook, this.limit - size - bytes)
  }

  private isDue(file: string, bytes: number, now: number): boolean {
    const stats = this.inspect(file, now)
    if (stats === undefined || stats.size === 0 || !stats.isFile()) return false
    return stats.size + bytes > this.limit || this.usedAt(stats) < periodStart(this.names.period, now)
  }

  private rotate(live: LiveFile, file: string, bytes: number, now: number): void {
    let unlock = tryLock(lockOf(file))
    // If another process keeps the lock for longer than this, it is the one that rotates.
    for (let tries = 0; unlock === 'taken'; tries++) {
      if (tries === 20) return
      sleep(2)
      unlock = tryLock(lockOf(file))
    }
    try {
      if (!this.isDue(file, bytes, now)) return
      const usedAt = this.names.period ? this.usedAt(fs.statSync(file)) : now
      if (now - periodStart(this.names.period, now) < CLOCK_TICK_MS) sleep(CLOCK_TICK_MS)
      fs.renameSync(file, this.names.next(this.names.stemFor(file, usedAt)))
    } finally {
      live.reopen()
      if (unlock !== 'impossible') unlock()
    }
  }

  /** The earliest moment at which the file is known to have been the live one. */
  private usedAt(stats: Stats): number {
    return Math.min(stats.mtimeMs, this.seen?.at ?? Infinity)
  }

  private inspect(file: string, now: number): Stats | undefined {
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true })
      fs.appendFileSync(file, '')
      const stats = fs.statSync(file)
      const identity = `${file} ${stats.ino} ${stats.birthtimeMs}`
      if (identity !== this.seen?.identity || stats.size === 0) this.seen = { identity, at: now }
      return stats
    } catch {
      // The write that follows will fail too, and say why.
      return undefined
    }
  }
}

const sleep = (ms: number): unknown => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)

const lockOf = (file: string): string => `${file}.rotate.lock`

function periodStart(period: Period | undefined, time: number): number {
  const date = new Date(time)
  if (period === 'day') return date.setHours(0, 0, 0, 0)
  // By subtraction, as a local hour comes twice on the night that the clocks go back.
  const intoHour = (date.getMinutes() * 60 + date.getSeconds()) * 1000 + date.getMilliseconds()
  return period === 'hour' ? time - intoHour : -Infinity
}
