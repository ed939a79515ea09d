import type { Item } from '../parse/item.js'

type Log = AsyncGenerator<Item[]>

interface Lane {
  readonly batches: Log
  readonly rank: number
  items: Item[]
  at: number
  /** Of its next item. An item without a time stays with the one before it. */
  time: number
}

/** The items of several files, one file after the other. */
export async function* chain(files: Log[]): Log {
  for (const file of files) yield* file
}

/** The items of several logs in order of time. Each log keeps its own order, and of equal times the first log leads. */
export async function* merge(logs: Log[]): Log {
  if (logs.length === 1) return yield* logs[0] as Log
  const heap: Lane[] = []
  for (const [rank, batches] of logs.entries()) {
    const lane: Lane = { batches, rank, items: [], at: 0, time: -Infinity }
    if (await refill(lane)) heap.push(lane)
  }
  for (const lane of heap) lane.time = lane.items[0]?.time ?? lane.time
  heap.sort((a, b) => (leads(a, b) ? -1 : 1))

  let merged: Item[] = []
  for (let lane = heap[0]; lane; lane = heap[0]) {
    merged.push(lane.items[lane.at++] as Item)
    if (lane.at === lane.items.length) {
      yield merged
      merged = []
      if (!(await refill(lane))) {
        const last = heap.pop() as Lane
        if (last !== lane) sink(heap, last)
        continue
      }
    }
    lane.time = lane.items[lane.at]?.time ?? lane.time
    sink(heap, lane)
  }
}

const leads = (a: Lane, b: Lane): boolean => a.time < b.time || (a.time === b.time && a.rank < b.rank)

/** Puts a lane at the top of the heap, and moves it down to its place. */
function sink(heap: Lane[], lane: Lane): void {
  let at = 0
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && leads(heap[child + 1] as Lane, heap[child] as Lane)) child++
    if (leads(lane, heap[child] as Lane)) break
    heap[at] = heap[child] as Lane
    at = child
  }
  heap[at] = lane
}

async function refill(lane: Lane): Promise<boolean> {
  for (let next = await lane.batches.next(); !next.done; next = await lane.batches.next()) {
    lane.items = next.value
    lane.at = 0
    if (lane.items.length > 0) return true
  }
  return false
}
