import { PIPE_BYTES, writeAll } from '../base/descriptor.js'
import { atExit, isExiting } from '../base/exit.js'
import { fs, host, isMainThread } from '../base/runtime.js'
import { shared } from '../base/shared.js'
import { codeOf } from '../base/thrown.js'
import { claim, claimant, type Outcome, unclaim } from './claim.js'
import { endsMidLine, makeFolderOf, realFile, syncFoldersOf, withOpen } from './disk.js'
import type { Sink, WriteMode } from './sink.js'

const LOOK_EVERY_MS = 1000
const BATCH_SIZE = 32 * 1024

/** A log file. It is only ever appended to, so a file that someone truncates gets no hole. */
export class LogFile implements Sink {
  readonly name: string
  batchSize = BATCH_SIZE
  fault: string | undefined = undefined
  /** True of what is not a regular file: a FIFO's reader would take a close for the end. */
  staysOpen = false
  /** Set where other threads may rotate it and soon remove it, so that a second is too long to miss a move. */
  isRotated = false
  /** The path of the file that claims it. */
  lock: string
  /** The descriptors that are kept open, by the flags they were opened with. */
  private descriptors: { a?: number; as?: number } = {}
  private holders = 0
  private claimed: Outcome | undefined = undefined
  private wroteAt = Number.NaN
  private syncedInode: number | undefined = undefined
  private lookedAt = Number.NaN
  /** Whether the claim was made too late for an exit task to give it up. */
  private claimedLate = false
  /** How the file ends. An earlier run may have left half a line. */
  private ending: 'unknown' | 'cut' | 'whole' = 'unknown'
  private cancelClose: (() => void) | undefined = undefined

  constructor(readonly path: string) {
    this.name = path
    this.lock = `${path}.lock`
  }

  write(text: string, mode: WriteMode, time: number): void {
    const single = mode.fileMode === 'single'
    const now = this.isRotated ? Date.now() : time
    if (!(Math.abs(now - this.lookedAt) < LOOK_EVERY_MS) || (single && this.claimed === undefined)) this.look(single)
    else if (this.isRotated && single && now !== this.wroteAt && !this.followPath()) this.look(single)
    this.wroteAt = now
    try {
      const whole = this.ending === 'whole' ? text : this.missingLineEnd(text) + text
      if (single || this.staysOpen)
        this.writeTo(
          (mode.sync === 'disk' ? this.descriptors.as : this.descriptors.a) ?? this.keepOpen(mode),
          whole,
          mode,
        )
      else this.append(whole, mode)
      if (text !== '') this.ending = 'whole'
    } catch (error) {
      if ((error as NodeJS.ErrnoException).syscall === 'write') this.ending = 'cut'
      else if (this.ending === 'whole') this.ending = 'unknown'
      throw error
    } finally {
      if (this.claimedLate) this.close()
    }
  }

  prepare(mode: WriteMode, empty: boolean): void {
    try {
      if (mode.fileMode === 'single' || empty) this.write('', mode, Date.now())
      if (!empty || this.staysOpen) return
      // A claim that cannot be read may be a live one, so this is there to throw.
      if (fs.existsSync(this.lock)) fs.readFileSync(this.lock)
      fs.writeFileSync(this.path, '')
    } finally {
      this.lookedAt = Number.NaN
    }
  }

  wantsColor(): boolean {
    return false
  }

  hold(): void {
    this.holders++
  }

  release(): void {
    if (--this.holders === 0) this.close()
  }

  /** Forgets what was open at the path, keeping the claim. */
  reopen(): void {
    for (const fd of Object.values(this.descriptors)) {
      try {
        fs.closeSync(fd)
      } catch {
        // The descriptor is freed all the same, and each write has had its own answer.
      }
    }
    this.descriptors = {}
  }

  private readonly close = (): void => {
    this.reopen()
    // Threads share their process's claim, which a worker that merely joined it leaves to the others.
    if (this.claimed === 'made' || (this.claimed === process.pid && isMainThread())) unclaim(this.lock)
    this.claimed = undefined
    this.lookedAt = Number.NaN
    this.cancelClose?.()
  }

