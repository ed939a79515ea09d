import { ifPossible } from '../base/if-possible.js'
import { shared } from '../base/shared.js'
import { consoleDestination } from './console.js'
import { writeAll } from './descriptor.js'
import { type FailLater, type Pipe, pipeOf, type StandardStream, surviveError } from './pipe.js'
import { builtin, hasNode, process } from './process.js'
import { originalWriteOf } from './quirks/bun.js'
import { PIPE_BYTES } from './quirks/macos.js'
import { isFileSystemFaked } from './quirks/mock-fs.js'
import { environmentWantsColor } from './terminal.js'

/** How many calls of a replaced `write` are under way. Only then can a log call be an echo. */
export const replacedWrites = shared('replaced writes', () => ({ running: 0 }))

export const isMainThread = (): boolean => builtin('node:worker_threads')?.isMainThread !== false

/**
 * stdout or stderr. It writes to the descriptor, because the stream would queue text in memory and lose it in a crash.
 * But if the program has replaced the stream's `write`, as test runners do, the text goes to that function.
 */
class Stdio {
  fault: string | undefined = undefined
  /** How many times it has written to the descriptor. */
  writes = 0
  readonly #fd: number
  #stream: StandardStream | undefined
  #pipe: Pipe | undefined
  #originalWrite: unknown
  /** A replacement that has turned out to log what it is given. Entries go around it. */
  #loggingWrite: unknown
  /** The replacement that is being given an entry now. */
  #runningWrite: unknown

  constructor(readonly name: 'stdout' | 'stderr') {
    this.#fd = name === 'stdout' ? 1 : 2
  }

  /** A replacement gets each entry at once, or its echo would come later and could not be recognised. */
  get batchSize(): number {
    return this.#replacedStream() ? 0 : PIPE_BYTES
  }

  write(text: string, _mode?: unknown, time?: number, failLater?: FailLater): void {
    const replaced = this.#replacedStream()
    if (this.isEcho() || (replaced && this.#writeThrough(replaced, text, failLater))) return
    this.writes++
    if (this.#pipe) this.#pipe.write(this.#fd, text, time, failLater)
    else writeAll(this.#fd, text)
  }

  flush(): Promise<void> | undefined {
    return this.#pipe?.flush()
  }

  /** Whether a log call comes from the replacement, while that is given an entry. It would only repeat the entry. */
  isEcho(): boolean {
    if (this.#runningWrite === undefined) return false
    this.#loggingWrite = this.#runningWrite
    return true
  }

  wantsColor(): boolean {
    // A worker's stream does not know where its text ends up.
    const { isTTY, fd } = process[this.name] as StandardStream
    return environmentWantsColor(isTTY ?? (fd === undefined && !isMainThread() && builtin('node:tty').isatty(this.#fd)))
  }

  /** The stream, if text has to go through it. */
  #replacedStream(): StandardStream | undefined {
    const stream: StandardStream | undefined = ifPossible(this.#fd === 1 ? currentStdout : currentStderr)
    if (!stream) return undefined
    if (stream !== this.#stream) this.#adopt(stream)
    const { write } = stream
    return write !== this.#loggingWrite && (write !== this.#originalWrite || isFileSystemFaked()) ? stream : undefined
  }

  #adopt(stream: StandardStream): void {
    this.#stream = stream
    this.#pipe = pipeOf(stream)
    // A worker's stream has no descriptor: it hands text to the main thread, which may be gone before it arrives.
    const isReal = stream.fd === this.#fd || !isMainThread()
    this.#originalWrite = isReal ? originalWriteOf(stream) : undefined
  }

  /** Tells whether the replacement has dealt with the text. One that only tries to log it again has not. */
  #writeThrough(stream: StandardStream, text: string, failLater: FailLater | undefined): boolean {
    const { write, _write: realWrite } = stream
    const isWritable = typeof realWrite === 'function'
    let isPassedOn = false
    const notePassingOn: typeof realWrite = (...args) => {
      isPassedOn = true
      realWrite.apply(stream, args)
    }
    this.#runningWrite = write
    replacedWrites.running++
    try {
      if (isWritable) Reflect.set(stream, '_write', notePassingOn)
      stream.write(text, (error) => {
        if (!error) return
        surviveError(stream)
        failLater?.(error)
      })
    } finally {
      if (isWritable) Reflect.set(stream, '_write', realWrite)
      replacedWrites.running--
      this.#runningWrite = undefined
    }
    return isPassedOn || write !== this.#loggingWrite
  }
}

const currentStdout = (): StandardStream => process.stdout
const currentStderr = (): StandardStream => process.stderr

export const stdout = shared('stdout', () => (hasNode ? new Stdio('stdout') : consoleDestination))
export const stderr = shared('stderr', () => (hasNode ? new Stdio('stderr') : consoleDestination))

/** A number that grows when anything is written to the terminal, or `undefined` if stderr is no terminal. */
export function shownOnTerminal(): number | undefined {
  const shownBy = (stdio: Stdio): number => {
    const { isTTY, bytesWritten } = process[stdio.name]
    return isTTY ? stdio.writes + (bytesWritten ?? 0) : 0
  }
  return ifPossible(() => (process.stderr.isTTY ? shownBy(stdout as Stdio) + shownBy(stderr as Stdio) : undefined))
}
