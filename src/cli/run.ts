import { isatty } from 'node:tty'
import { environmentWantsColor, escapeLine, warn } from '../core/internal.js'
import type { Flags } from './flags.js'
import { type Item, printed } from './parse/item.js'
import { print } from './print.js'
import { Progress } from './progress.js'
import { Follower } from './read/follow.js'
import { lastItems } from './read/last-items.js'
import { chain, merge } from './read/merge.js'
import { logsIn } from './read/rotated-names.js'
import { type Reading, Source } from './read/source.js'
import { Stats } from './stats.js'
import { statsReport } from './stats-report.js'

/** How long an entry waits for more lines. Text can be printed in parts, but a record of JSON cannot be added to. */
function holdMs({ json, stats, lines, follow }: Flags, isTerminal: boolean): number {
  if (stats || (lines !== undefined && !follow)) return Infinity
  return !json ? 40 : isTerminal ? 500 : 5000
}

/** Reads the logs, and prints what the flags ask for. */
export async function run(flags: Flags): Promise<void> {
  const { selection, lines } = flags
  const isTerminal = isatty(1)
  const color = environmentWantsColor(isTerminal)
  const logs = logsIn(flags.files.length > 0 ? flags.files : ['-']).map((names) =>
    names.map((name) => new Source(name)),
  )
  const sources = logs.flat()
  const total = sources.reduce((sum, source) => sum + source.size, 0)
  const progress = isatty(2) && total > 0 ? new Progress(total) : undefined
  const stats = flags.stats ? new Stats() : undefined

  const show = (items: Item[]): void => {
    if (stats) for (const item of items) stats.add(item)
    if (stats || items.length === 0) return
    if (isTerminal) progress?.clear()
    print(items.map((item) => `${flags.json ? item.json() : printed(item, color)}\n`).join(''))
  }

  const reading: Reading = {
    selection,
    last: lines,
    willFollow: flags.follow,
    holdMs: holdMs(flags, isTerminal),
    onBytes: (bytes) => progress?.advance(bytes),
    say(notice) {
      progress?.clear()
      warn(`lslog: ${escapeLine(notice)}`)
    },
  }
  // Made before the first read, so that it knows which rotated files were there already.
  const follower = flags.follow ? new Follower(logs, reading, (items) => show(selection?.(items) ?? items)) : undefined

  try {
    const merged = merge(logs.map((log) => chain(log.map((source) => source.read(reading)))))
    for await (const items of lines === undefined ? merged : lastItems(merged, lines)) show(items)
  } finally {
    progress?.clear()
  }
  if (stats) print(flags.json ? `${stats.json()}\n` : statsReport(stats, color))
  await follower?.run()
}
