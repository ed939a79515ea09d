import type { Item } from '../parse/item.js'

/** A longer run of lines that are no entry is cut to as many lines as entries were asked for. */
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

/** An entry, and the lines that follow it. */
interface Group {
  readonly entry: Item
  others: Ring<Item> | undefined
  otherCount: number
}

/** The last entries of a log, each with the other lines that follow it. With no entries at all, the last lines. */
export class LastItems {
  entriesSeen = 0
  private readonly groups: Ring<Group>
  private readonly leading: Ring<Item>
  private group: Group | undefined

  constructor(private readonly count: number) {
    this.groups = new Ring(Math.max(count, 1))
    this.leading = new Ring(Math.max(count, 1))
  }

  add(items: readonly Item[]): void {
    for (const item of items) {
      if (item.isEntry) {
        this.entriesSeen++
        this.group = { entry: item, others: undefined, otherCount: 0 }
        this.groups.add(this.group)
      } else if (this.group === undefined) {
        this.leading.add(item)
      } else {
        this.group.others ??= new Ring(Math.max(this.count, MAX_OTHER_LINES))
        this.group.others.add(item)
        this.group.otherCount++
      }
    }
  }

  *batches(): Generator<Item[]> {
    if (this.count === 0) return
    const groups = this.groups.take().flatMap(({ entry, others, otherCount }) => {
      const lines = others?.take() ?? []
      return [entry, ...(otherCount > MAX_OTHER_LINES ? lines.slice(-this.count) : lines)]
    })
    const items = this.entriesSeen < this.count ? this.leading.take().concat(groups) : groups
    for (let at = 0; at < items.length; at += BATCH) yield items.slice(at, at + BATCH)
  }
}

export async function* lastItems(batches: AsyncIterable<Item[]>, count: number): AsyncGenerator<Item[]> {
  const last = new LastItems(count)
  for await (const items of batches) last.add(items)
  yield* last.batches()
}
