import { NEEDS_CALLER } from '../call/caller.js'
import type { Output } from '../call/entry.js'
import { TAGS } from '../format/display.js'
import { now } from '../hosts/clock.js'
import { defineWrite } from '../write/define-output.js'
import type { DirectWrite } from '../write/dispatch.js'
import { hasColor, type LineOutput, lineFor } from '../write/line-output.js'
import { RotatableFile } from '../write/rotatable-file.js'
import { OUTPUT_OPTIONS, type OutputOptions, readOptions } from './options.js'
import { defaultsWith, settingsOf } from './settings.js'

/** An output for the `outputs` option, which writes as a logger's main one does. It inherits nothing from the logger. */
export function output(options: OutputOptions = {}): Output {
  return rotatableOutput(options)
}

/** As `output`, but `beforeWrite` may rotate the file, or move on to another. */
export function rotatableOutput(
  options: OutputOptions,
  beforeWrite?: (file: RotatableFile, text: string, time: number) => void,
): Required<Output> {
  const { change, empty } = readOptions(options, OUTPUT_OPTIONS)
  const settings = settingsOf({ defaults: defaultsWith({}) }, change)
  const file = new RotatableFile(settings.destination)
  settings.destination.open(settings, settings.report, empty)

  const write: DirectWrite = (entry, report, main, mainLine) => {
    const text = (main && formatsAlike(main, settings) ? mainLine : lineFor(entry, settings)) + settings.eol
    beforeWrite?.(file, text, entry.time)
    file.destination.write(text, settings, report, entry.level, now())
  }
  write.isEcho = () => file.destination.isEcho()
  return {
    write: defineWrite(settings.level, write, true),
    flush: () => file.destination.flush(),
    close: () => file.destination.close(),
    ...(settings.needsCaller && { [NEEDS_CALLER]: true }),
  }
}

/** Whether the two give the same line for any entry. */
function formatsAlike(a: LineOutput, b: LineOutput): boolean {
  if (a.format !== b.format || typeof a.format !== 'string' || hasColor(a) !== hasColor(b)) return false
  return a.display === b.display || TAGS.every((tag) => a.display[tag] === b.display[tag])
}
