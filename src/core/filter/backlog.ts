/** The last few items added, oldest first. Each may belong to a request. */
export class Backlog<T> {
  private items: [item: T, request: object | undefined][] = []
  private oldest = 0

  constructor(private readonly size: number) {}

  add(item: T, request: object | undefined): void {
    if (this.items.length < this.size) {
      this.items.push([item, request])
    } else {
      this.items[this.oldest] = [item, request]
      this.oldest = (this.oldest + 1) % this.size
    }
  }

  /** Takes out all the items; for a request, all but those of other requests. */
  take(request: object | undefined): T[] {
    const items = this.items.slice(this.oldest).concat(this.items.slice(0, this.oldest))
    const stays = ([, owner]: (typeof items)[number]): boolean => !!request && !!owner && owner !== request
    this.items = items.filter(stays)
    this.oldest = 0
    return items.filter((kept) => !stays(kept)).map(([item]) => item)
  }
}
