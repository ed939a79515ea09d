import type { Item } from '../parse/item.js'

/** Of a run of lines that are no entry, so many are kept after an entry. */
const MAX_OTHER_LINES = 1000
const BATCH = 1000

/** The last few things added, oldest first. */
class Ring<T> {
  private readonly items: T[] = []
  private added = 0

  constructor(private readonly size: number) {}

  add(item: T): void {
    this.items[this.added++ % this.size] = item
  }

  take(): T[] {
    const oldest = this.added % this.size
    return this.items.slice(oldest).concat(this.items.slice(0, oldest))
  }
}

/** The last entries of a log, each with the other lines that follow it. With no entries at all, the last lines. */
export class LastItems {
  entriesSeen = 0
  private readonly groups: Ring<Item[]>
  private readonly leading: Ring<Item>
  private group: Item[] | undefined

  constructor(private readonly count: number) {
    this.groups = new Ring(Math.max(count, 1))
    this.leading = new Ring(Math.max(count, 1))
  }

  add(items: readonly Item[]): void {
    for (const item of items) {
      if (item.isEntry) {
        this.entriesSeen++
        this.group = [item]
        this.groups.add(this.group)
      } else if (this.group === undefined) {
        this.leading.add(item)
      } else if (this.group.push(item) > MAX_OTHER_LINES + 1) {
        this.group.splice(1, 1)
      }
    }
  }

  *batches(): Generator<Item[]> {
    if (this.count === 0) return
    const items = [this.entriesSeen < this.count ? this.leading.take() : [], ...this.groups.take()].flat()
    for (let at = 0; at < items.length; at += BATCH) yield items.slice(at, at + BATCH)
  }
}

export async function* lastItems(batches: AsyncIterable<Item[]>, count: number): AsyncGenerator<Item[]> {
  const last = new LastItems(count)
  for await (const items of batches) last.add(items)
  yield* last.batches()
}
