import { dirname, resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { messageOf, withOpen } from '../../core/internal.js'
import type { LogRecord } from '../parse/record.js'
import { idAt } from './file-identity.js'
import type { Folder } from './folder.js'
import { FolderWatch } from './folder-watch.js'
import type { Input, ReadOptions } from './input.js'
import { type OpenFile, OpenFiles } from './open-files.js'
import { Pace } from './pace.js'
import { filesOf, isDated, liveFilesAmong, newestDated, stemOf } from './rotated-names.js'
import { isLog, sampleOf } from './sample.js'
import { unreadable } from './unreadable.js'

const POLL_MS = 50
/** How often a folder is searched for logs that have changed, or for the next file of a dated name. */
const SEARCH_MS = 500
/** If a poll is so much overdue, whole files may have come and gone. */
const STALL_MS = 1000
/** So many logs of the folders stay open though they are quiet. The search finds the others when they grow. */
const MAX_QUIET_LOGS = 16

/** A path that is followed, and the file that was last found there. */
interface Watch {
  path: string
  live: OpenFile
  /** Whether it was named, and not found in a folder. */
  readonly isNamed: boolean
  /** Whether the file of a later date has to be looked for, as it will not turn up in a folder that is searched. */
  readonly movesOn: boolean
}

/** Shows what is added to the live inputs, to the files that rotation puts in their place, and to any log in a folder. */
export class Follower {
  private readonly files: OpenFiles
  private readonly folders: FolderWatch[]
  private readonly named: Input[]
  private readonly inFolders: Input[]
  private watches: Watch[] = []
  private polledAt = performance.now()
  private searchAt = 0
  private readonly polls = new Pace(POLL_MS)
  private readonly searches = new Pace(SEARCH_MS)
  private readonly warned = new Set<string>()

  constructor(
    logs: readonly Input[][],
    folders: readonly Folder[],
    private readonly options: ReadOptions,
    show: (records: LogRecord[]) => void,
  ) {
    this.files = new OpenFiles(show, options)
    this.folders = folders.map(({ path }) => new FolderWatch(path, (notice) => this.warnOnce(notice)))
    const found = new Set(folders.flatMap(({ logs }) => logs))
    const live = liveFilesAmong([...found].map(({ name }) => name))
    const newest = logs.flatMap((log) => log.slice(-1)).filter(({ file }) => file.isPlain)
    const candidates = newest.filter(({ file, name }) => found.has(file) && live.has(name))
    const latest = new Set(
      candidates.toSorted((a, b) => b.file.modifiedAt - a.file.modifiedAt).slice(0, MAX_QUIET_LOGS),
    )
    this.inFolders = candidates.filter((input) => latest.has(input))
    this.named = newest.filter(({ file }) => !found.has(file))

    for (const input of [...this.named, ...this.inFolders]) input.keepOpen()
    for (const input of logs.flat())
      input.beforeClose = (fd, position) => this.files.remember(resolve(input.name), fd, position)
    for (const { name } of this.named) this.skipRotatedFiles(resolve(name))
  }

  /** Goes on from where the inputs have been read to, until the process is stopped. */
  async run(): Promise<void> {
    const movingOn = newestDated(this.named.map(({ name }) => resolve(name)))
    const named = new Set(this.named)
    for (const input of [...this.named, ...this.inFolders]) {
      const path = resolve(input.name)
      const isNamed = named.has(input)
      const live = input.cursor ? this.files.add(input.cursor, path) : this.take(path, true)
      if (live)
        this.watches.push({ path, live, isNamed, movesOn: isNamed ? movingOn.has(path) : isDated(dirname(path)) })
    }
    while (this.watches.length + this.folders.length > 0) {
      await delay(this.polls.pauseMs)
      // The search comes first, so that the polls take those of its files that rotation has made.
      const changed = performance.now() > this.searchAt ? this.search() : undefined
      this.polls.start()
      // New files are opened first and read last, so that what went to an old one before them comes out before them.
      for (const watch of this.watches) this.poll(watch, false)
      if (changed) this.updateWatches(changed)
      this.polledAt = performance.now()
      const hasRead = await this.files.read(new Set(this.watches.map(({ live }) => live)))
      if (!hasRead && !changed) this.polls.end()
    }
  }

  private skipRotatedFiles(path: string): void {
    for (const file of filesOf(path).files) {
      try {
        if (file !== path) withOpen(file, 'r', (fd) => this.files.remember(file, fd))
      } catch {
        // It is older than the log that was asked for, so nothing is missed.
      }
    }
  }

  /** The files of the folders that have changed. */
  private search(): string[] {
    this.searches.start()
    for (const watch of this.watches) if (watch.movesOn) this.poll(watch, true)
    const changed = this.folders.flatMap((folder) => folder.changedFiles())
    this.searches.end()
    this.searchAt = performance.now() + this.searches.pauseMs
    return changed
  }

  private updateWatches(changed: readonly string[]): void {
    const paths = new Set(this.watches.map(({ path }) => path))
    for (const path of changed) {
      if (paths.has(path) || !this.isUnreadLog(path)) continue
      // A log that has just been rotated is empty, so its old files are found first. They are read as its parts.
      const stem = stemOf(path)
      if (stem !== path && this.isUnreadLog(stem)) this.startWatching(stem)
      if (!this.files.isOpen(idAt(path))) this.startWatching(path)
    }
    this.letGo()
  }

  private isUnreadLog(path: string): boolean {
    const { files } = this
    try {
      if (files.isFinished(path) || files.isOpen(idAt(path))) return false
      return isLog(path, withOpen(path, 'r', sampleOf)) && !files.repeatsAnother(path)
    } catch (thrown) {
      if (idAt(path)) this.warnOnce(unreadable(path, thrown).message)
      return false
    }
  }

  private startWatching(path: string): void {
    const live = this.take(path, false)
    if (live === undefined) return
    const watch = { path, live, isNamed: false, movesOn: isDated(dirname(path)) }
    // It may have been rotated before it was found. A dated name moves on to the newest, which may be watched already.
    this.catchUp(watch, false, false)
    if (!this.watches.some((other) => other.path === watch.path)) this.watches.push(watch)
  }

  /** Stops watching the removed logs of the folders, which frees their space on the disk, and too many quiet ones. */
  private letGo(): void {
    const found = this.watches.filter(({ isNamed }) => !isNamed)
    const removed = found.filter(({ path }) => idAt(path) === undefined)
    for (const { live } of removed) live.grewAt = performance.now()
    const quiet = found.filter(({ live }) => this.files.isQuiet(live)).sort((a, b) => b.live.grewAt - a.live.grewAt)
    const excess = quiet.slice(MAX_QUIET_LOGS)
    const ended = new Set([...removed, ...excess])
    this.watches = this.watches.filter((watch) => !ended.has(watch))
  }

  private poll(watch: Watch, looksForLater: boolean): void {
    const { path, live } = watch
    const id = idAt(path)
    const isTruncated = live.cursor.wasTruncated()
    const isReplaced = (id ?? live.id) !== live.id
    if (isTruncated || isReplaced || looksForLater || (id === undefined && this.isStalled()))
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
    // From now on it is read only for as long as its writer may not have noticed.
    if (next && next !== live) live.grewAt = performance.now()
    if (next) Object.assign(watch, { path: latest, live: next })

    const isLost = isTruncated ? live.cursor === cursor : isReplaced && !this.isAmong(old, live)
    if (isTruncated && isLost) this.files.restart(live)
    const mayHaveMissed = this.isStalled() || found.some((file) => file?.cursor.position === 0)
    const wasLostAtRest = this.files.endRest(path)
    if ((isLost || wasLostAtRest) && mayHaveMissed)
      this.options.warn(`lines of ${path} may be missing here: it was rotated faster than it was read`)
  }

  private isStalled(): boolean {
    return performance.now() - this.polledAt > this.polls.pauseMs + STALL_MS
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
