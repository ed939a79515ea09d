import { NEEDS_CALLER } from '../call/caller.js'
import type { Output } from '../call/entry.js'
import { now } from '../hosts/clock.js'
import { defineWrite } from '../write/define-output.js'
import { flushOutputs, type OwnOutput, openOutputs, writeToPlaces } from '../write/dispatch.js'
import type { LineOutput } from '../write/line-output.js'
import { type Change, defaultsWith, merge, settingsOf } from './settings.js'

/** The output with those settings. It changes no file until it is opened. */
export function createOutput(change: Change, empty: boolean): Required<Output> {
  const settings = settingsOf({ defaults: defaultsWith({}) }, change)
  const { places, report } = settings
  let isOpen = false
  let inherited: { main?: LineOutput; output: LineOutput } = { output: settings }

  const own: OwnOutput = {
    level: change.level,
    writesAtOnce: true,
    places,
    open() {
      if (!isOpen) places.open(settings, report, empty)
      isOpen = true
      openOutputs(places.outputs)
    },
    take(entry, delivery, main) {
      // In the place of a logger's file, it takes from the logger what it was not given itself.
      if (main !== inherited.main)
        inherited = { main, output: merge(main ?? settings, { ...change, places }) as LineOutput }
      writeToPlaces(inherited.output, entry, delivery, now())
    },
  }
  const finish = (isClosing: boolean) => (): unknown => {
    const written = places.flush()
    if (isClosing) places.close()
    if (places.outputs.length === 0) return written
    return Promise.all([written, flushOutputs(places.outputs, report, isClosing ? places.outputs : [])])
  }
  return {
    write: defineWrite(own),
    flush: finish(false),
    close: finish(true),
    ...(settings.needsCaller && { [NEEDS_CALLER]: true }),
  }
}
