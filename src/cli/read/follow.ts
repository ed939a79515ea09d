import fs from 'node:fs'
import { setTimeout as delay } from 'node:timers/promises'
import type { Item } from '../parse/item.js'
import { Cursor } from './cursor.js'
import type { Source } from './source.js'

const POLL_MS = 50
/** A file that was moved away is read until it has been silent for this long: its writer may not have noticed yet. */
const LINGER_MS = 30_000

type Show = (items: Item[]) => void

/** Shows what is added to the plain files among the sources, until the process is stopped. */
export async function follow(sources: readonly Source[], show: Show): Promise<void> {
  const followers = sources.flatMap(({ name, cursor }) => (cursor ? [new Follower(name, cursor, show)] : []))
  while (followers.length > 0) {
    await delay(POLL_MS)
    for (const follower of followers) follower.poll()
  }
}

class Follower {
  /** The files that have been moved away, each with the time it last grew. */
  private readonly old = new Map<Cursor, number>()

  constructor(
    private readonly path: string,
    private live: Cursor,
    private readonly show: Show,
  ) {}

  poll(): void {
    // The new file is opened first and read last, so that what went to the old one before it comes out before it.
    const replacement = this.openReplacement()
    if (replacement) {
      this.old.set(this.live, performance.now())
      this.live = replacement
    }
    for (const [cursor, grewAt] of this.old) {
      if (this.drain(cursor)) this.old.set(cursor, performance.now())
      else if (performance.now() - grewAt > LINGER_MS) this.drop(cursor)
    }
    if (this.live.wasTruncated()) {
      this.show(this.live.parser.end())
      this.live = new Cursor(this.live.fd)
    }
    this.drain(this.live)
  }

  /** Tells whether there was anything new. */
  private drain(cursor: Cursor): boolean {
    const { position } = cursor
    for (let items = cursor.next(); items; items = cursor.next()) this.show(items)
    this.show(cursor.parser.pause())
    return cursor.position > position
  }

  private drop(cursor: Cursor): void {
    this.show(cursor.parser.end())
    this.old.delete(cursor)
    fs.closeSync(cursor.fd)
  }

  private openReplacement(): Cursor | undefined {
    try {
      const [atPath, open] = [fs.statSync(this.path, { bigint: true }), fs.fstatSync(this.live.fd, { bigint: true })]
      const isSame = atPath.ino === open.ino && atPath.dev === open.dev
      return isSame || !atPath.isFile() ? undefined : new Cursor(fs.openSync(this.path, 'r'))
    } catch {
      // Between two files, or the new one cannot be read yet.
      return undefined
    }
  }
}
