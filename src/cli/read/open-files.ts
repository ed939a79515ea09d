import { closeSync, createReadStream, fstatSync, openSync } from 'node:fs'
import { messageOf } from '../../core/internal.js'
import type { LogRecord } from '../parse/record.js'
import { Cursor, markAt } from './cursor.js'
import { fingerprintOf, headOf, idOf, isCompressed } from './file-identity.js'
import type { ReadOptions } from './input.js'
import { unzipped } from './stream.js'

/** A file that was moved away is read until it has been silent for this long: its writer may not have noticed yet. */
const LINGER_MS = 30_000

/** A file that is being followed. */
export interface OpenFile {
  readonly id: string
  cursor: Cursor
  grewAt: number
}

/** The files that are being followed, and those that have been. It sees to it that none is read twice. */
export class OpenFiles {
  /** In the order in which they are read. */
  private readonly open = new Map<string, OpenFile>()
  private readonly closed = new Map<string, { position: number; mark: Buffer }>()
  private readonly fingerprints = new Set<string>()

  constructor(
    private readonly show: (records: LogRecord[]) => void,
    private readonly options: ReadOptions,
  ) {}

  add(cursor: Cursor): OpenFile {
    const file = { id: idOf(cursor.fd), cursor, grewAt: performance.now() }
    this.open.set(file.id, file)
    return file
  }

  /** Notes that what a file holds now is not to be read. */
  skip(path: string): void {
    const fd = openSync(path, 'r')
    this.close(fd, fstatSync(fd).size)
  }

  /** Closes a file that has been read, and notes how far. */
  setAside(cursor: Cursor): void {
    this.close(cursor.fd, cursor.position)
  }

  isOpen(id: string | undefined): boolean {
    return id !== undefined && this.open.has(id)
  }

  /** Opens a file where it was left. `undefined` if all of it has been read, unless it is `live`. */
  take(path: string, isLive: boolean): OpenFile | undefined {
    const fd = openSync(path, 'r')
    const onCut = (): void => this.options.onCut(path)
    let file: OpenFile | undefined
    try {
      file =
        this.open.get(idOf(fd)) ??
        (isCompressed(fd) ? this.takeCompressed(fd, onCut) : this.takePlain(fd, onCut, isLive))
      return file
    } finally {
      if (file?.cursor.fd !== fd) closeSync(fd)
    }
  }

  /** Whether the file at a path is that one, or a compressed copy of it. */
  isCopy(path: string, { cursor }: OpenFile): boolean {
    const fd = openSync(path, 'r')
    try {
      return fingerprintOf(fd) === fingerprintOf(cursor.fd)
    } finally {
      closeSync(fd)
    }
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

  /** Shows what is new in each file, and closes those that are done with. */
  async read(live: ReadonlySet<OpenFile>): Promise<void> {
    for (const file of this.open.values()) {
      const { cursor } = file
      if (isCompressed(cursor.fd)) {
        await this.readCompressed(file)
        continue
      }
      const { position } = cursor
      for (let records = cursor.next(); records; records = cursor.next()) this.show(records)
      // The last entry of an old file comes before the first of the new one.
      this.show(cursor.parser.release(live.has(file) ? this.options.waitMs : 0))
      if (cursor.position > position || live.has(file)) file.grewAt = performance.now()
      else if (performance.now() - file.grewAt > LINGER_MS) this.drop(file, cursor.position)
    }
  }

  private takePlain(fd: number, onCut: () => void, isLive: boolean): OpenFile | undefined {
    const known = this.closed.get(idOf(fd))
    // The number of a removed file is soon given to another.
    const position = known && markAt(fd, known.position).equals(known.mark) ? known.position : undefined
    if (!isLive && position === fstatSync(fd).size) return undefined
    if (position !== undefined || isLive) return this.add(new Cursor(fd, onCut, position))
    return this.add(this.cursorForNewFile(fd, onCut, (cursor) => cursor.fits(fd)))
  }

  private takeCompressed(fd: number, onCut: () => void): OpenFile | undefined {
    const fingerprint = fingerprintOf(fd)
    const isOpen = [...this.open.values()].some(({ cursor }) => fingerprintOf(cursor.fd) === fingerprint)
    if (isOpen || this.fingerprints.has(fingerprint)) return undefined
    const head = headOf(fd)
    return this.add(this.cursorForNewFile(fd, onCut, (cursor) => head.startsWith(cursor.head)))
  }

  /** A cursor for a new file. If it is the copy that was made of a file before truncating it, reading goes on there. */
  private cursorForNewFile(fd: number, onCut: () => void, isCopyOf: (cursor: Cursor) => boolean): Cursor {
    const original = [...this.open.values()].find(({ cursor }) => cursor.wasTruncated() && isCopyOf(cursor))
    if (original === undefined) return new Cursor(fd, onCut)
    const { cursor } = original
    original.cursor = new Cursor(cursor.fd, cursor.onCut)
    cursor.fd = fd
    return cursor
  }

  private async readCompressed(file: OpenFile): Promise<void> {
    const { fd, parser, position } = file.cursor
    let skip = position
    try {
      const stream = createReadStream('', { fd, start: 0, autoClose: false, highWaterMark: 16 * 1024 })
      for await (const chunk of unzipped(stream)) {
        if (chunk.length > skip) this.show(parser.push(chunk.subarray(skip)))
        skip = Math.max(skip - chunk.length, 0)
      }
    } catch (thrown) {
      this.options.warn(`lines of a rotated file are missing here: ${messageOf(thrown)}`)
    }
    this.drop(file, 0)
  }

  private drop({ id, cursor }: OpenFile, position: number): void {
    this.show(cursor.parser.end())
    this.open.delete(id)
    this.close(cursor.fd, position)
  }

  private close(fd: number, position: number): void {
    try {
      this.closed.set(idOf(fd), { position, mark: markAt(fd, position) })
      this.fingerprints.add(fingerprintOf(fd))
    } finally {
      closeSync(fd)
    }
  }
}
