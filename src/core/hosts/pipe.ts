// Node makes a pipe non-blocking whenever it opens a stream on it, in this process or in a child that has inherited it.
// When the pipe is full, `console.log` then queues the rest of its text in memory, and may leave half a line in the pipe.

import { ifPossible } from '../base/if-possible.js'
import { writeAll } from './descriptor.js'
import { atExit, isExiting } from './exit.js'
import { fs, process } from './process.js'
import { hasHiddenQueue, originalWriteOf } from './quirks/bun.js'

export type StandardStream = NodeJS.WriteStream & {
  fd?: number
  _handle?: { setBlocking?(on: boolean): void; writeQueueSize: number }
}

export type FailLater = (error: Error) => void

/** An entry that has joined a stream's queue. */
interface WaitingEntry {
  readonly text: string
  readonly bytes: number
  readonly failLater: FailLater | undefined
  next: WaitingEntry | undefined
  /** Called when it has been written, or has failed. */
  onDone?: () => void
  done?: Promise<void>
}

const MAX_WAITING_BYTES = 64 * 1024 * 1024
/** About what a waiting entry takes in memory, beside its text. */
const BYTES_PER_ENTRY = 256
const TOO_MUCH = '64 MiB of entries wait for its reader'

/** Stands in front of the descriptor of stdout or stderr. While the program has text queued, entries wait behind it. */
export class Pipe {
  /** This process's streams that write to it: both of them, under `2>&1`. */
  readonly #streams: StandardStream[]
  /** The two ends of the list of entries that wait. */
  #first: WaitingEntry | undefined
  #last: WaitingEntry | undefined
  #waitingBytes = 0
  #isFull = false
  #blockedAt: number | undefined
  #hasEndedLine = false

  constructor(streams: StandardStream[]) {
    this.#streams = streams
  }

  write(fd: number, text: string, time: number | undefined, failLater: FailLater | undefined): void {
    const stream = this.#streams.find(hasQueue)
    if (!stream) writeAll(fd, text)
    else if (isExiting()) writeAll(fd, this.#writeWaiting() + text)
    else this.#wait(stream, text, failLater)
    // Once the pipe blocks, `console.log` waits for the reader too, and queues no more. Once a millisecond is enough.
    if (time !== this.#blockedAt) this.#streams[0]?._handle?.setBlocking?.(true)
    this.#blockedAt = time
  }

  /** If entries wait, a promise that resolves when the last of them has left the queue. */
  flush(): Promise<void> | undefined {
    const last = this.#last
    if (last === undefined) return undefined
    last.done ??= new Promise((resolve) => {
      last.onDone = resolve
    })
    return last.done
  }

  #wait(stream: StandardStream, text: string, failLater: FailLater | undefined): void {
    // One more write would make the stream throw its queue away.
    if (stream.writableEnded) throw new Error('it has ended')
    const wasFull = this.#isFull
    this.#isFull = this.#waitingBytes > MAX_WAITING_BYTES
    // A failed write goes to stderr. If this is stderr, only a word about it can.
    if (this.#isFull && !wasFull && this.#streams.includes(process.stderr))
      this.#join(stream, `lslog: cannot write to stderr: ${TOO_MUCH}; more are dropped\n`)
    if (this.#isFull) throw new Error(TOO_MUCH)
    this.#join(stream, text, failLater)
  }

  #join(stream: StandardStream, text: string, failLater?: FailLater): void {
    // The test also joins the many pieces of the line into one, which takes one or two bytes for each character.
    const bytes = text.length * (/[^\0-\xff]/.test(text) ? 2 : 1) + BYTES_PER_ENTRY
    const entry = { text, bytes, failLater, next: undefined }
    if (this.#last) this.#last.next = entry
    else this.#first = entry
    this.#last = entry
    this.#waitingBytes += bytes
    // The next entries must join the same queue, even if the other stream gets one too.
    if (stream !== this.#streams[0]) this.#streams.reverse()
    atExit('write', this.#atExit)
    Reflect.apply(originalWriteOf(stream), stream, [text, this.#leave])
  }

  /** A stream calls back in the order of the writes, so it is the first entry that has left. */
  readonly #leave = (error?: Error | null): void => {
    const entry = this.#first
    if (entry === undefined) return
    this.#first = entry.next
    if (entry === this.#last) this.#last = undefined
    this.#waitingBytes -= entry.bytes
    if (error) {
      surviveError(this.#streams[0] as StandardStream)
      entry.failLater?.(error)
    }
    entry.onDone?.()
  }

  readonly #atExit = (): void => {
    if (this.#first) this.#writeWaiting()
  }

  /** At exit a stream's queue is lost, so the entries in it are written now. Gives the line end that is still missing. */
  #writeWaiting(): string {
    const [stream] = this.#streams as [StandardStream]
    let lineEnd =
      !this.#hasEndedLine && this.#streams.some((each) => each._handle?.writeQueueSize || hasHiddenQueue(each))
        ? '\n'
        : ''
    this.#hasEndedLine = true
    // Without a queue they have all been written, and only their callbacks have yet to run.
    let entry = hasQueue(stream) ? this.#first : undefined
    this.#first = this.#last = undefined
    for (; entry; entry = entry.next) {
      try {
        writeAll(stream.fd as number, lineEnd + entry.text)
      } catch (thrown) {
        entry.failLater?.(thrown as Error)
      }
      lineEnd = ''
    }
    return lineEnd
  }
}

const hasQueue = (stream: StandardStream): boolean => stream.writableLength > 0 || hasHiddenQueue(stream)

let sharedPipe: Pipe | undefined

/** The descriptors are asked first, since Node takes a while to make a stream. A program may have replaced either stream. */
const sharesOnePipe = (): boolean =>
  fs.fstatSync(1).ino === fs.fstatSync(2).ino && process.stdout.fd === 1 && process.stderr.fd === 2

/** A terminal has no queue, and that of a worker's stream, which has no descriptor, is not in the pipe. */
export function pipeOf(stream: StandardStream): Pipe | undefined {
  if (stream.fd === undefined || stream.isTTY) return undefined
  if (!ifPossible(sharesOnePipe)) return new Pipe([stream])
  sharedPipe ??= new Pipe([process.stdout, process.stderr])
  return sharedPipe
}

/** After a write has failed, an `error` event is about to follow, and would end the process if nobody listened. */
export function surviveError(stream: StandardStream): void {
  if (stream.listenerCount('error') === 0) stream.once('error', () => {})
}
