import { copyEntry } from '../call/copy.js'
import type { Entry, Output } from '../call/entry.js'
import { metadataOf, type Report } from '../call/metadata.js'
import { Outgoing } from './outgoing.js'
import { INTERNALS, type OutputInternals, OutputList } from './output-list.js'

/**
 * Makes the public `write` of one of lslog's own outputs. A logger does not call it, and uses the internals instead.
 * A program may, so it first copies the entry to plain data.
 */
export function defineWrite(internals: OutputInternals): Output['write'] {
  let known: { readonly report: Report | undefined; readonly list: OutputList } | undefined
  const write = (entry: Entry): void => {
    const { report } = metadataOf(entry)
    if (known === undefined || known.report !== report)
      known = { report, list: new OutputList([], [{ write }], report) }
    known.list.write(new Outgoing(copyEntry(entry)))
  }
  // `take` tells this very function from a spy on it, and is what an earlier release of lslog calls.
  return Object.assign(write, { [INTERNALS]: Object.assign(internals, { take: write }) })
}
