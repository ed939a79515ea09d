import type { Stats } from 'node:fs'
import { type Access, createLike, ifAllowed } from './access.js'
import type { FileNames } from './file-names.js'
import { OWNER_WRITES, PERMISSIONS } from './mode.js'

const fs = process.getBuiltinModule('node:fs')

/** Makes each live file before a write does, since a write would give it the default mode and owner. */
export class NewFiles {
  constructor(
    private readonly names: FileNames,
    private readonly mode: number | undefined,
  ) {}

  /** Makes the file like the newest of its set or, if the set cannot be listed, like the file at `previous`. */
  create(file: string, previous?: string): void {
    const model = this.newest() ?? (previous === undefined ? undefined : regularFileAt(previous))
    if (model !== undefined) this.createAfter(file, model)
    else if (this.mode !== undefined) createLike(file, { mode: this.mode })
    else fs.appendFileSync(file, '')
  }

  /** Makes the file that follows another. That one may have been made read-only since its last write. */
  createAfter(file: string, model: Access): void {
    createLike(file, { ...model, mode: this.mode ?? model.mode | OWNER_WRITES })
  }

  /** Whether a write now would make the file, and so give it another mode than the one that was asked for. */
  wouldLoseMode(file: string | undefined): boolean {
    try {
      return this.mode !== undefined && file !== undefined && !fs.existsSync(file)
    } catch {
      // The process may write the file but not look at it, which the rotation has reported.
      return false
    }
  }

  /** Gives the mode that was asked for to a file that a write may have made first. */
  restoreMode(file: string, stats: Stats): void {
    const { mode } = this
    if (mode !== undefined && (stats.mode & PERMISSIONS) !== mode) ifAllowed(() => fs.chmodSync(file, mode))
  }

  private newest(): Stats | undefined {
    try {
      return this.names.newest()
    } catch {
      // An old file that cannot be looked at must not keep the new one from being made.
      return undefined
    }
  }
}

function regularFileAt(path: string): Stats | undefined {
  const stats = fs.statSync(path, { throwIfNoEntry: false })
  return stats?.isFile() ? stats : undefined
}
