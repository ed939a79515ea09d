import { type Dirent, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { idAt } from './file-identity.js'
import { eachOnce, isWorkFile } from './rotated-names.js'
import { isLog } from './sample.js'
import { unreadable } from './unreadable.js'

/** How often a folder is looked through, if rotation renames its files meanwhile. */
const MAX_LOOKS = 3

/** What a folder held when it was opened. */
export interface Folder {
  readonly path: string
  readonly logs: string[]
  /** The names of locks, of other files that are no logs, and of subfolders. */
  readonly skipped: string[]
  /** One for each file that could not be read. */
  readonly errors: Error[]
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    // Opening it as a file will say what is wrong.
    return false
  }
}

/** Sorts what lies directly in a folder into logs and the rest. Throws if the folder cannot be listed. */
export function openFolder(path: string): Folder {
  const withoutLocks = (names: string[]): string => names.filter((name) => !isWorkFile(name)).join('/')
  for (let looks = 1; ; looks++) {
    const names = namesIn(path)
    const folder = sortOut(path, names)
    if (looks === MAX_LOOKS || withoutLocks(names) === withoutLocks(namesIn(path))) return folder
  }
}

/** Links come last, so that a file with two names is known by its own. Throws if the folder cannot be listed. */
export function namesIn(folder: string): string[] {
  const linksLast = (a: Dirent, b: Dirent): number => Number(a.isSymbolicLink()) - Number(b.isSymbolicLink())
  try {
    const entries = readdirSync(folder, { withFileTypes: true })
    return entries.sort(linksLast).map(({ name }) => name)
  } catch (thrown) {
    throw unreadable(folder, thrown)
  }
}

function sortOut(path: string, names: readonly string[]): Folder {
  const folder: Folder = { path, logs: [], skipped: [], errors: [] }
  const ids = new Set<string>()
  for (const name of eachOnce(names)) {
    const file = join(path, name)
    const id = idAt(file)
    // A link such as `current.log` may lead to a log that is already taken.
    if (id && ids.has(id)) continue
    try {
      if (id === undefined || isWorkFile(name) || !isLog(file)) {
        folder.skipped.push(isFolder(file) ? `${name}/` : name)
        continue
      }
      folder.logs.push(file)
      ids.add(id)
    } catch (thrown) {
      folder.errors.push(unreadable(file, thrown))
    }
  }
  return folder
}
