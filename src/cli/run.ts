import { isatty } from 'node:tty'
import { environmentWantsColor, escapeLine, warn } from '../core/internal.js'
import { Context } from './context/context.js'
import { lastMatches } from './context/last-matches.js'
import { folderNotices, sinceNotices } from './file-notices.js'
import { Search } from './filter/search.js'
import type { Flags } from './flags.js'
import { counted, cutNotice, Notices } from './notices.js'
import type { LogRecord } from './parse/record.js'
import { print, RecordPrinter } from './print.js'
import { Progress } from './progress.js'
import { Follower } from './read/follow.js'
import type { ReadOptions } from './read/input.js'
import { lastRecords } from './read/last-records.js'
import { chain, merge } from './read/merge.js'
import { openSources } from './read/sources.js'
import { Stats } from './stats.js'
import { statsReport } from './stats-report.js'
import { NO_STARTS, TreePrinter } from './tree/tree-printer.js'

/** How long an entry waits for more lines. Text can be printed in parts, but a record of JSON or a tree cannot be added to. */
function waitMs({ json, stats, tree, lines, follow }: Flags, isTerminal: boolean): number {
  if (stats || (lines !== undefined && !follow)) return Infinity
  if (!json && !tree) return 40
  return isTerminal || tree ? 500 : 5000
}

/** Reads the logs, and prints what the flags ask for. */
export async function run(flags: Flags): Promise<void> {
  const { filter, lines } = flags
  const isTerminal = isatty(1)
  const color = environmentWantsColor(isTerminal)
  const { folders, logs } = openSources(flags.files.length > 0 ? flags.files : ['-'], filter)
  const inputs = logs.flat()
  const files = inputs.map(({ file }) => file)
  const totalBytes = files.reduce((sum, { size }) => sum + size, 0)
  const progress = isatty(2) && totalBytes > 0 ? new Progress(totalBytes) : undefined
  const stats = flags.stats ? new Stats() : undefined

  const printer = new RecordPrinter(flags.json, color, () => isTerminal && progress?.clear())
  // Without a filter every entry passes, and none is left to be shown around it.
  const context = filter && flags.context && new Context(flags.context)
  const show = (records: LogRecord[]): void => (stats ? stats.add(records) : printer.print(records))

  const cutInputs = new Set<string>()
  const options: ReadOptions = {
    // The entries around a match may lie anywhere in another file.
    last: context && inputs.length > 1 ? undefined : lines,
    entriesBefore: flags.tree ? 0 : context?.size.before,
    waitMs: waitMs(flags, isTerminal),
    onBytes: (bytes) => progress?.advance(bytes),
    onCut(title) {
      if (!cutInputs.has(title)) options.warn(cutNotice(title))
      cutInputs.add(title)
    },
    warn(notice) {
      progress?.clear()
      warn(`lslog: ${escapeLine(notice)}`)
    },
  }
  for (const notice of [...flags.notices, ...folders.flatMap(folderNotices)]) options.warn(notice)
  if (folders.some(({ errors }) => errors.length > 0)) process.exitCode = 2
  if (files.length === 0 && !flags.follow)
    throw new Error(`nothing to read in ${flags.files[0]}: it is a folder with no logs`)
  const unreadFileNotices = filter && filter.since > -Infinity ? sinceNotices(files, filter.since) : []

  const newLines = new Search(filter)
  const showNew = (records: LogRecord[]): void =>
    context ? printer.printGroups(context.select(newLines.mark(records))) : show(newLines.select(records))
  // Made before the first read, so that it knows which rotated files were there already.
  const follower = flags.follow ? new Follower(logs, folders, options, showNew) : undefined
  const notices = filter && new Notices(filter, [...inputs, { search: newLines }], options.warn)
  const isLive = files.some((file) => file.isLive)
  if (isLive) notices?.reportRegularly()

  try {
    const merged = merge(
      logs.map((log) => ({
        batches: chain(log.map((input) => input.read(options))),
        firstTime: log[0]?.file.firstTime,
      })),
    )
    if (flags.tree) {
      await new TreePrinter(filter, printer, options.warn).print(merged, isLive)
    } else if (context === undefined) {
      for await (const records of lines === undefined ? merged : lastRecords(merged, lines)) show(records)
    } else if (lines === undefined) {
      for await (const records of merged) printer.printGroups(context.select(records))
    } else {
      printer.printGroups(await lastMatches(merged, context, lines))
    }
  } finally {
    progress?.clear()
  }

  stats?.functions.end()
  if (stats) print(flags.json ? `${stats.json()}\n` : statsReport(stats, color))
  if (stats?.entries === 0 && stats.otherLines > 0) {
    options.warn(`--stats counts only entries, and left out ${counted(stats.otherLines, 'other line', 'other lines')}`)
  }
  if (stats?.functions.lacksStarts && !filter) options.warn(NO_STARTS)
  for (const notice of unreadFileNotices) options.warn(notice)
  if (follower) {
    notices?.report(false)
    notices?.reportRegularly()
    await follower.run()
  }
  notices?.report(true)
}
