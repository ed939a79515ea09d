// Those who know winston take `outputs` for the whole list, in which each has a level of its own.

import { DEFAULT_LEVELS } from '../filter/level-setting.js'
import { highest, LABELS } from '../filter/levels.js'
import { variable } from '../hosts/process.js'
import { stdout } from '../hosts/stdio.js'
import { loggerLine } from '../messages/lines-to-type.js'
import { warnOnce } from '../messages/warn.js'
import { internalsOf, type OutputList } from '../write/output-list.js'
import type { Change, Given } from './given.js'

interface Checked {
  readonly given: Given
  readonly changes: Change
  readonly outputs: OutputList
}

/** Warns of an output that is wider than its logger, or that repeats it on stdout. */
export function checkOutputs({ given, changes, outputs }: Checked, levelText: string | undefined): void {
  const hasDefaultLevel = !levelText && !given.backlog && given.level.rules.length === 0
  for (const output of hasDefaultLevel ? [...given.file, ...given.outputs] : []) {
    const { level, always } = internalsOf(output) ?? {}
    const levels = level?.rules.reduce((all, rule) => all | rule.levels, 0) ?? 0
    const label = LABELS[highest(levels)]
    if (levels > DEFAULT_LEVELS && !always && !variable('LS_WATCH'))
      warnOnce(
        `an output only narrows its logger's level, which hides ${label}; to give it those entries anyway, write: always: '${label}'; to show them everywhere, write: ${loggerLine(`level: '${label}'`)}`,
      )
  }
  const [first, ...others] = outputs.items.filter(({ lineOutput }) => lineOutput?.destination === stdout)
  if (!changes.file && first?.settings.isMain && others.some(({ settings }) => !settings.isMain))
    warnOnce(
      `entries reach stdout twice, as outputs adds to file; write: ${loggerLine("file: 'app.log', outputs: ['stdout']")}`,
    )
}
