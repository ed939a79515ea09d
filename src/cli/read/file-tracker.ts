import { closeSync, openSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { withOpen } from '../../core/internal.js'
import { idAt, idOf } from './file-identity.js'
import { namesIfListable } from './listing.js'
import { LogFile } from './log-file.js'
import { isWorkFile, stemOf } from './rotated-names.js'
import { isMissing } from './unreadable.js'

/** So many files stay open from the first look on, and so can be read whatever becomes of their names. */
const MAX_KEPT_OPEN = 32
/** One listing of a folder may miss a file that is renamed meanwhile. */
const LOOKS_UNTIL_GONE = 2
const MAX_LOOKS = 4

/** Finds files again when their turn comes. Until then, rotation may have renamed, copied, compressed or removed them. */
export class FileTracker {
  private readonly byId = new Map<string, LogFile>()
  private readonly byPath = new Map<string, LogFile>()
  private readonly byHead = new Map<string, LogFile>()
  private readonly stems = new Set<string>()
  /** For each file, how many looks in a row have not found it. */
  private readonly misses = new Map<LogFile, number>()

  /** Takes on a file, and its descriptor with it. */
  add(file: LogFile, fd: number): void {
    if (this.misses.size < MAX_KEPT_OPEN || file.isLive || file.name === '-') file.fd = fd
    else closeSync(fd)
    this.byHead.set(file.head, file)
    this.stems.add(stemOf(file.path))
    this.index(file)
  }

  /** Whether what was found is a file that has been added, perhaps in a new place. That place is noted. */
  recognize(found: LogFile): boolean {
    const { id, path, head } = found
    const isSame = (file: LogFile): boolean =>
      head.startsWith(file.head) &&
      (file.id === id || (file.head !== '' && (path === `${file.path}.gz` || !isInPlace(file))))
    const file = [
      this.byId.get(id),
      this.byPath.get(path.replace(/\.gz$/, '')),
      this.byHead.get(head),
      this.byPath.get(stemOf(path)),
    ].find((file) => file && isSame(file))
    if (file && !isInPlace(file)) this.index(Object.assign(file, { id, path, name: found.name }))
    return file !== undefined
  }

  /** A descriptor of the file, which the caller has to close. `undefined` if the file is gone. */
  open(file: LogFile): number | undefined {
    const kept = file.fd
    file.fd = undefined
    if (kept !== undefined && file.startsLike(kept)) return kept
    if (kept !== undefined) closeSync(kept)
    for (let looks = 0; looks < MAX_LOOKS && (this.misses.get(file) as number) < LOOKS_UNTIL_GONE; looks++) {
      const fd = openInPlace(file) ?? openIf(`${file.path}.gz`, (fd) => file.head !== '' && file.startsLike(fd))
      if (fd !== undefined) return fd
      this.lookThrough(dirname(file.path))
    }
    return undefined
  }

  private index(file: LogFile): void {
    this.byId.set(file.id, file)
    this.byPath.set(file.path, file)
    this.misses.set(file, 0)
  }

  /** Finds all the files of a folder at once, as those that move seldom move alone. */
  private lookThrough(folder: string): void {
    for (const [file, count] of this.misses) if (dirname(file.path) === folder) this.misses.set(file, count + 1)
    // `app.log.1` is looked at before a new `app.log`, which may start with the same lines.
    for (const name of namesIfListable(folder).sort().reverse()) {
      const path = join(folder, name)
      const id = isWorkFile(name) ? undefined : idAt(path)
      if (id === undefined) continue
      const file = this.byId.get(id)
      if (file?.path === path) this.misses.set(file, 0)
      else if (file || this.stems.has(stemOf(path))) this.recognizeAt(path)
    }
  }

  private recognizeAt(path: string): void {
    try {
      this.recognize(withOpen(path, 'r', (fd) => new LogFile(path, fd)))
    } catch {
      // If it was one of the files, the next look finds it, or it is reported as gone.
    }
  }
}

const openInPlace = (file: LogFile): number | undefined =>
  openIf(file.path, (fd) => idOf(fd) === file.id && file.startsLike(fd))

function isInPlace(file: LogFile): boolean {
  const fd = openInPlace(file)
  if (fd !== undefined) closeSync(fd)
  return fd !== undefined
}

function openIf(path: string, isWanted: (fd: number) => boolean): number | undefined {
  let fd: number
  try {
    fd = openSync(path, 'r')
  } catch (thrown) {
    if (isMissing(thrown)) return undefined
    throw thrown
  }
  if (isWanted(fd)) return fd
  closeSync(fd)
  return undefined
}
