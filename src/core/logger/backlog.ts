// The option `backlog`: the last entries that the level hid, which are written before an error.
import { entryToKeep } from '../call/copy.js'
import type { Entry } from '../call/entry.js'
import { ALL_LEVELS, ERROR } from '../filter/levels.js'
import { steadyNow } from '../hosts/clock.js'
import { Outgoing } from '../write/outgoing.js'
import type { Listener, LoggedEntry, Source } from './listeners.js'

export interface HiddenEntry {
  /** Its outputs are the ones that the entry will go to. */
  readonly logger: Source
  /** It is gone once it has been written, since it may be in several backlogs. */
  entry: Entry | undefined
  /** Gives the entries of several backlogs their order. */
  readonly at: number
}

export class Backlog implements Listener {
  readonly isBacklog = true
  /** A ring: once it is full, each new item takes the place of the oldest. */
  #items: HiddenEntry[] = []
  #added = 0

  constructor(readonly size: number) {}

  levelsFor(_name: string, isOff: boolean): number {
    return isOff ? 0 : ALL_LEVELS
  }

  take(logged: LoggedEntry): void {
    if (isToBeKept(logged)) this.add(toKeep(logged))
    else if (isFailure(logged)) writeHidden(this.drain())
  }

  add(item: HiddenEntry): void {
    this.#items[this.#added++ % this.size] = item
  }

  /** Takes out all the items, oldest first. */
  drain(): HiddenEntry[] {
    const items = this.#items
    const oldest = this.#added % this.size
    this.#items = []
    this.#added = 0
    return items.slice(oldest).concat(items.slice(0, oldest))
  }
}

/** An entry of a logger that is off is made only for an output that always takes it. */
export const isToBeKept = ({ isShown, logger }: LoggedEntry): boolean => !isShown && logger.levels !== 0
export const isFailure = ({ isShown, entry }: LoggedEntry): boolean => isShown && entry.level <= ERROR

export const toKeep = ({ logger, entry }: LoggedEntry): HiddenEntry => ({
  logger,
  entry: entryToKeep(entry),
  at: steadyNow(),
})

export function writeHidden(items: readonly HiddenEntry[]): void {
  for (const item of items) {
    const { logger, entry } = item
    item.entry = undefined
    if (entry) logger.settings().outputs.write(new Outgoing(entry), 'rest')
  }
}
