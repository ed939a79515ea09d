import { dirname, resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { messageOf } from '../../core/internal.js'
import type { LogRecord } from '../parse/record.js'
import type { Cursor } from './cursor.js'
import { idAt } from './file-identity.js'
import type { Folder } from './folder.js'
import { FolderWatch } from './folder-watch.js'
import type { Input, ReadOptions } from './input.js'
import { type OpenFile, OpenFiles } from './open-files.js'
import { filesOf, isDated, leadsTo, newestDated, oldFilesAmong } from './rotated-names.js'

const POLL_MS = 50
/** How often a folder is searched for new logs, or for the next file of a dated name. */
const SEARCH_MS = 500
/** After a longer time without a poll, whole files may have come and gone. */
const STALL_MS = 1000

/** A path that is followed, and the file that was last found there. */
interface Watch {
  path: string
  live: OpenFile
  /** When to look for the next file of a dated name. Of several that differ in their dates, the newest does. */
  searchAt: number
}

/** Shows what is added to the live inputs, to the files that rotation puts in their place, and to new logs in a folder. */
export class Follower {
  private readonly files: OpenFiles
  private readonly folders: FolderWatch[]
  private readonly inputs: Input[]
  /** The plain files of the folders that are rotated or out of date. */
  private readonly oldInputs: Input[]
  private watches: Watch[] = []
  private polledAt = performance.now()
  private searchFoldersAt = 0
  private readonly warned = new Set<string>()

  constructor(
    logs: readonly Input[][],
    folders: readonly Folder[],
    private readonly options: ReadOptions,
    show: (records: LogRecord[]) => void,
  ) {
    this.files = new OpenFiles(show, options)
    this.folders = folders.map(({ path }) => new FolderWatch(path, (notice) => this.warnOnce(notice)))
    const old = new Set(folders.flatMap(({ logs }) => oldFilesAmong(logs)))
    const newest = logs.flatMap((log) => log.slice(-1))
    this.inputs = newest.filter(({ name, isPlain }) => isPlain && !old.has(name))
    for (const input of this.inputs) input.willBeFollowed = true
    this.oldInputs = logs.flat().filter(({ name, isPlain }) => isPlain && old.has(name))

    const paths = this.inputs.map(({ name }) => resolve(name))
    const rotated = paths.flatMap((path) => filesOf(path).files.filter((file) => file !== path))
    for (const path of new Set([...rotated, ...[...old].map((file) => resolve(file))])) {
      try {
        this.files.skip(path)
      } catch {
        // It is older than the log that was asked for, so nothing is missed.
      }
    }
  }

  /** Goes on from where the inputs have been read to, until the process is stopped. */
  async run(): Promise<void> {
    for (const { cursor } of this.oldInputs) this.files.setAside(cursor as Cursor)
    const searching = newestDated(this.inputs.map(({ name }) => resolve(name)))
    this.watches = this.inputs.map(({ name, cursor }): Watch => {
      const path = resolve(name)
      return { path, live: this.files.add(cursor as Cursor), searchAt: searching.has(path) ? 0 : Infinity }
    })
    while (this.watches.length + this.folders.length > 0) {
      await delay(POLL_MS)
      // New files are opened first and read last, so that what went to an old one before them comes out before them.
      for (const watch of this.watches) this.poll(watch)
      if (performance.now() > this.searchFoldersAt) this.searchFolders()
      this.polledAt = performance.now()
      await this.files.read(new Set(this.watches.map(({ live }) => live)))
    }
  }

  private searchFolders(): void {
    this.searchFoldersAt = performance.now() + SEARCH_MS
    for (const folder of this.folders) {
      const paths = new Set(this.watches.map(({ path }) => path))
      const isFollowed = (file: string): boolean => paths.has(file) || this.files.isOpen(idAt(file))
      for (const path of folder.changedLogs(isFollowed)) this.startWatching(path)
      // A removed log is let go, which frees its space on the disk. Should it come back, it is found as a new one.
      this.watches = this.watches.filter(({ path }) => dirname(path) !== folder.path || idAt(path) !== undefined)
    }
  }

  private startWatching(path: string): void {
    const movesThere = (watch: Watch): boolean => watch.searchAt < Infinity && leadsTo(watch.path, path)
    if (this.watches.some(movesThere) || this.files.isOpen(idAt(path))) return
    const live = this.take(path, false)
    if (live === undefined) return
    const watch = { path, live, searchAt: isDated(path) ? 0 : Infinity }
    // It may have been rotated before it was found. A dated name moves on to the newest, which may be watched already.
    this.catchUp(watch, false, false)
    if (!this.watches.some((other) => other.path === watch.path)) this.watches.push(watch)
  }

  private poll(watch: Watch): void {
    const { path, live } = watch
    const isTruncated = live.cursor.wasTruncated()
    const isReplaced = (idAt(path) ?? live.id) !== live.id
    const isDue = performance.now() > watch.searchAt || (idAt(path) === undefined && this.isStalled())
    if (!isTruncated && !isReplaced && !isDue) return
    watch.searchAt = Math.max(watch.searchAt, performance.now() + SEARCH_MS)
    this.catchUp(watch, isTruncated, isReplaced)
  }

  /** Opens the files of a log that have something unread, in the order written. */
  private catchUp(watch: Watch, isTruncated: boolean, isReplaced: boolean): void {
    const { path, live } = watch
    // The file at the path is opened before the folder is listed: should it rotate meanwhile, the list has its place.
    const { cursor } = live
    const atPath = this.take(path, true)
    const { files, latest } = filesOf(path)
    const old = files.filter((file) => file !== latest && (file !== path || latest !== path))
    const found = old.map((file) => this.take(file, false) ?? (idAt(file) ? undefined : this.take(`${file}.gz`, false)))
    const next = latest === path ? atPath : this.take(latest, false)
    const queue = new Set([...found, next].filter((file) => file !== undefined))
    if (!isTruncated && !queue.has(live)) this.files.moveToEnd(live)
    for (const file of queue) this.files.moveToEnd(file)
    if (next) Object.assign(watch, { path: latest, live: next })

    const isLost = isTruncated ? live.cursor === cursor : isReplaced && !this.isAmong(old, live)
    if (isTruncated && isLost) this.files.restart(live)
    const mayHaveMissed = this.isStalled() || found.some((file) => file?.cursor.position === 0)
    if (isLost && mayHaveMissed)
      this.options.warn(`lines of ${path} may be missing here: it was rotated faster than it was read`)
  }

  private isStalled(): boolean {
    return performance.now() - this.polledAt > STALL_MS
  }

  private take(path: string, isLive: boolean): OpenFile | undefined {
    if (idAt(path) === undefined) return undefined
    try {
      return this.files.take(path, isLive)
    } catch (thrown) {
      if (idAt(path)) this.warnOnce(`cannot read ${path}, so lines may be missing: ${messageOf(thrown)}`)
      return undefined
    }
  }

  private warnOnce(notice: string): void {
    if (!this.warned.has(notice)) this.options.warn(notice)
    this.warned.add(notice)
  }

  /** Rotation removes the oldest files first, so if this one is still there, all that came after it are too. */
  private isAmong(paths: string[], file: OpenFile): boolean {
    return paths.toReversed().some((path) => {
      try {
        return idAt(path) === file.id || this.files.isCopy(path, file)
      } catch {
        // Removed since the folder was listed.
        return false
      }
    })
  }
}
