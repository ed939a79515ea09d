import { PIPE_BYTES, writeAll } from '../base/descriptor.js'
import { atExit, isExiting } from '../base/exit.js'
import { fs, isMainThread, path } from '../base/runtime.js'
import { shared } from '../base/shared.js'
import { codeOf } from '../base/thrown.js'
import { claim, claimant, unclaim } from './claim.js'
import type { Sink, WriteMode } from './sink.js'

const LOOK_EVERY_MS = 1000
const BATCH_SIZE = 32 * 1024

/** A log file. It is only ever appended to, so a file that someone truncates gets no hole. */
export class LogFile implements Sink {
  readonly name: string
  batchSize = BATCH_SIZE
  fault: string | undefined = undefined
  /** The path of the file that claims it. */
  readonly lock: string
  /** The descriptors that `single` mode keeps open, by the flags they were opened with. */
  private descriptors: { a?: number; as?: number } = {}
  private holders = 0
  private claimed: 'made' | 'joined' | undefined = undefined
  private lookedAt = Number.NaN
  /** Whether the claim was made too late for an exit task to give it up. */
  private claimedLate = false
  private mayBeCut = false
  private cancelClose: (() => void) | undefined = undefined

  constructor(readonly path: string) {
    this.name = path
    this.lock = `${path}.lock`
  }

  write(text: string, mode: WriteMode, time: number): void {
    const single = mode.fileMode === 'single'
    if (!(Math.abs(time - this.lookedAt) < LOOK_EVERY_MS) || (single && this.claimed === undefined)) this.look(single)
    try {
      const whole = this.mayBeCut ? this.missingLineEnd() + text : text
      if (single) writeAll(this.descriptors[flagFor(mode)] ?? this.keepOpen(mode), whole)
      else this.append(whole, mode)
      this.mayBeCut = false
    } catch (error) {
      this.mayBeCut ||= (error as NodeJS.ErrnoException).syscall === 'write'
      throw error
    } finally {
      if (this.claimedLate) this.close()
    }
  }

  prepare(mode: WriteMode, empty: boolean): void {
    try {
      if (mode.fileMode === 'single' || empty) this.write('', mode, Number.NaN)
      if (empty) fs.writeFileSync(this.path, '')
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
      } catch {}
    }
    this.descriptors = {}
  }

  private readonly close = (): void => {
    this.reopen()
    // Threads share their process's claim, which a worker that merely joined it leaves to the others.
    if (this.claimed === 'made' || (this.claimed === 'joined' && isMainThread())) unclaim(this.lock)
    this.claimed = undefined
    this.lookedAt = Number.NaN
    this.cancelClose?.()
  }

  /** Is the file still at its path, and has another process claimed it? Throws if one has. */
  private look(single: boolean): void {
    this.lookedAt = Number.NaN
    const stats = fs.statSync(this.path, { bigint: true, throwIfNoEntry: false })
    for (const fd of Object.values(this.descriptors)) {
      const open = fs.fstatSync(fd, { bigint: true })
      if (open.ino === stats?.ino && open.dev === stats.dev) continue
      this.reopen()
      break
    }
    const isRegular = stats?.isFile() ?? true
    this.batchSize = isRegular ? BATCH_SIZE : PIPE_BYTES
    if (stats === undefined) this.makeFolder()

    const owner = single && isRegular ? claim(this.lock) : claimant(this.lock)
    if (typeof owner === 'number' && owner !== process.pid) {
      this.close()
      throw Object.assign(new Error(`process ${owner} has claimed it (${this.lock})`), { code: 'ELOCKED' })
    }
    if (single) {
      this.claimed = owner === 'made' ? owner : (this.claimed ?? 'joined')
      this.claimedLate = isExiting()
      this.cancelClose = atExit('release', this.close)
    }
    this.lookedAt = Date.now()
  }

  /** Opens, appends and closes, which in this form is one call into Node. */
  private append(text: string, mode: WriteMode): void {
    const options = { flag: flagFor(mode), encoding: 'utf8' } as const
    try {
      fs.writeFileSync(this.path, text, options)
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error
      this.makeFolder()
      fs.writeFileSync(this.path, text, options)
    }
  }

  private keepOpen(mode: WriteMode): number {
    const fd = fs.openSync(this.path, flagFor(mode))
    this.descriptors[flagFor(mode)] = fd
    return fd
  }

  private makeFolder(): void {
    fs.mkdirSync(path.dirname(this.path), { recursive: true })
  }

  /** A newline, if the file ends in the middle of a line. */
  private missingLineEnd(): string {
    const size = fs.statSync(this.path, { throwIfNoEntry: false })?.size ?? 0
    if (size === 0) return ''
    const last = Buffer.alloc(1)
    try {
      const fd = fs.openSync(this.path, 'r')
      fs.readSync(fd, last, 0, 1, size - 1)
      fs.closeSync(fd)
    } catch {}
    return last[0] === 10 ? '' : '\n'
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
