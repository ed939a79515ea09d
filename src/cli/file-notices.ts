// Notices on files that lie near the inputs, and were not read.
import { lstatSync, realpathSync } from 'node:fs'
import { resolve } from 'node:path'
import { counted } from './notices.js'
import { idAt } from './read/file-identity.js'
import type { Folder } from './read/folder.js'
import { globOf, olderFilesOf } from './read/rotated-names.js'
import { firstEntriesOf } from './read/sample.js'

const MAX_NAMES_SHOWN = 3

/** What a folder holds that is not read. */
export function folderNotices({ path, skipped, errors }: Folder): string[] {
  const failures = errors.map(({ message }) => message)
  if (skipped.length === 0) return failures
  const subfolders = skipped.filter((name) => name.endsWith('/'))
  const files = skipped.filter((name) => !name.endsWith('/'))
  const parts = [
    listed(files, 'file that is no log', 'files that are no logs'),
    listed(subfolders, 'subfolder', 'subfolders'),
  ]
  return [`in ${path}, skipped ${parts.filter(Boolean).join(' and ')}`, ...failures]
}

function listed(names: readonly string[], one: string, many: string): string {
  if (names.length === 0) return ''
  const shown = names.length > MAX_NAMES_SHOWN ? [...names.slice(0, MAX_NAMES_SHOWN), '…'] : names
  return `${counted(names.length, one, many)} (${shown.join(', ')})`
}

/** For each of the files that starts after `since`, a notice if the rotated file before it is not among them. */
export function sinceNotices(files: readonly string[], since: number): string[] {
  // Rotation renames the file that a link leads to.
  const paths = files
    .filter((file) => file !== '-' && idAt(file))
    .map((file) => (lstatSync(file).isSymbolicLink() ? realpathSync(file) : file))
  const withoutGz = (path: string): string => resolve(path).replace(/\.gz$/, '')
  const given = new Set(paths.map(withoutGz))
  const isUnread = (path: string): boolean => !given.has(withoutGz(path))
  return [...new Set(paths)].flatMap((path) => {
    const older = olderFilesOf(path)
    const previous = older.at(-1)
    if (previous === undefined || !isUnread(previous) || !startsAfter(path, since)) return []
    const unread = counted(older.filter(isUnread).length, 'older file beside it was', 'older files beside it were')
    return [
      `--since reaches back before the first entry of ${path}, and ${unread} not read; name the folder, or ${globOf(path)}`,
    ]
  })
}

/** A file with no entry yet, such as one that has just been rotated, starts after any time. */
function startsAfter(path: string, time: number): boolean {
  try {
    const entries = firstEntriesOf(path)
    const first = entries.find((entry) => entry.time !== undefined)?.time
    return first === undefined ? entries.length === 0 : first > time
  } catch {
    // Reading the file will say what is wrong with it.
    return false
  }
}
