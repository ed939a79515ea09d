/** The last few items added, oldest first. */
export class Backlog<T> {
  private items: T[] = []
  private oldest = 0

  constructor(private readonly size: number) {}

  add(item: T): void {
    if (this.items.length < this.size) {
      this.items.push(item)
    } else {
      this.items[this.oldest] = item
      this.oldest = (this.oldest + 1) % this.size
    }
  }

  /** Empties the backlog. */
  take(): T[] {
    const items = this.items.slice(this.oldest).concat(this.items.slice(0, this.oldest))
    this.items = []
    this.oldest = 0
    return items
  }
}
