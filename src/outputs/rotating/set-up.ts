// What is done to the files at set-up. The core's `LiveFile` comes only with the first entry.

import { makeFolderOf, realFile } from '../../core/internal.js'
import type { Archive } from './archive.js'
import type { FileNames } from './file-names.js'
import type { NewFiles } from './new-files.js'

const fs = process.getBuiltinModule('node:fs')

/** Makes the live file, unless it is there. */
export function createAtSetUp(file: string, names: FileNames, newFiles: NewFiles): void {
  try {
    if (fs.existsSync(file)) return
    const real = realFile(file)
    names.follow(real)
    makeFolderOf(real)
    newFiles.create(real)
  } catch {
    // The core tries next, and says why it cannot.
  }
}

/**
 * Removes what is past `keep` without waiting for an entry. That is put off until the set-up is over, since a
 * configuration that turns out to be bad must remove nothing.
 */
export function pruneAfterSetUp(file: string, names: FileNames, archive: Archive): { run(): void; cancel(): void } {
  let isPending = true
  const cancel = (): void => {
    isPending = false
  }
  const run = (): void => {
    if (!isPending) return
    cancel()
    archive.guarded(() => {
      names.follow(realFile(file))
      archive.prune()
    })
  }
  void Promise.resolve().then(run)
  return { run, cancel }
}
