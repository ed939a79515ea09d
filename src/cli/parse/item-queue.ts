import type { Item } from './item.js'
import { MAX_LINE } from './lines.js'

/** What a line costs in memory beside its text, in characters. */
const LINE_WEIGHT = 100

/** An item's place in the queue. */
export interface Place {
  readonly item: Item
  /** Whether more lines may be added to the item. */
  isOpen: boolean
  grewAt: number
  weight: number
}

/** Hands on items in the order of their first lines. One that is open holds back those behind it, up to a limit. */
export class ItemQueue {
  private places: Place[] = []
  private weight = 0

  add(item: Item): Place {
    const place = { item, isOpen: false, grewAt: 0, weight: 0 }
    this.places.push(place)
    return place
  }

  /** Notes that a line was added to an item. */
  grow(place: Place, line: string, now: number): void {
    place.grewAt = now
    place.weight += line.length + LINE_WEIGHT
    this.weight += line.length + LINE_WEIGHT
  }

  /** The items that are whole. One that has not grown after that time is taken to be. */
  take(time = -Infinity): Item[] {
    const items: Item[] = []
    for (const place of this.places) {
      if (place.isOpen && place.grewAt > time && this.weight - place.weight < MAX_LINE) break
      place.isOpen = false
      this.weight -= place.weight
      items.push(place.item)
    }
    if (items.length > 0) this.places = this.places.slice(items.length)
    return items
  }
}
