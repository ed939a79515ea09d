import { closeSync, fstatSync, openSync, statSync } from 'node:fs'
import { messageOf, withOpen } from '../../core/internal.js'
import type { LogRecord } from '../parse/record.js'
import { Cursor, markAt } from './cursor.js'
import { fingerprintOf, headOf, idAt, idOf, isCompressed, versionIn } from './file-identity.js'
import type { ReadOptions } from './input.js'
import { isRotated, stemOf } from './rotated-names.js'
import { chunksOf, unzipped } from './stream.js'

/** A file that was moved away is read until it has been silent for this long: its writer may not have noticed yet. */
const LINGER_MS = 30_000

/** A file that is being followed. */
export interface OpenFile {
  readonly id: string
  /** Where it was when it was opened. */
  readonly path: string
  cursor: Cursor
  grewAt: number
}

/** How far a file had been read when it was closed. */
interface Bookmark {
  readonly position: number
  /** The bytes before that position. */
  readonly mark: Buffer
  readonly head: string
  readonly path: string
}

/** The files that are being followed, and those that have been. It sees to it that none is read twice. */
export class OpenFiles {
  /** In the order in which they are read. */
  private readonly open = new Map<string, OpenFile>()
  private readonly closed = new Map<string, Bookmark>()
  /** By path, the logs that were closed as they were quiet. What they get next may be found only in a copy. */
  private readonly resting = new Map<string, Bookmark>()
  private readonly fingerprints = new Set<string>()
  /** The files that have been read to their ends. It saves opening thousands of old ones at each rotation. */
  private readonly versions = new Set<string>()

  constructor(
    private readonly show: (records: LogRecord[]) => void,
    private readonly options: ReadOptions,
  ) {}

  add(cursor: Cursor, path: string): OpenFile {
    const file = { id: idOf(cursor.fd), path, cursor, grewAt: performance.now() }
    this.open.set(file.id, file)
    return file
  }

  /** Notes that a file is not to be read up to that position, or to its present end. */
  remember(path: string, fd: number, position = fstatSync(fd).size, mark = markAt(fd, position)): void {
    const stats = fstatSync(fd)
    const bookmark = { position, mark, head: headOf(fd).slice(0, position), path }
    const id = idOf(fd)
    this.closed.set(id, bookmark)
    const isLiveLog = position > 0 && !isRotated(path) && idAt(path) === id
    if (isLiveLog) this.resting.set(path, bookmark)
    if (position !== stats.size) return
    this.fingerprints.add(fingerprintOf(fd))
    this.versions.add(versionIn(stats))
  }

  /** Closes a file. If it grows again, `take` goes on where it was left. */
  private close({ id, path, cursor }: OpenFile): void {
    const { fd, parser, position, mark } = cursor
    this.show(parser.end())
    this.open.delete(id)
    try {
      if (isCompressed(fd)) this.remember(path, fd)
      else this.remember(path, fd, position, mark)
    } finally {
      closeSync(fd)
    }
  }

  /** Whether the file at a path has been read to its end, and has not changed since. */
  isFinished(path: string): boolean {
    return this.versions.has(versionIn(statSync(path)))
  }

  isQuiet(file: OpenFile): boolean {
    return performance.now() - file.grewAt > LINGER_MS
  }

  isOpen(id: string | undefined): boolean {
    return id !== undefined && this.open.has(id)
  }

  /** Opens a file where it was left. `undefined` if all of it has been read, unless it is `live`. */
  take(path: string, isLive: boolean): OpenFile | undefined {
    if (!isLive && this.isFinished(path)) return undefined
    const fd = openSync(path, 'r')
    let file: OpenFile | undefined
    try {
      file =
        this.open.get(idOf(fd)) ?? (isCompressed(fd) ? this.takeCompressed(fd, path) : this.takePlain(fd, path, isLive))
      return file
    } finally {
      if (file?.cursor.fd !== fd) closeSync(fd)
    }
  }

  /** Whether the file at a path is that one, or a compressed copy of it. */
  isCopy(path: string, { cursor }: OpenFile): boolean {
    return withOpen(path, 'r', fingerprintOf) === fingerprintOf(cursor.fd)
  }

  /** Whether a file with a rotated name is a copy, whole or half made, of what has been read under another name. */
  repeatsAnother(path: string): boolean {
    if (!isRotated(path)) return false
    const stem = stemOf(path)
    const original = (this.open.get(idAt(stem) ?? '')?.cursor ?? this.resting.get(stem))?.head
    return withOpen(path, 'r', (fd) => {
      if (this.bookmarkOf(fd)) return false
      const head = headOf(fd)
      const startsAlike = !!original && (head.startsWith(original) || original.startsWith(head))
      return startsAlike || this.fingerprints.has(fingerprintOf(fd))
    })
  }

