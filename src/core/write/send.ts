import { PIPE_BYTES } from '../base/descriptor.js'
import { atExit, isExiting } from '../base/exit.js'
import { NodeBuffer } from '../base/runtime.js'
import { shared } from '../base/shared.js'
import { ERROR } from '../filter/levels.js'
import { asError, divert, isInOnError, type Listener, report } from './failure.js'
import type { Sink, WriteMode } from './sink.js'

/** Where and how text is written, and who is told if that fails. */
export interface Outlet extends Listener, WriteMode {}

/** The text of `sync: false` that waits for one sink, with everyone who added to it. */
interface Batch {
  text: string
  size: number
  readonly outlets: Outlet[]
}

const batches = shared('batches', () => new Map<Sink, Batch>())
// Kept from before a test fakes the timers, which would leave the batch waiting.
const atEndOfTurn = globalThis.setImmediate ?? setTimeout
let isFlushDue = false

/** Writes an entry's text, or adds it to the batch unless it is an error. Tells whether all is well so far. */
export function send(outlet: Outlet, text: string, level: number, now: number): boolean {
  const { sink } = outlet.target
  if (outlet.sync !== false || sink.batchSize === 0 || isExiting()) {
    if (batches.size > 0) flush(sink)
    return writeNow(sink, text, [outlet], now, level)
  }
  // Only a pipe needs the exact size, which is dearer to get.
  const size = sink.batchSize === PIPE_BYTES ? NodeBuffer.byteLength(text) : text.length
  let batch = batches.get(sink)
  if (batch !== undefined && batch.size + size > sink.batchSize) {
    flush(sink)
    batch = batches.get(sink)
  }
  batch ??= startBatch(sink)
  batch.text += text
  batch.size += size
  if (batch.outlets[batch.outlets.length - 1] !== outlet) batch.outlets.push(outlet)
  return level <= ERROR ? flush(sink) : true
}

/** Writes what waits for the sink. */
export function flush(sink: Sink): boolean {
  const batch = batches.get(sink)
  return batch === undefined || (batches.delete(sink) && writeNow(sink, batch.text, batch.outlets, Date.now()))
}

/** Readies the outlet's file as it is set up. A failure to empty it is reported; any other is left to the first write. */
export function prepare(outlet: Outlet, empty: boolean): void {
  const { sink } = outlet.target
  flush(sink)
  if (outlet.fileMode === 'single') outlet.target.hold()
  try {
    sink.prepare?.(outlet, empty)
  } catch (thrown) {
    if (empty) fail(sink, '', [outlet], thrown)
  }
}

function startBatch(sink: Sink): Batch {
  const batch: Batch = { text: '', size: 0, outlets: [] }
  batches.set(sink, batch)
  if (!isFlushDue) {
    isFlushDue = true
    atExit('write', flushAll)
    atEndOfTurn(flushAll)
  }
  return batch
}

function flushAll(): void {
  isFlushDue = false
  for (const sink of [...batches.keys()]) flush(sink)
}

function writeNow(sink: Sink, text: string, outlets: readonly Outlet[], now: number, level?: number): boolean {
  const outlet = outlets[0] as Outlet
  try {
    if (outlet.fileMode === 'single') outlet.target.hold()
    // A handler that logs is not told of that entry's failure, however late it comes.
    const toTell = isInOnError() ? [] : outlets
    sink.write(text, outlet, now, (error) => fail(sink, text, toTell, error), level)
    if (sink.staysOpen) outlet.target.hold()
    sink.fault = undefined
    return true
  } catch (thrown) {
    fail(sink, text, outlets, thrown)
    return false
  }
}

function fail(sink: Sink, text: string, outlets: readonly Outlet[], thrown: unknown): void {
  const error = asError(thrown)
  divert(sink, text, error)
  for (const { target } of outlets) target.error = error
  for (const outlet of new Map(outlets.map((outlet) => [outlet.onError, outlet])).values()) report(outlet, error)
}
