import { ifPossible } from '../base/if-possible.js'
import { shared } from '../base/shared.js'
import type { Report } from '../call/metadata.js'
import { ERROR } from '../filter/levels.js'
import { now } from '../hosts/clock.js'
import { atExit, isExiting } from '../hosts/exit.js'
import { NodeBuffer } from '../hosts/process.js'
import { PIPE_BYTES } from '../hosts/quirks/macos.js'
import type { Destination, WriteMode } from './destination.js'
import { asError, fallBackToStderr, isInOnError } from './failure.js'

/** Someone who has added to a batch, and is told if it fails. */
interface Writer extends WriteMode {
  readonly target: { hold(): void; error?: Error }
  readonly onError: Report | undefined
}

/** The text that waits for one destination. Other releases add to the same batch, so its shape and names are fixed. */
interface Batch {
  text: string
  size: number
  readonly outlets: Writer[]
}

const batches = shared('batches', () => new Map<Destination, Batch>())
// Kept from before a test fakes the timers, which would leave the batch waiting.
const atEndOfTurn = globalThis.setImmediate ?? globalThis.setTimeout
let isFlushDue = false

/** Stands in front of a destination: under `sync: false` it gathers text into batches, and it never throws. */
export class BatchingDestination {
  #writers: readonly Writer[] = []
  #isHolding = false
  #color: boolean | undefined

  constructor(public inner: Destination) {}

  /** Writes the text, or adds it to the batch. An error is never left waiting. Tells whether all is well so far. */
  write(text: string, mode: WriteMode, report: Report | undefined, level: number, time: number): boolean {
    const { inner } = this
    const writers = this.#writersFor(mode, isInOnError ? undefined : report)
    const batchSize = mode.sync === false ? inner.batchSize : 0
    // Only a pipe needs the exact size, which takes longer to get.
    const size = batchSize === PIPE_BYTES ? NodeBuffer.byteLength(text) : text.length
    let batch = batches.size > 0 ? batches.get(inner) : undefined
    if (batch === undefined || batch.size + size > batchSize) {
      if (batch !== undefined) flush(inner)
      if (batchSize === 0 || isExiting()) return send(inner, text, writers, time, level)
      batch = batchFor(inner)
    }
    batch.text += text
    batch.size += size
    const writer = writers[0] as Writer
    if (batch.outlets[batch.outlets.length - 1] !== writer) batch.outlets.push(writer)
    return level <= ERROR ? flush(inner) : true
  }

  flush(): Promise<void> | undefined {
    flush(this.inner)
    return this.inner.flush?.()
  }

  /** Readies the file as it is set up. A failure to empty it is reported; any other is left to the first write. */
  open(mode: WriteMode, report: Report, empty: boolean): void {
    this.flush()
    if (mode.fileMode === 'single') this.hold()
    try {
      this.inner.prepare?.(mode, empty)
    } catch (thrown) {
      if (empty) fail(this.inner, '', this.#writersFor(mode, report), thrown)
    }
  }

  /** Keeps the file open until `close`. */
  hold(): void {
    if (!this.#isHolding) this.inner.hold?.()
    this.#isHolding = true
  }

  /** Flushes, and lets go of the file. A later entry opens it again. */
  close(): void {
    this.flush()
    if (this.#isHolding) this.inner.release?.()
    this.#isHolding = false
  }

  wantsColor(): boolean {
    this.#color ??= ifPossible(() => this.inner.wantsColor()) === true
    return this.#color
  }

  /** A list of the one writer. It is kept, since it is nearly always the same. */
  #writersFor({ fileMode, sync }: WriteMode, onError: Report | undefined): readonly Writer[] {
    const last = this.#writers[0]
    if (last?.fileMode !== fileMode || last.sync !== sync || last.onError !== onError)
      this.#writers = [{ target: this, fileMode, sync, onError }]
    return this.#writers
  }
}

/** A handler of the last batch's failure may have started the next one already. */
function batchFor(destination: Destination): Batch {
  const batch = batches.get(destination) ?? { text: '', size: 0, outlets: [] }
  batches.set(destination, batch)
  if (!isFlushDue) {
    isFlushDue = true
    atExit('write', flushBatches)
    ifPossible(() => atEndOfTurn(flushBatches))
  }
  return batch
}

export function flushBatches(): void {
  isFlushDue = false
  for (const destination of [...batches.keys()]) flush(destination)
}

/** Writes what waits for the destination. */
function flush(destination: Destination): boolean {
  const batch = batches.get(destination)
  if (batch === undefined) return true
  batches.delete(destination)
  return send(destination, batch.text, batch.outlets, now())
}

function send(
  destination: Destination,
  text: string,
  writers: readonly Writer[],
  time: number,
  level?: number,
): boolean {
  const first = writers[0] as Writer
  try {
    if (first.fileMode === 'single') first.target.hold()
    // Only a stream can fail later.
    const failLater = destination.path ? undefined : fail.bind(undefined, destination, text, writers)
    destination.write(text, first, time, failLater, level)
    if (destination.staysOpen) first.target.hold()
    destination.fault = undefined
    return true
  } catch (thrown) {
    return fail(destination, text, writers, thrown)
  }
}

function fail(destination: Destination, text: string, writers: readonly Writer[], thrown: unknown): false {
  const error = asError(thrown)
  fallBackToStderr(destination, text, error)
  // That is where the `getError` of earlier releases looks.
  for (const { target } of writers) target.error = error
  // The handler of another release's logger may throw.
  for (const onError of new Set(writers.map((writer) => writer.onError))) ifPossible(() => onError?.(error))
  return false
}
