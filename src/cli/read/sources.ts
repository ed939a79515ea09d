import { openSync } from 'node:fs'
import type { Filter } from '../filter/filter.js'
import { idAt } from './file-identity.js'
import { FileTracker } from './file-tracker.js'
import { Folder, isFolder } from './folder.js'
import { Input } from './input.js'
import { LogFile } from './log-file.js'
import { isRotated, isWorkFile, logsIn } from './rotated-names.js'
import { isMissing, titleOf, unreadable } from './unreadable.js'

/** What the names on the command line stand for. */
export interface Sources {
  readonly folders: Folder[]
  /** Each log as its files, in the order written. */
  readonly logs: Input[][]
}

/** Throws if a file or a folder that was named cannot be opened. */
export function openSources(given: readonly string[], filter: Filter | undefined): Sources {
  const tracker = new FileTracker()
  const folderNames = [...new Set(given)].filter((name) => name !== '-' && isFolder(name))
  const folders = new Map(folderNames.map((name) => [name, new Folder(name, tracker)]))
  const names = given.every(isWorkFile) ? given : given.filter((name) => folders.has(name) || !isWorkFile(name))
  const files = names.flatMap((name) => folders.get(name)?.logs ?? [openNamed(name, tracker)])
  return { folders: [...folders.values()], logs: logsIn(files.map((file) => new Input(file, tracker, filter))) }
}

function openNamed(name: string, tracker: FileTracker): LogFile {
  try {
    const fd = name === '-' ? 0 : openSync(name, 'r')
    const file = new LogFile(name, fd)
    tracker.add(file, fd)
    return file
  } catch (thrown) {
    // Of the many files that a shell has put for `app.log*`, one may have been compressed since.
    if (isMissing(thrown) && isRotated(name) && idAt(`${name}.gz`)) return openNamed(`${name}.gz`, tracker)
    throw unreadable(titleOf(name), thrown)
  }
}
