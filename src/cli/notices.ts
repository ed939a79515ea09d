import type { Filter } from './filter/filter.js'
import type { Search } from './filter/search.js'
import { MAX_LINE_MIB } from './parse/lines.js'

/** How often a live log is checked for something to report. */
const CHECK_MS = 3000
/** How long a count that grows waits to be reported again. The wait doubles each time. */
const FIRST_REPEAT_MS = 10_000

/** Something that is searched. `title` is missing for the lines that `--follow` adds. */
interface Searched {
  readonly title?: string
  readonly search: Search
}

/** `1 line` or `2 lines`. */
export const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`

/** Says on stderr what a filter could not judge or find, so that silence means that nothing is there. */
export class Notices {
  /** For each topic, what was said last, and when it may be brought up to date. */
  private readonly reported = new Map<unknown, { text: string; repeatAt: number; waitMs: number }>()
  private timer: NodeJS.Timeout | undefined

  constructor(
    private readonly filter: Filter,
    private readonly searched: readonly Searched[],
    private readonly warn: (notice: string) => void,
  ) {}

  /** A live log may never end, so this reports every few seconds. */
  reportRegularly(): void {
    this.timer ??= setInterval(() => this.report(false), CHECK_MS).unref()
  }

  report(isAtEnd: boolean): void {
    let skippedLines = 0
    let untimedEntries = 0
    for (const { title, search } of this.searched) {
      untimedEntries += search.untimedEntries
      if (title === undefined || search.hasEntries) skippedLines += search.skippedLines
      else if (search.skippedLines > 0) this.sayOnce(search, noEntriesNotice(title, search.skippedLines), isAtEnd)
    }
    for (const [source, hint] of this.filter.hints()) this.sayOnce(source, hint, isAtEnd)
    if (untimedEntries > 0) this.sayIfChanged('untimed', untimedNotice(untimedEntries), isAtEnd)
    if (skippedLines > 0) this.sayIfChanged('skipped', skippedNotice(skippedLines), isAtEnd)
  }

  private sayOnce(topic: unknown, text: string, isAtEnd: boolean): void {
    if (!this.reported.has(topic)) this.sayIfChanged(topic, text, isAtEnd)
  }

  private sayIfChanged(topic: unknown, text: string, isAtEnd: boolean): void {
    const now = performance.now()
    const last = this.reported.get(topic)
    if (last && (last.text === text || (!isAtEnd && now < last.repeatAt))) return
    const waitMs = last ? last.waitMs * 2 : FIRST_REPEAT_MS
    this.reported.set(topic, { text, repeatAt: now + waitMs, waitMs })
    this.warn(isAtEnd ? text : `so far, ${text}`)
  }
}

export function cutNotice(title: string): string {
  return `a line or an entry of ${title} is longer than ${MAX_LINE_MIB} MiB, so only its start is searched and shown`
}

function noEntriesNotice(title: string, count: number): string {
  const lines = counted(count, 'line', 'lines')
  return `no line of ${title} is an entry that lslog can read, so the filters left out ${lines}; -g alone searches any text`
}

function skippedNotice(count: number): string {
  const lines = counted(count, 'line that is no entry', 'lines that are no entries')
  return `the filters left out ${lines} (a crash report, perhaps); -g alone searches any text`
}

function untimedNotice(count: number): string {
  return `--since and --until left out ${counted(count, 'entry', 'entries')} with no time that lslog can read`
}
