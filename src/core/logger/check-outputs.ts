// Those who know winston take `outputs` for the whole list of places, each with a level of its own.

import type { Output } from '../call/entry.js'
import { DEFAULT_LEVELS, type LevelRules } from '../filter/level-setting.js'
import { highest, LABELS } from '../filter/levels.js'
import { stdout } from '../hosts/stdio.js'
import { loggerLine } from '../messages/lines-to-type.js'
import { warnOnce } from '../messages/warn.js'
import { ownOf } from '../write/dispatch.js'
import type { Places } from '../write/places.js'

interface Checked {
  readonly level: LevelRules
  readonly backlog: unknown
  readonly print: boolean
  readonly own: { readonly places?: Places }
  readonly places: Places
  readonly allOutputs: readonly Output[]
  checkOutputs: ((isLevelSet: boolean) => void) | undefined
}

/** Makes the function that warns, once, of an output that is wider than its logger or that repeats it on stdout. */
export function outputsCheck(settings: Checked): (isLevelSet: boolean) => void {
  return (isLevelSet) => {
    settings.checkOutputs = undefined
    for (const output of settings.allOutputs) {
      const { level, places } = ownOf(output) ?? {}
      const levels = level?.rules.reduce((all, rule) => all | rule.levels, 0) ?? 0
      const label = LABELS[highest(levels)]
      if (levels > DEFAULT_LEVELS && !isLevelSet && !settings.backlog && settings.level.rules.length === 0)
        warnOnce(
          `an output only narrows its logger's level, which hides ${label}; write: ${loggerLine(`level: '${label}'`)}`,
        )
      if (settings.print && !settings.own.places && places?.has(stdout) && settings.places.has(stdout))
        warnOnce(
          `entries reach stdout twice, as outputs adds to file; write: ${loggerLine("file: 'app.log', outputs: ['stdout']")}`,
        )
    }
  }
}
