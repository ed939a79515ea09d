// What a log file needs of the file system beside its writes. A look that is denied gives no answer, and does not throw.

import { ifPossible } from '../base/if-possible.js'
import { codeOf } from '../base/thrown.js'
import { sleep } from '../hosts/clock.js'
import { fs, path } from '../hosts/process.js'

const MAX_LINKS = 40
const WRITE_UNDER_WAY_MS = 20
const NEWLINE = 10

/** The paths of stdout and stderr. */
export const STANDARD_PATH = /^\/(dev\/std(out|err)|(dev|proc\/self)\/fd\/[12])$/

/** What is at the path, or `undefined` if there is nothing or it may not be looked at. */
export const statsOf = (file: string) => ifPossible(() => fs.statSync(file, { bigint: true, throwIfNoEntry: false }))

/** Where the symbolic links at a path lead, which need not exist. `/dev/stdout` and its like are not followed. */
export function realFile(file: string): string {
  let real = file
  ifPossible(() => {
    for (let links = 0; links < MAX_LINKS && !STANDARD_PATH.test(real); links++) {
      if (!fs.lstatSync(real, { throwIfNoEntry: false })?.isSymbolicLink()) break
      real = path.resolve(fs.realpathSync(path.dirname(real)), fs.readlinkSync(real))
    }
  })
  return real
}

/** Whether a file was left in the middle of a line, or `undefined` if it cannot be read. */
export function endsMidLine(file: string, mayWait: boolean): boolean | undefined {
  const sizeNow = (): number => fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0
  return ifPossible(() => {
    const size = sizeNow()
    const last = Uint8Array.of(NEWLINE)
    if (size > 0) withOpen(file, 'r', (fd) => fs.readSync(fd, last, 0, 1, size - 1))
    if (last[0] === NEWLINE) return false
    // Another process's write shows before it is complete.
    if (mayWait) sleep(WRITE_UNDER_WAY_MS)
    return sizeNow() === size
  })
}

/** Puts a file's name on the disk, and those of its folders, which may be as new. */
export function syncFoldersOf(file: string): void {
  const folder = path.dirname(file)
  try {
    withOpen(folder, 'r', fs.fsyncSync)
  } catch (error) {
    // Any other code means that the folder may not be read, or that this system cannot sync one.
    if (/^(EIO|ENOSPC|EDQUOT|E[MN]FILE)$/.test(codeOf(error) as string)) throw error
  }
  if (path.dirname(folder) !== folder) syncFoldersOf(folder)
}

/** Node's own `recursive` never returns where a folder refuses with ENOENT, as those under `/proc` do. */
export function makeFolderOf(file: string, mayRetry = true): void {
  const folder = path.dirname(file)
  try {
    if (!statsOf(folder)) fs.mkdirSync(folder)
  } catch (error) {
    // Another process has just made it.
    if (codeOf(error) === 'EEXIST') return
    if (codeOf(error) !== 'ENOENT' || !mayRetry || folder === file) throw error
    makeFolderOf(folder)
    makeFolderOf(file, false)
  }
}

export function withOpen<T>(file: string, flag: string, use: (fd: number) => T): T {
  const fd = fs.openSync(file, flag)
  try {
    return use(fd)
  } finally {
    fs.closeSync(fd)
  }
}
