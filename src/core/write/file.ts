import { ifPossible } from '../base/if-possible.js'
import { shared } from '../base/shared.js'
import { codeOf } from '../base/thrown.js'
import { now } from '../hosts/clock.js'
import { writeAll } from '../hosts/descriptor.js'
import { atExit, isExiting } from '../hosts/exit.js'
import { fs, process } from '../hosts/process.js'
import { flushDriveCache, PIPE_BYTES } from '../hosts/quirks/macos.js'
import { isMainThread } from '../hosts/stdio.js'
import { type ClaimResult, claim, claimant, isAbsent, unclaim } from './claim.js'
import type { Destination, WriteMode } from './destination.js'
import { endsMidLine, makeFolderOf, realFile, statsOf, syncFoldersOf, withOpen } from './disk.js'

const CHECK_EVERY_MS = 1000
const BATCH_SIZE = 32 * 1024

/**
 * A log file. In `multi` mode, each write opens and closes it. In `single` mode, it stays open and is claimed with a
 * lock file. It is only ever appended to, so a file that someone truncates gets no hole.
 */
export class LogFile implements Destination {
  readonly name: string
  batchSize = BATCH_SIZE
  isRegularFile = true
  fault: string | undefined = undefined
  /** True of what is not a regular file: a FIFO's reader would take a close for the end. */
  staysOpen = false
  /** Set where other threads may rotate it and soon remove it, so that a second is too long to miss a move. */
  isRotated = false
  #lock: string
  /** In `single` mode: whether this file's lock was `made` here, is `impossible`, or is another thread's, as our pid. */
  #claim: ClaimResult | undefined
  /** Whether the claim was made too late for an exit task to give it up. */
  #isClaimedLate = false
  /** The descriptors that are kept open, by their flags: `as` is append with `O_SYNC`. */
  #descriptors: { a?: number; as?: number } = {}
  #holders = 0
  #writtenAt = Number.NaN
  #checkedAt = Number.NaN
  #syncedInode: number | undefined
  /** How the file ends. An earlier run may have left half a line. */
  #ending: 'unknown' | 'cut' | 'whole' = 'unknown'
  #cancelCloseAtExit: (() => void) | undefined

  constructor(readonly path: string) {
    this.name = path
    this.#lock = `${path}.lock`
  }

