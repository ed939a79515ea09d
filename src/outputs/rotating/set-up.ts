// What is done to the files at set-up. The core's `LiveFile` comes only with the first entry.
import type { Archive } from './archive.js'
import { codeOf } from './error-code.js'
import type { FileNames } from './file-names.js'
import type { NewFiles } from './new-files.js'

const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

const MAX_LINKS = 40

/** Makes the live file, unless it is there. */
export function createAtSetUp(file: string, names: FileNames, newFiles: NewFiles): void {
  try {
    if (fs.existsSync(file)) return
    const real = targetOf(file)
    names.follow(real)
    makeFolder(path.dirname(real))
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
      names.follow(targetOf(file))
      archive.prune()
    })
  }
  void Promise.resolve().then(run)
  return { run, cancel }
}

/** The file behind any symbolic links. Unlike for `realpath`, it need not exist. */
function targetOf(file: string, linksLeft = MAX_LINKS): string {
  if (linksLeft === 0 || !fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file
  return targetOf(path.resolve(fs.realpathSync(path.dirname(file)), fs.readlinkSync(file)), linksLeft - 1)
}

/** One level at a time, because Node's recursive `mkdir` never returns under /proc. */
function makeFolder(folder: string): void {
  if (fs.existsSync(folder) || folder === path.dirname(folder)) return
  makeFolder(path.dirname(folder))
  try {
    fs.mkdirSync(folder)
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error
  }
}
