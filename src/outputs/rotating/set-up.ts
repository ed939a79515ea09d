// What is done to the files at set-up. The core's `LiveFile` comes only with the first entry.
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
