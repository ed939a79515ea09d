import { resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { messageOf } from '../../core/internal.js'
import type { LogRecord } from '../parse/record.js'
import type { Cursor } from './cursor.js'
import { idAt } from './file-identity.js'
import type { Input, ReadOptions } from './input.js'
import { type OpenFile, OpenFiles } from './open-files.js'
import { filesOf, newestDated } from './rotated-names.js'

const POLL_MS = 50
/** How often the folder of a dated name is searched for the next one. */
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

/** Shows what is added to the plain files among the inputs, and to the files that rotation puts in their place. */
export class Follower {
  private readonly files: OpenFiles
  private readonly inputs: Input[]
  private polledAt = performance.now()
  private readonly warned = new Set<string>()

  constructor(
    logs: readonly Input[][],
    private readonly options: ReadOptions,
    show: (records: LogRecord[]) => void,
  ) {
    this.files = new OpenFiles(show, options)
    this.inputs = logs.flatMap((log) => log.slice(-1)).filter(({ isPlain }) => isPlain)
    const paths = this.inputs.map(({ name }) => resolve(name))
    for (const path of new Set(paths.flatMap((path) => filesOf(path).files.filter((file) => file !== path)))) {
      try {
        this.files.skip(path)
      } catch {
        // It is older than the log that was asked for, so nothing is missed.
      }
    }
  }

  /** Goes on from where the inputs have been read to, until the process is stopped. */
  async run(): Promise<void> {
    const searching = newestDated(this.inputs.map(({ name }) => resolve(name)))
    const watches = this.inputs.map(({ name, cursor }): Watch => {
      const path = resolve(name)
      return { path, live: this.files.add(cursor as Cursor), searchAt: searching.has(path) ? 0 : Infinity }
    })
    while (watches.length > 0) {
      await delay(POLL_MS)
      // New files are opened first and read last, so that what went to an old one before them comes out before them.
      for (const watch of watches) this.poll(watch)
      this.polledAt = performance.now()
      await this.files.read(new Set(watches.map(({ live }) => live)))
    }
  }

  private poll(watch: Watch): void {
    const { path, live } = watch
    const isTruncated = live.cursor.wasTruncated()
    const isReplaced = (idAt(path) ?? live.id) !== live.id
    const isDue = performance.now() > watch.searchAt || (idAt(path) === undefined && this.isStalled())
    if (!isTruncated && !isReplaced && !isDue) return
    watch.searchAt = Math.max(watch.searchAt, performance.now() + SEARCH_MS)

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
      const notice = `cannot read ${path}, so lines may be missing: ${messageOf(thrown)}`
      if (idAt(path) && !this.warned.has(notice)) this.options.warn(notice)
      this.warned.add(notice)
      return undefined
    }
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
