// Tells whether a file starts with a line that a logger could have written, by holding it against samples of its lines.
import { wildcardTest } from '../base/wildcard.js'
import { LEVEL_CALLS } from '../call/call.js'
import { sampleLine } from '../format/format.js'
import type { LoggerState } from './state.js'

/** It stands for the message, and holds nothing that a format escapes. */
const MESSAGE = '\ue000'

/** The first line, less what differs from run to run: its numbers and its padding. */
const shapeOf = (text: string): string =>
  text
    .replace(/[\r\n].*/s, '')
    .replace(/\d+/g, '0')
    .replace(/ +/g, ' ')

/** Whether the first line of the text fits the logger's format and tags, at some level. */
export function fitsLogger(text: string, logger: LoggerState): boolean {
  const { given } = logger.settings()
  const caller = { file: '*', line: 0, function: '*' }
  const entry = {
    time: 0,
    id: 0,
    tag: given.tag ? '*' : undefined,
    message: MESSAGE,
    fields: {},
    error: undefined,
    caller,
  }
  /** `needed` is what a sample must have, so that not just any text fits it. */
  const fits = (name: string, needed: RegExp): boolean =>
    [...LEVEL_CALLS, ...(given.labels?.values() ?? [])].some((call) => {
      const [before, after = ''] = shapeOf(sampleLine({ ...entry, ...call, name }, given)).split(MESSAGE)
      const sample = `${before || `*${after}`}*`
      return needed.test(sample) && wildcardTest(sample)(shapeOf(text))
    })
  // Where the line has a time or a level, the name may be that of another job.
  return fits(logger.name && `${logger.name}*`, /[^* ]/) || fits('*', /\w/)
}
