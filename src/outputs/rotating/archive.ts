import { messageOf, warn } from '../../core/internal.js'
import { compress } from './compress.js'
import type { FileNames } from './file-names.js'

const fs = process.getBuiltinModule('node:fs')

const codeOf = (thrown: unknown): unknown => (thrown as NodeJS.ErrnoException).code

// Another process may have opened a file just before it was rotated. This gives it time to finish its write.
const GRACE_MS = 1500

/** Looks after the old files: removes those past `keep`, and compresses the rest in the background. */
export class Archive {
  private working: Promise<void> | undefined
  private hasMore = false
  private readonly said = new Set<unknown>()

  constructor(
    private readonly names: FileNames,
    private readonly keep: number,
    private readonly gzip: boolean,
  ) {}

  tidy(): void {
    this.prune()
    this.hasMore = this.gzip
    this.working ??= this.compressAll().finally(() => {
      this.working = undefined
    })
  }

  /** Resolves when there is nothing left to compress. */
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
      warn(`lslog: cannot rotate ${this.names.pathAt(Date.now())}: ${messageOf(thrown)}`)
    this.said.add(codeOf(thrown))
  }

  private prune(): void {
    if (this.keep === Infinity) return
    const files = this.names.oldFiles()
    for (const { path } of files.slice(0, Math.max(files.length - this.keep, 0))) {
      for (const ending of ['', '.gz', '.gz.part', '.lock'])
        this.guarded(() => fs.rmSync(path + ending, { force: true }))
    }
  }

  private async compressAll(): Promise<void> {
    // After the current burst of entries, which may rotate again.
    await undefined
    while (this.hasMore) {
      this.hasMore = false
      const files = this.names.oldFiles().filter((file) => file.isPlain)
      if (files.length > 0) await new Promise((resolve) => setTimeout(resolve, GRACE_MS))
      for (const file of files) {
        // Another process may have compressed or removed it meanwhile.
        await compress(file, this.names).catch((thrown) => codeOf(thrown) === 'ENOENT' || this.complain(thrown))
      }
      this.prune()
    }
  }
}
