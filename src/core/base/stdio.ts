import { PIPE_BYTES, writeAll } from './descriptor.js'
import { atExit, isExiting } from './exit.js'
import { fs, hasNode, host, isMainThread, tty } from './runtime.js'
import { shared } from './shared.js'
import { environmentWantsColor } from './terminal.js'
import { consoleSink } from './without-node.js'

type Standard = NodeJS.WriteStream & { fd?: number; _handle?: { setBlocking?(on: boolean): void } }
type Fail = (error: Error) => void

const ignore = (): void => {}

let realCreator: unknown

/** A test may fake the file system below `fs`, descriptors and all. It then has to wrap this function, and leaves it no name. */
function isFileSystemFaked(): boolean {
  if (fs.createWriteStream === realCreator) return false
  if (fs.createWriteStream?.name === '') return true
  realCreator = fs.createWriteStream
  return false
}

/** stdout or stderr. It writes to the descriptor, as the stream would queue text in memory and lose it at exit. */
class Stdio {
  readonly batchSize = PIPE_BYTES
  fault: string | undefined = undefined
  private known: Standard | undefined = undefined
  /** The stream's `write`, as long as nobody has replaced it, or the whole stream, in order to see the output. */
  private ownWrite: unknown = undefined
  /** Text that had to join the stream's queue and has not left it yet. */
  private readonly queued = new Set<{ text: string; fail: Fail }>()

  constructor(
    readonly name: 'stdout' | 'stderr',
    private readonly fd: number,
  ) {}

  write(text: string, _mode?: unknown, _time?: number, fail: Fail = ignore): void {
    const stream = this.stream()
    if (stream.write !== this.ownWrite || isFileSystemFaked()) this.writeThrough(stream, text, fail)
    else if (stream.fd !== undefined && stream.writableLength > 0) this.joinQueue(stream, text, fail)
    else writeAll(this.fd, text)
  }

  wantsColor(): boolean {
    // A worker's stream does not know where its text ends up.
    const { isTTY, fd } = this.stream()
    return environmentWantsColor(isTTY ?? (fd === undefined && !isMainThread() && tty().isatty(this.fd)))
  }

  private stream(): Standard {
    const stream: Standard = this.fd === 1 ? host.stdout : host.stderr
    if (stream !== this.known) {
      this.known = stream
      // A worker's stream has no descriptor: it hands text to the main thread, which may be gone before it arrives.
      const isReal = stream.fd === this.fd || !isMainThread()
      // Bun puts its own method on the stream itself.
      const { write } = stream.write?.name === 'writeFast' ? stream : Object.getPrototypeOf(stream)
      this.ownWrite = isReal ? write : undefined
      // From here on `console.log` waits for the reader too, so the two keep their order.
      stream._handle?.setBlocking?.(true)
    }
    return stream
  }

  private writeThrough(stream: Standard, text: string, fail: Fail, done: () => void = ignore): void {
    stream.write(text, (error) => {
      // An `error` event is about to follow, and would end the process if nobody listened.
      if (error && stream.listenerCount('error') === 0) stream.once('error', ignore)
      done()
      if (error) fail(error)
    })
  }

  /** Others' earlier text is still queued. Ours waits behind it, and is written directly if the process exits first. */
  private joinQueue(stream: Standard, text: string, fail: Fail): void {
    const item = { text, fail }
    this.queued.add(item)
    atExit('write', this.rescue)
    if (isExiting()) this.rescue()
    else this.writeThrough(stream, text, fail, () => this.queued.delete(item))
  }

  private readonly rescue = (): void => {
    const items = [...this.queued]
    const text = items.map((item) => item.text).join('')
    this.queued.clear()
    try {
      // The queued text may have been cut in the middle of a line.
      if (text !== '' && this.known?.writableLength) writeAll(this.fd, `\n${text}`)
    } catch (error) {
      for (const item of items) item.fail(error as Error)
    }
  }
}

export const stdout = shared('stdout', () => (hasNode ? new Stdio('stdout', 1) : consoleSink))
export const stderr = shared('stderr', () => (hasNode ? new Stdio('stderr', 2) : consoleSink))