  /** Tells whether a log was closed as it was quiet, and neither that file nor a copy has been taken since. */
  endRest(path: string): boolean {
    return this.resting.delete(path)
  }

  moveToEnd(file: OpenFile): void {
    this.open.delete(file.id)
    this.open.set(file.id, file)
  }

  /** Starts a truncated file again, if no copy of it has taken over its cursor. */
  restart(file: OpenFile): void {
    this.show(file.cursor.parser.end())
    file.cursor = new Cursor(file.cursor.fd, file.cursor.onCut)
  }

  /** Shows what is new in each file, and closes those that are done with. Tells whether there was anything. */
  async read(live: ReadonlySet<OpenFile>): Promise<boolean> {
    let hasRead = false
    for (const file of this.open.values()) {
      const { cursor } = file
      if (isCompressed(cursor.fd)) {
        await this.readCompressed(file)
        hasRead = true
        continue
      }
      const { position } = cursor
      for (let records = cursor.next(); records; records = cursor.next()) this.show(records)
      // The last entry of an old file comes before the first of the new one.
      this.show(cursor.parser.release(live.has(file) ? this.options.waitMs : 0))
      hasRead ||= cursor.position > position
      if (cursor.position > position) file.grewAt = performance.now()
      else if (!live.has(file) && this.isQuiet(file)) this.close(file)
    }
    return hasRead
  }

  private bookmarkOf(fd: number): Bookmark | undefined {
    const known = this.closed.get(idOf(fd))
    // The number of a removed file is soon given to another.
    return known && markAt(fd, known.position).equals(known.mark) ? known : undefined
  }

  private takePlain(fd: number, path: string, isLive: boolean): OpenFile | undefined {
    const known = this.bookmarkOf(fd)
    if (!isLive && known?.position === fstatSync(fd).size) return undefined
    if (known && this.resting.get(known.path) === known) this.resting.delete(known.path)
    if (known || isLive) return this.add(this.newCursor(fd, path, known?.position), path)
    const cursor = this.cursorOfOriginal(fd, (cursor) => cursor.fits(fd))
    return this.add(cursor ?? this.newCursor(fd, path, this.positionInCopy(fd, path)), path)
  }

  private takeCompressed(fd: number, path: string): OpenFile | undefined {
    const fingerprint = fingerprintOf(fd)
    const isOpen = [...this.open.values()].some(({ cursor }) => fingerprintOf(cursor.fd) === fingerprint)
    if (isOpen || this.fingerprints.has(fingerprint)) return undefined
    const head = headOf(fd)
    const cursor = this.cursorOfOriginal(fd, (cursor) => head.startsWith(cursor.head))
    // The position counts decompressed bytes, so the cursor must not look for it in the file.
    return this.add(
      cursor ?? Object.assign(this.newCursor(fd, path), { position: this.positionInCopy(fd, path) }),
      path,
    )
  }

  private newCursor(fd: number, path: string, position = 0): Cursor {
    return new Cursor(fd, () => this.options.onCut(path), position)
  }

  /** If a new file is the copy that was made of an open one before truncating it, reading goes on there. */
  private cursorOfOriginal(fd: number, isCopyOf: (cursor: Cursor) => boolean): Cursor | undefined {
    const original = [...this.open.values()].find(({ cursor }) => cursor.wasTruncated() && isCopyOf(cursor))
    if (original === undefined) return undefined
    const { cursor } = original
    original.cursor = new Cursor(cursor.fd, cursor.onCut)
    cursor.fd = fd
    return cursor
  }

  /** If a new file is the rotated copy of a log that was closed, how much of it has been read. */
  private positionInCopy(fd: number, path: string): number {
    const original = isRotated(path) ? this.resting.get(stemOf(path)) : undefined
    if (original === undefined || !headOf(fd).startsWith(original.head)) return 0
    this.resting.delete(original.path)
    return original.position
  }

  private async readCompressed(file: OpenFile): Promise<void> {
    const { fd, parser, position } = file.cursor
    let skip = position
    try {
      for await (const chunk of unzipped(chunksOf(fd, false))) {
        if (chunk.length > skip) this.show(parser.push(chunk.subarray(skip)))
        skip = Math.max(skip - chunk.length, 0)
      }
    } catch (thrown) {
      this.options.warn(`lines of a rotated file are missing here: ${messageOf(thrown)}`)
    }
    this.close(file)
  }
}
