import { closeSync, lstatSync, openSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { idAt } from './file-identity.js'
import type { FileTracker } from './file-tracker.js'
import { namesIn } from './listing.js'
import { LogFile } from './log-file.js'
import { eachOnce, isNamedAsArchive, isNamedAsLog, isRotated, isWorkFile } from './rotated-names.js'
import { isLog, sampleOf } from './sample.js'
import { isMissing, unreadable } from './unreadable.js'

/** How often a folder is listed, if rotation keeps renaming its files. The last lists add only newer entries. */
const MAX_LOOKS = 4

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    // Opening it as a file will say what is wrong.
    return false
  }
}

/** What lay directly in a folder when it was opened. */
export class Folder {
  readonly logs: LogFile[] = []
  /** The names of locks, of other files that are no logs, and of subfolders. */
  readonly skipped = new Set<string>()
  /** One for each file that could not be read. */
  readonly errors: Error[] = []
  /** Old logs that were listed, and then removed before the first look at them. */
  readonly removed = new Set<string>()
  /** The names that have been dealt with, and which file had each. */
  private readonly seen = new Map<string, string | undefined>()

  /** Throws if the folder cannot be listed. */
  constructor(
    readonly path: string,
    private readonly tracker: FileTracker,
  ) {
    let names = eachOnce(namesIn(path))
    for (let looks = 1; names.length > 0; looks++) {
      for (const name of names) this.sortOut(name)
      names = looks < MAX_LOOKS ? eachOnce(namesIn(path)).filter((name) => this.isNew(name)) : []
    }
  }

  /** A file that has taken the place of a live one does not count: all its entries are newer than the command. */
  private isNew(name: string): boolean {
    if (isWorkFile(name)) return false
    return !this.seen.has(name) || (isRotated(name) && idAt(join(this.path, name)) !== this.seen.get(name))
  }

  private sortOut(name: string): void {
    const path = join(this.path, name)
    try {
      const id = idAt(path)
      if (id === undefined) lstatSync(path)
      const isTaken = id !== undefined && !isWorkFile(name) && !isNamedAsArchive(name) && this.takeIfLog(path)
      if (!isTaken) this.skipped.add(isFolder(path) ? `${name}/` : name)
      this.seen.set(name, id)
      this.removed.delete(path)
    } catch (thrown) {
      if (isMissing(thrown)) this.noteMissing(name)
      else {
        this.errors.push(unreadable(path, thrown))
        this.seen.set(name, idAt(path))
      }
    }
  }

  /** A file that has been renamed since the list was made is in the next one. */
  private noteMissing(name: string): void {
    const path = join(this.path, name)
    if (idAt(`${path}.gz`)) this.sortOut(`${name}.gz`)
    else if (isRotated(name) && isNamedAsLog(name) && !isWorkFile(name)) this.removed.add(path)
  }

  private takeIfLog(path: string): boolean {
    let fd: number | undefined = openSync(path, 'r')
    try {
      const sample = sampleOf(fd)
      if (!isLog(path, sample)) return false
      const file = new LogFile(path, fd, sample)
      // Rotation reserves a name with an empty file. And a link such as `current.log` may lead to a log that is taken.
      if ((sample.length === 0 && isRotated(path)) || this.tracker.recognize(file)) return true
      this.logs.push(file)
      this.tracker.add(file, fd)
      fd = undefined
      return true
    } finally {
      if (fd !== undefined) closeSync(fd)
    }
  }
}
