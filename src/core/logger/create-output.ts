import { NEEDS_CALLER, needsCaller } from '../call/caller.js'
import type { Output } from '../call/entry.js'
import { stdout } from '../hosts/stdio.js'
import { defineWrite } from '../write/define-write.js'
import { flushOutputs } from '../write/lifecycle.js'
import { LineOutput } from '../write/line-output.js'
import { openOutputs } from '../write/output-list.js'
import { DEFAULT_LINE_OPTIONS } from '../write/output-settings.js'
import { type Change, merge } from './given.js'

export type ClosableOutput = Output & Required<Pick<Output, 'flush' | 'close'>>

/** What `output()` gives: the outputs in its `file`, under its own options. It changes no file until it is opened. */
export function createOutput(change: Change, truncates: boolean): ClosableOutput {
  const { file = [new LineOutput(stdout)], level, always } = change
  const options = merge(DEFAULT_LINE_OPTIONS, change)
  let isOpen = false
  const write = defineWrite({
    level,
    always,
    addTo: (list, outer) => list.add(file, { ...outer, options: merge(outer.options, change) }),
    open() {
      if (!isOpen) openOutputs(file, { options }, truncates)
      isOpen = true
    },
  })
  return {
    write,
    flush: () => flushOutputs(file),
    close: () => flushOutputs(file, undefined, file),
    ...(needsCaller(options, file) && { [NEEDS_CALLER]: true }),
  }
}
