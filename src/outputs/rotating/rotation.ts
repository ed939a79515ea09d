import type { Stats } from 'node:fs'
import { clock, type LiveFile, type RotatableFile, sleep } from '../../core/internal.js'
import type { Archive } from './archive.js'
import type { FileNames } from './file-names.js'
import { lockOf, moveToNew, whileLocked } from './move.js'
import type { NewFiles } from './new-files.js'

const fs = process.getBuiltinModule('node:fs')

// A process cannot see what others write, so it looks at the file's size this many times while the file fills.
const LOOKS_PER_FILE = 16
// File times come from a coarser clock, and can fall just before the period that the write was made in.
const CLOCK_TICK_MS = 20

/** Decides when the live file is done, and moves it aside. The rename is the one step, so a kill cannot lose lines. */
export class Rotation {
  private second = Number.NaN
  private bytesUntilLook = 0
  /** The live file, and when this process first saw it. */
  private seen: { path: string; identity: string; at: number } | undefined

  constructor(
    private readonly names: FileNames,
    private readonly archive: Archive,
    private readonly newFiles: NewFiles,
    private readonly limit: number,
  ) {}

  /** Rotates if the text belongs in a new file. If that fails, the text goes to the old one. */
  rotateIfDue(file: RotatableFile, text: string, time: number): void {
    const bytes = this.limit === Infinity ? 0 : Buffer.byteLength(text)
    const second = Math.floor(time / 1000)
    this.bytesUntilLook -= bytes
    if (second === this.second && this.bytesUntilLook >= 0 && !this.newFiles.wouldLoseMode(file.path)) return
    this.bytesUntilLook = this.limit / LOOKS_PER_FILE
    this.archive.guarded(() => this.look(file, bytes, clock.now()))
    this.second = second
  }

  private look(file: RotatableFile, bytes: number, now: number): void {
    const previous = file.path
    // Such as /dev/stdout.
    if (previous === undefined) return
    const path = this.names.pathAt(now)
    const live = file.moveTo(path)
    this.names.follow(live.path)
    if (live.isClaimedByAnother()) return
    const isNew = path !== previous || Number.isNaN(this.second)
    // A lock that is left from a kill is cleared by taking it.
    const needsLock = this.isDue(live, bytes, now) || (isNew && fs.existsSync(lockOf(live.path)))
    const hadLock = needsLock && whileLocked(live.path, () => this.rotate(live, bytes, now))
    if (isNew || hadLock) this.archive.tidy()
    if (needsLock && !hadLock) return
    const size = this.inspect(live, now)?.size ?? 0
    this.bytesUntilLook = Math.min(this.bytesUntilLook, this.limit - size - bytes)
  }

  private isDue(live: LiveFile, bytes: number, now: number): boolean {
    const stats = this.inspect(live, now)
    if (stats === undefined || stats.size === 0 || !stats.isFile()) return false
    return stats.size + bytes > this.limit || this.usedAt(stats) < this.names.periodStart(now)
  }

  private rotate(live: LiveFile, bytes: number, now: number): void {
    if (!this.isDue(live, bytes, now)) return
    const stats = fs.statSync(live.path)
    const name = this.names.next(this.names.stemFor(live.path, this.names.period ? this.usedAt(stats) : now))
    if (now - this.names.periodStart(now) < CLOCK_TICK_MS) sleep(CLOCK_TICK_MS)
    moveToNew(live.path, name)
    live.reopen()
    this.archive.guarded(() => this.newFiles.createAfter(live.path, stats))
    this.archive.guarded(() => this.archive.add(name))
  }

  /** The earliest moment at which the file is known to have been the live one. */
  private usedAt(stats: Stats): number {
    return Math.min(stats.mtimeMs, this.seen?.at ?? Infinity)
  }

  private inspect(live: LiveFile, now: number): Stats | undefined {
    try {
      const stats = fs.statSync(live.path, { throwIfNoEntry: false }) ?? this.create(live)
      const identity = `${live.path} ${stats.ino} ${stats.birthtimeMs}`
      // Another thread or process has rotated it.
      if (this.seen && identity !== this.seen.identity && stats.isFile()) {
        live.reopen()
        this.newFiles.restoreMode(live.path, stats)
      }
      if (identity !== this.seen?.identity || stats.size === 0) this.seen = { path: live.path, identity, at: now }
      return stats
    } catch {
      // The write that follows will fail too, and say why.
      return undefined
    }
  }

  private create(live: LiveFile): Stats {
    live.makeFolder()
    this.newFiles.create(live.path, this.seen?.path)
    return fs.statSync(live.path)
  }
}
