// Notices on files that lie near the inputs, and were not read.

import { dirname, resolve } from 'node:path'
import { withOpen } from '../core/internal.js'
import { counted } from './notices.js'
import type { Folder } from './read/folder.js'
import type { LogFile } from './read/log-file.js'
import { globOf, logsAround } from './read/rotated-names.js'
import { hasEntries, sampleOf } from './read/sample.js'
import { removedNotice } from './read/unreadable.js'

const MAX_NAMES_SHOWN = 3

/** What a folder holds that is not read. */
export function folderNotices({ path, skipped, errors, removed }: Folder): string[] {
  const failures = [...errors.map(({ message }) => message), ...[...removed].map(removedNotice)]
  if (skipped.size === 0) return failures
  const subfolders = [...skipped].filter((name) => name.endsWith('/'))
  const files = [...skipped].filter((name) => !name.endsWith('/'))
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
export function sinceNotices(files: readonly LogFile[], since: number): string[] {
  const withoutGz = (path: string): string => resolve(path).replace(/\.gz$/, '')
  const named = files.filter(({ name, isLive }) => name !== '-' && !isLive)
  const given = new Map(named.map((file) => [withoutGz(file.path), file]))
  const notices: string[] = []
  for (const log of [...new Set([...given.keys()].map(dirname))].flatMap(logsAround)) {
    const inOrder = log.map((path) => given.get(withoutGz(path)))
    let unread = 0
    for (const [at, file] of inOrder.entries()) {
      if (file === undefined) unread++
      else if (at > 0 && inOrder[at - 1] === undefined && startsAfter(file, since))
        notices.push(unreadNotice(file.path, unread))
    }
  }
  return notices
}

function unreadNotice(path: string, count: number): string {
  const unread = counted(count, 'older file beside it was', 'older files beside it were')
  return `--since reaches back before the first entry of ${path}, and ${unread} not read; name the folder, or ${globOf(path)}`
}

/** A file with no entry yet, such as one that has just been rotated, starts after any time. */
function startsAfter({ path, firstTime }: LogFile, time: number): boolean {
  try {
    return firstTime === undefined ? !hasEntries(withOpen(path, 'r', sampleOf)) : firstTime > time
  } catch {
    // Reading the file will say what is wrong with it.
    return false
  }
}
