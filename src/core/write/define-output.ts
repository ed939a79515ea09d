// How lslog's own outputs are put together.

import { NEEDS_CALLER } from '../call/caller.js'
import { copyEntry } from '../call/copy.js'
import type { Entry, Output } from '../call/entry.js'
import { metadataOf, type Report } from '../call/metadata.js'
import { type LevelRules, readLevelSetting } from '../filter/level-setting.js'
import { ALL_LEVELS } from '../filter/levels.js'
import { OWN, type OwnOutput, ownOf, WRAPPED } from './dispatch.js'
import type { LineOutput } from './line-output.js'

/** Whether an output with that level of its own takes the entry. */
export function admits(level: LevelRules | undefined, entry: Pick<Entry, 'name' | 'level'>): boolean {
  const levels = level?.levelsFor(entry.name ?? '') ?? ALL_LEVELS
  return (levels & (1 << entry.level)) !== 0 || (levels !== 0 && metadataOf(entry as Entry).levelless === true)
}

/** The `write` of one of lslog's own outputs. What a program passes to it is first copied to plain data. */
export function defineWrite(given: OwnOutput): Output['write'] {
  const take: OwnOutput['take'] = (entry, delivery, main) =>
    admits(given.level, entry) && given.take(entry, delivery, main)
  const write = (entry: Entry): unknown => take(copyEntry(entry), { report: metadataOf(entry).report }) || undefined
  return Object.assign(write, { [OWN]: { ...given, take } })
}

type Pass = (entry: Entry, report: Report | undefined) => unknown

/** As `defineWrite`, for a level as a program gave it. By default the output is one that sends its entries later. */
export const filterByLevel = (level: unknown, write: Pass, writesAtOnce = false): Output['write'] =>
  defineWrite({
    level: level === 'all' ? undefined : readLevelSetting(level),
    take: (entry, { report }) => write(entry, report),
    writesAtOnce,
  })

/** An output in front of another. `wrap` is given the function that passes an entry on. */
export function wrapOutput(inner: Output, wrap: (pass: Pass) => { write: Pass; flush(): void }): Output {
  const own = ownOf(inner)
  let lastMain: LineOutput | undefined
  const wrapper = wrap((entry, report) =>
    own && own === ownOf(inner) ? own.take(entry, { report }, lastMain) : inner.write(entry),
  )
  const take: OwnOutput['take'] = (entry, { report }, main) => {
    lastMain = main
    return wrapper.write(entry, report)
  }
  const afterFlush = (method: 'flush' | 'close') => (): unknown => {
    wrapper.flush()
    return inner[method]?.()
  }
  return {
    write: own ? defineWrite({ ...own, take }) : (entry) => take(entry, { report: metadataOf(entry).report }),
    flush: afterFlush('flush'),
    close: Object.assign(afterFlush('close'), { [WRAPPED]: inner }),
    ...(NEEDS_CALLER in inner && { [NEEDS_CALLER]: true }),
  }
}
