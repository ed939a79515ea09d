import type { Stats } from 'node:fs'
import { type Access, createLike, OWNER_WRITES } from './access.js'
import type { FileNames } from './file-names.js'

const fs = process.getBuiltinModule('node:fs')

/** Makes each live file before a write does, since a write would give it the default mode and owner. */
export class NewFiles {
  constructor(private readonly names: FileNames) {}

  /** Makes the file like the newest of its set or, if the set cannot be listed, like the file at `previous`. */
  create(file: string, previous?: string): void {
    const model = this.newest() ?? (previous === undefined ? undefined : regularFileAt(previous))
    if (model === undefined) fs.appendFileSync(file, '')
    else this.createAfter(file, model)
  }

  /** Makes the file that follows another. That one may have been made read-only since its last write. */
  createAfter(file: string, model: Access): void {
    createLike(file, { ...model, mode: model.mode | OWNER_WRITES })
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