  /** Lets go of a file that is no longer at the path, and tells what is there now. */
  private followPath() {
    const stats = fs.statSync(this.path, { bigint: true, throwIfNoEntry: false })
    const open = Object.values(this.descriptors).map((fd) => fs.fstatSync(fd, { bigint: true }))
    if (open.some(({ ino, dev }) => ino !== stats?.ino || dev !== stats.dev)) this.reopen()
    return stats
  }

  /** Is the file still at its path, and has another process claimed it? Throws if one has. */
  private look(single: boolean): void {
    this.lookedAt = Number.NaN
    const real = realFile(this.path)
    if (this.lock !== `${real}.lock`) this.close()
    this.lock = `${real}.lock`
    const stats = this.followPath()
    const isRegular = stats?.isFile() ?? true
    this.staysOpen = !isRegular && !stats?.isDirectory()
    this.batchSize = isRegular ? BATCH_SIZE : PIPE_BYTES
    if (stats === undefined) makeFolderOf(real)

    const owner = single && isRegular ? claim(this.lock) : claimant(this.lock)
    if (typeof owner === 'number' && owner !== process.pid) {
      this.close()
      throw Object.assign(new Error(`process ${owner} has claimed it (${this.lock})`), { code: 'ELOCKED' })
    }
    if (single) {
      if (this.claimed !== 'made') this.claimed = owner ?? 'impossible'
      this.claimedLate = isExiting()
      this.cancelClose = atExit('release', this.close)
    }
    this.lookedAt = Date.now()
  }

  private append(text: string, mode: WriteMode, mayRetry = true): void {
    try {
      if (mode.sync === 'disk') withOpen(this.path, 'as', (fd) => this.writeTo(fd, text, mode))
      // In this form, to open, append and close is one call into Node.
      else fs.writeFileSync(this.path, text, { flag: 'a', encoding: 'utf8' })
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' || !mayRetry) throw error
      makeFolderOf(realFile(this.path))
      this.append(text, mode, false)
    }
  }

  private writeTo(fd: number, text: string, mode: WriteMode): void {
    const toDisk = mode.sync === 'disk' && !this.staysOpen && text !== ''
    const stats = toDisk && fs.fstatSync(fd)
    // A new file may have the inode of a removed one.
    if (stats && (stats.size === 0 || stats.ino !== this.syncedInode)) syncFoldersOf(realFile(this.path))
    if (stats) this.syncedInode = stats.ino
    writeAll(fd, text)
    // There O_SYNC stops at the drive's cache, and Node's fsync does not.
    if (toDisk && host.platform === 'darwin') fs.fsyncSync(fd)
  }

  private keepOpen(mode: WriteMode): number {
    const fd = fs.openSync(this.path, flagFor(mode))
    this.descriptors[flagFor(mode)] = fd
    this.cancelClose = atExit('release', this.close)
    return fd
  }

  /** The line end that the text has, if the file lacks one. */
  private missingLineEnd(text: string): string {
    if (!text.endsWith('\n') || this.staysOpen || !(endsMidLine(this.path) ?? this.ending === 'cut')) return ''
    return text.endsWith('\r\n') ? '\r\n' : '\n'
  }
}

/** `as` is append with `O_SYNC`. */
const flagFor = (mode: WriteMode): 'a' | 'as' => (mode.sync === 'disk' ? 'as' : 'a')

// Held weakly, so that a program may log to ever new files. One that is open or has a batch is held by its exit task.
const files = shared('files', () => new Map<string, WeakRef<LogFile>>())
const forgotten = new FinalizationRegistry<string>((file) => files.get(file)?.deref() ?? files.delete(file))

/** The one `LogFile` for an absolute path. */
export function logFile(absolutePath: string): LogFile {
  let file = files.get(absolutePath)?.deref()
  if (file === undefined) {
    file = new LogFile(absolutePath)
    files.set(absolutePath, new WeakRef(file))
    forgotten.register(file, absolutePath)
  }
  return file
}
