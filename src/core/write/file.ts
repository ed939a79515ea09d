import { fs, isMainThread, path } from '../builtins.js'
import { shared } from '../shared.js'
import { claim, claimant, unclaim } from './claim.js'
import { writeAll } from './descriptor.js'
import { atExit, isExiting } from './exit.js'
import { codeOf, PIPE_BYTES, type Sink, type WriteMode } from './sink.js'

const LOOK_EVERY_MS = 1000
const BATCH_SIZE = 32 * 1024

/** A log file. It is only ever appended to, so a file that someone truncates gets no hole. */
export class LogFile implements Sink {
  readonly name: string
  batchSize = BATCH_SIZE
  fault: string | undefined = undefined
  private readonly lock: string
  /** The descriptors that `single` mode keeps open, by the flags they were opened with. */
  private readonly descriptors = new Map<string, number>()
  private holders = 0
  private claimed: 'made' | 'joined' | undefined = undefined
  private lookedAt = Number.NaN
  private endsInsideEntry = false
  private cancelClose: (() => void) | undefined = undefined

  constructor(readonly path: string) {
    this.name = path
    this.lock = `${path}.lock`
  }

  write(text: string, mode: WriteMode): void {
    this.look(mode)
    const flags = flagsFor(mode)
    if (mode.fileMode === 'single' && !isExiting()) {
      this.append(this.descriptors.get(flags) ?? this.keepOpen(flags), text)
      return
    }
    const fd = this.open(flags)
    try {
      this.append(fd, text)
    } finally {
      fs.closeSync(fd)
      if (isExiting()) this.close()
    }
  }

  prepare(mode: WriteMode, empty: boolean): void {
    this.lookedAt = Number.NaN
    if (mode.fileMode === 'multi' && !empty) return
    this.look(mode)
    if (empty) fs.closeSync(this.open('w'))
    this.write('', mode)
    this.lookedAt = Number.NaN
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
    for (const fd of this.descriptors.values()) {
      try {
        fs.closeSync(fd)
      } catch {}
    }
    this.descriptors.clear()
  }

  private readonly close = (): void => {
    this.reopen()
    // Threads share their process's claim, which a worker that merely joined it leaves to the others.
    if (this.claimed === 'made' || (this.claimed === 'joined' && isMainThread())) unclaim(this.lock)
    this.claimed = undefined
    this.lookedAt = Number.NaN
    this.cancelClose?.()
  }

  /** Once a second: is the file still at its path, and has another process claimed it? Throws if one has. */
  private look(mode: WriteMode): void {
    const now = Date.now()
    const single = mode.fileMode === 'single'
    if (Math.abs(now - this.lookedAt) < LOOK_EVERY_MS && !(single && this.claimed === undefined)) return
    this.lookedAt = Number.NaN

    const stats = fs.statSync(this.path, { bigint: true, throwIfNoEntry: false })
    for (const fd of this.descriptors.values()) {
      const open = fs.fstatSync(fd, { bigint: true })
      if (open.ino !== stats?.ino || open.dev !== stats.dev) this.reopen()
    }
    const isRegular = stats?.isFile() ?? true
    this.batchSize = isRegular ? BATCH_SIZE : PIPE_BYTES
    if (single && stats === undefined) makeFolderOf(this.path)

    const owner = single && isRegular ? claim(this.lock) : claimant(this.lock)
    if (typeof owner === 'number' && owner !== process.pid) {
      this.close()
      throw Object.assign(new Error(`process ${owner} has claimed it (${this.lock})`), { code: 'ELOCKED' })
    }
    if (single) {
      this.claimed = owner === 'made' ? owner : (this.claimed ?? 'joined')
      this.cancelClose = atExit('release', this.close)
    }
    this.lookedAt = now
  }

  private append(fd: number, text: string): void {
    const mend = this.endsInsideEntry && fs.fstatSync(fd).size > 0
    writeAll(fd, mend ? `\n${text}` : text, this.noteCut)
    this.endsInsideEntry = false
  }

  private readonly noteCut = (): void => {
    this.endsInsideEntry = true
  }

  private keepOpen(flags: string): number {
    const fd = this.open(flags)
    this.descriptors.set(flags, fd)
    return fd
  }

  private open(flags: string): number {
    try {
      return fs.openSync(this.path, flags)
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error
      makeFolderOf(this.path)
      return fs.openSync(this.path, flags)
    }
  }
}

/** `as` is append with `O_SYNC`. */
const flagsFor = (mode: WriteMode): string => (mode.sync === 'disk' ? 'as' : 'a')

function makeFolderOf(file: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true })
}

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
