import { clock, messageOf, warn } from '../../core/internal.js'
import { ifAllowed } from './access.js'
import { compress } from './compress.js'
import { codeOf } from './error-code.js'
import type { AgedFile, FileNames } from './file-names.js'
import type { Keep } from './keep.js'

const fs = process.getBuiltinModule('node:fs')

// Another process may have opened a file just before it was rotated. This gives it time to finish its write.
const GRACE_MS = 1500

/** Looks after the old files: removes those past `keep`, and compresses the rest in the background. */
export class Archive {
  private working: Promise<void> | undefined
  private hasMore = false
  /** However old its last write is, a file that was just rotated may be about to get another. */
  private readonly justRotated = new Set<string>()
  private readonly said = new Set<unknown>()

  constructor(
    private readonly names: FileNames,
    private readonly keep: Keep,
    private readonly gzip: boolean,
    private readonly mode: number | undefined,
  ) {}

  /** Takes in the file that was just rotated. */
  add(path: string): void {
    if (this.keep.count !== Infinity) this.makeNewest(path)
    if (this.keep.age !== Infinity && this.isTooOld(fs.statSync(path).mtimeMs)) this.justRotated.add(path)
  }

  /** After the clock has gone back, the last file would not seem to be the newest. */
  private makeNewest(path: string): void {
    const newest = this.oldFiles().at(-1)
    if (newest === undefined || newest.path === path) return
    const seconds = (newest.writtenAt + 1) / 1000
    ifAllowed(() => fs.utimesSync(path, seconds, seconds))
  }

  tidy(): void {
    this.prune()
    this.hasMore = this.gzip || this.justRotated.size > 0
    this.working ??= this.finishAfterGrace().finally(() => {
      this.working = undefined
    })
  }

  /** Resolves when there is nothing left to compress or remove. */
  async settled(): Promise<void> {
    await this.working
  }

  /** Runs a step whose failure must not stop the log, and says each cause once. */
  guarded(step: () => void): void {
    try {
      step()
    } catch (thrown) {
      this.complain(thrown)
    }
  }

  private complain(thrown: unknown): void {
    if (!this.said.has(codeOf(thrown)))
      warn(`lslog: cannot rotate ${this.names.pathAt(clock.now())}: ${messageOf(thrown)}`)
    this.said.add(codeOf(thrown))
  }

  private oldFiles(): AgedFile[] {
    try {
      return this.names.oldFiles((thrown) => this.complain(thrown))
    } catch (thrown) {
      this.complain(thrown)
      return []
    }
  }

  private isTooOld(modifiedAt: number): boolean {
    return clock.now() - modifiedAt > this.keep.age
  }

  /** Removes the old files that are past `keep`. */
  prune(): void {
    if (this.keep.count === Infinity && this.keep.age === Infinity) return
    const files = this.oldFiles()
    const excess = files.length - this.keep.count
    for (const [index, { path, modifiedAt }] of files.entries()) {
      const isPast = index < excess || (this.isTooOld(modifiedAt) && !this.justRotated.has(path))
      if (!isPast) continue
      for (const ending of ['', '.gz', '.gz.part', '.lock'])
        this.guarded(() => fs.rmSync(path + ending, { force: true }))
    }
  }

  private async finishAfterGrace(): Promise<void> {
    // After the current burst of entries, which may rotate again.
    await undefined
    while (this.hasMore) {
      this.hasMore = false
      const files = this.gzip ? this.oldFiles().filter((file) => file.isPlain) : []
      const spared = [...this.justRotated]
      if (files.length > 0 || spared.length > 0) await new Promise((resolve) => setTimeout(resolve, GRACE_MS))
      for (const path of spared) this.justRotated.delete(path)
      for (const file of files) {
        // Another process may have compressed or removed it meanwhile.
        await compress(file, this.names, this.mode).catch(
          (thrown) => codeOf(thrown) === 'ENOENT' || this.complain(thrown),
        )
      }
      this.prune()
    }
  }
}
