import type { Item } from '../parse/item.js'

interface Lane {
  readonly batches: AsyncIterator<Item[]>
  items: Item[]
  at: number
  /** An item without a time stays with the one before it. */
  time: number
}

/** The items of several logs in order of time. Each log keeps its own order, and of equal times the first log leads. */
export async function* merge(logs: AsyncGenerator<Item[]>[]): AsyncGenerator<Item[]> {
  if (logs.length === 1) return yield* logs[0] as AsyncGenerator<Item[]>
  const lanes: Lane[] = []
  for (const batches of logs) {
    const lane: Lane = { batches, items: [], at: 0, time: -Infinity }
    if (await refill(lane)) lanes.push(lane)
  }
  let merged: Item[] = []
  while (lanes.length > 0) {
    const lane = lanes.reduce((first, other) => (nextTime(other) < nextTime(first) ? other : first))
    lane.time = nextTime(lane)
    merged.push(lane.items[lane.at++] as Item)
    if (lane.at < lane.items.length) continue
    yield merged
    merged = []
    if (!(await refill(lane))) lanes.splice(lanes.indexOf(lane), 1)
  }
}

const nextTime = (lane: Lane): number => lane.items[lane.at]?.time ?? lane.time

async function refill(lane: Lane): Promise<boolean> {
  for (let next = await lane.batches.next(); !next.done; next = await lane.batches.next()) {
    lane.items = next.value
    lane.at = 0
    if (lane.items.length > 0) return true
  }
  return false
}