  write(text: string, mode: WriteMode, time: number): void {
    const isSingle = mode.fileMode === 'single'
    if (this.#needsCheck(isSingle, this.isRotated ? now() : time)) this.#check(isSingle)
    try {
      const whole = this.#ending === 'whole' ? text : this.#missingLineEnd(text) + text
      this.#append(whole, mode, isSingle || this.staysOpen)
      if (text !== '') this.#ending = 'whole'
    } catch (error) {
      if ((error as NodeJS.ErrnoException).syscall === 'write') this.#ending = 'cut'
      else if (this.#ending === 'whole') this.#ending = 'unknown'
      throw error
    } finally {
      if (this.#isClaimedLate) this.#close()
    }
  }

  prepare(mode: WriteMode, truncates: boolean): void {
    try {
      if (mode.fileMode === 'single' || truncates) this.write('', mode, now())
      if (!truncates || this.staysOpen) return
      // Another's claim that cannot be read may be a live one, so this throws and the file keeps its lines.
      if (this.#claim !== 'made' && !isAbsent(this.#lock)) fs.readFileSync(this.#lock)
      fs.writeFileSync(this.path, '')
    } finally {
      this.#checkedAt = Number.NaN
    }
  }

  wantsColor(): boolean {
    return false
  }

  hold(): void {
    this.#holders++
  }

  release(): void {
    if (--this.#holders === 0) this.#close()
  }

  /** Makes the next write open the path again. The claim stays. */
  reopen(): void {
    // If a close fails the descriptor is freed all the same, and each write has had its own answer.
    for (const fd of Object.values(this.#descriptors)) ifPossible(() => fs.closeSync(fd))
    this.#descriptors = {}
  }

  readonly #close = (): void => {
    this.reopen()
    // Threads share their process's claim, which a worker that merely joined it leaves to the others.
    if (this.#claim === 'made' || (this.#claim === process.pid && isMainThread())) unclaim(this.#lock)
    this.#claim = undefined
    this.#checkedAt = Number.NaN
    this.#cancelCloseAtExit?.()
  }

  #needsCheck(isSingle: boolean, time: number): boolean {
    const isNewMillisecond = time !== this.#writtenAt
    this.#writtenAt = time
    if (!(Math.abs(time - this.#checkedAt) < CHECK_EVERY_MS)) return true
    return isSingle && (this.#claim === undefined || (this.isRotated && isNewMillisecond && !this.#followPath()))
  }

  /** Is the file still at its path, and has another process claimed it? Throws if one has. */
  #check(isSingle: boolean): void {
    this.#checkedAt = Number.NaN
    const real = realFile(this.path)
    if (this.#lock !== `${real}.lock`) this.#close()
    this.#lock = `${real}.lock`
    const stats = this.#followPath()
    const isRegular = stats?.isFile() ?? true
    this.staysOpen = !isRegular && !stats?.isDirectory()
    this.isRegularFile = isRegular
    this.batchSize = isRegular ? BATCH_SIZE : PIPE_BYTES
    // The lock needs the folder. If that cannot be made, the write will say why.
    if (stats === undefined) ifPossible(() => makeFolderOf(real))

    const owner = isSingle && isRegular ? claim(this.#lock) : claimant(this.#lock)
    if (typeof owner === 'number' && owner !== process.pid) {
      this.#close()
      throw Object.assign(new Error(`process ${owner} has claimed it (${this.#lock})`), { code: 'ELOCKED' })
    }
    if (isSingle) {
      if (this.#claim !== 'made') this.#claim = owner ?? 'impossible'
      this.#isClaimedLate = isExiting()
      this.#cancelCloseAtExit = atExit('release', this.#close)
    }
    this.#checkedAt = now()
  }

  /** Lets go of a file that is no longer at the path, and tells what is there now. */
  #followPath() {
    const stats = statsOf(this.path)
    const open = Object.values(this.#descriptors).map((fd) => ifPossible(() => fs.fstatSync(fd, { bigint: true })))
    if (open.some((file) => !stats || file?.ino !== stats.ino || file.dev !== stats.dev)) this.reopen()
    return stats
  }

  #append(text: string, mode: WriteMode, keepsOpen: boolean, mayRetry = true): void {
    const flag = mode.sync === 'disk' ? 'as' : 'a'
    try {
      if (keepsOpen) this.#writeTo(this.#descriptors[flag] ?? this.#keepOpen(flag), text, mode)
      else if (flag === 'as') withOpen(this.path, flag, (fd) => this.#writeTo(fd, text, mode))
      // In this form, to open, append and close is one call into Node.
      else fs.writeFileSync(this.path, text, { flag, encoding: 'utf8' })
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' || !mayRetry) throw error
      makeFolderOf(realFile(this.path))
      this.#append(text, mode, keepsOpen, false)
    }
  }

  #keepOpen(flag: 'a' | 'as'): number {
    const fd = fs.openSync(this.path, flag)
    this.#descriptors[flag] = fd
    this.#cancelCloseAtExit = atExit('release', this.#close)
    return fd
  }

  #writeTo(fd: number, text: string, mode: WriteMode): void {
    const waitsForDisk = mode.sync === 'disk' && !this.staysOpen && text !== ''
    if (waitsForDisk) {
      const { size, ino } = fs.fstatSync(fd)
      // A new file may have the inode of a removed one.
      if (size === 0 || ino !== this.#syncedInode) syncFoldersOf(realFile(this.path))
      this.#syncedInode = ino
    }
    // Node's own loop is faster, but cannot wait for the reader of a FIFO. Given a descriptor, it only appends.
    if (this.staysOpen) writeAll(fd, text)
    else fs.writeFileSync(fd, text)
    if (waitsForDisk) flushDriveCache(fd)
  }

  /** It may wait for another process to finish its line, but not once writes fail, or each call would wait. */
  #endsMidLine(): boolean {
    return endsMidLine(this.path, this.fault === undefined) ?? this.#ending === 'cut'
  }

  /** The line end that the text has, if the file lacks one. */
  #missingLineEnd(text: string): string {
    if (!text.endsWith('\n') || this.staysOpen || !this.#endsMidLine()) return ''
    return text.endsWith('\r\n') ? '\r\n' : '\n'
  }
}

// Held weakly, so that a program may log to ever new files. One that is open or has a batch is held by its exit task.
const files = shared('files', () => new Map<string, WeakRef<LogFile>>())
let collected: FinalizationRegistry<string> | undefined

/** The one `LogFile` for an absolute path. */
export function logFile(absolutePath: string): LogFile {
  let file = files.get(absolutePath)?.deref()
  if (file === undefined) {
    file = new LogFile(absolutePath)
    files.set(absolutePath, new WeakRef(file))
    collected ??= new FinalizationRegistry((path) => files.get(path)?.deref() ?? files.delete(path))
    collected.register(file, absolutePath)
  }
  return file
}
