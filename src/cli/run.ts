import { isatty } from 'node:tty'
import { environmentWantsColor } from '../core/internal.js'
import type { Flags } from './flags.js'
import type { Item } from './parse/item.js'
import { print } from './print.js'
import { Progress } from './progress.js'
import { follow } from './read/follow.js'
import { lastItems } from './read/last-items.js'
import { merge } from './read/merge.js'
import { Source } from './read/source.js'
import { Stats } from './stats.js'
import { statsReport } from './stats-report.js'

/** Reads the logs, and prints what the flags ask for. */
export async function run(flags: Flags): Promise<void> {
  const { selection, lines } = flags
  const isTerminal = isatty(1)
  const color = environmentWantsColor(isTerminal)
  const sources = (flags.files.length > 0 ? flags.files : ['-']).map((name) => new Source(name))
  const total = sources.reduce((sum, source) => sum + source.size, 0)
  const progress = isatty(2) && total > 0 ? new Progress(total) : undefined
  const stats = flags.stats ? new Stats() : undefined

  const show = (items: Item[]): void => {
    if (stats) for (const item of items) stats.add(item)
    if (stats || items.length === 0) return
    if (isTerminal) progress?.clear()
    print(items.map((item) => `${flags.json ? item.json() : item.text(color)}\n`).join(''))
  }

  try {
    const reading = {
      selection,
      last: lines,
      willFollow: flags.follow,
      onBytes: (bytes: number) => progress?.advance(bytes),
    }
    const merged = merge(sources.map((source) => source.read(reading)))
    for await (const items of lines === undefined ? merged : lastItems(merged, lines)) show(items)
  } finally {
    progress?.clear()
  }
  if (stats) print(flags.json ? `${stats.json()}\n` : statsReport(stats, color))
  if (flags.follow) await follow(sources, (items) => show(items.filter(selection)))
}
