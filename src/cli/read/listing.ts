import { type Dirent, readdirSync } from 'node:fs'
import { unreadable } from './unreadable.js'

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

/** As `namesIn`, for a folder that was not asked for. */
export function namesIfListable(folder: string): string[] {
  try {
    return namesIn(folder)
  } catch {
    // It has no files to offer. A file in it can still be read by its path.
    return []
  }
}
