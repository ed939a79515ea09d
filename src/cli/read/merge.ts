import type { LogRecord } from '../parse/record.js'

type Batches = AsyncGenerator<LogRecord[]>

/** A log that is not opened before its first batch is asked for. */
export interface Log {
  readonly batches: Batches
  /** The time of its first entry, if that is known. */
  readonly firstTime: number | undefined
}

interface MergeInput {
  readonly batches: Batches
  readonly order: number
  records: LogRecord[]
  at: number
  /** Of its next record. A record without a time stays with the one before it. */
  time: number
}

/** The records of several files, one file after the other. */
export async function* chain(files: Batches[]): Batches {
  for (const file of files) yield* file
}

/**
 * The records of several logs in order of time. Each log keeps its own order, and of equal times the first log leads.
 * A log waits in the heap, unopened, until its first entry is due.
 */
export async function* merge(logs: Log[]): Batches {
  if (logs.length === 1) return yield* (logs[0] as Log).batches
  const heap = logs.map(
    ({ batches, firstTime = -Infinity }, order): MergeInput => ({
      batches,
      order,
      records: [],
      at: 0,
      time: firstTime,
    }),
  )
  const firstTime = heap.reduce((least, { time }) => (time > -Infinity ? Math.min(least, time) : least), Infinity)
  // What stands above the earliest entry of all has no time to wait for.
  const earliest = heap.find(({ time }) => time === firstTime)
  if (earliest) earliest.time = -Infinity
  heap.sort((a, b) => (comesBefore(a, b) ? -1 : 1))

  let merged: LogRecord[] = []
  for (let input = heap[0]; input; input = heap[0]) {
    if (input.at < input.records.length) merged.push(input.records[input.at++] as LogRecord)
    if (input.at === input.records.length) {
      yield merged
      merged = []
      if (!(await refill(input))) {
        const last = heap.pop() as MergeInput
        if (last !== input) siftDown(heap, last)
        continue
      }
    }
    input.time = input.records[input.at]?.time ?? input.time
    siftDown(heap, input)
  }
}

const comesBefore = (a: MergeInput, b: MergeInput): boolean =>
  a.time < b.time || (a.time === b.time && a.order < b.order)

/** Puts an input at the top of the heap, and moves it down to its place. */
function siftDown(heap: MergeInput[], input: MergeInput): void {
  let at = 0
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && comesBefore(heap[child + 1] as MergeInput, heap[child] as MergeInput)) child++
    if (comesBefore(input, heap[child] as MergeInput)) break
    heap[at] = heap[child] as MergeInput
    at = child
  }
  heap[at] = input
}

async function refill(input: MergeInput): Promise<boolean> {
  for (let next = await input.batches.next(); !next.done; next = await input.batches.next()) {
    input.records = next.value
    input.at = 0
    if (input.records.length > 0) return true
  }
  return false
}
