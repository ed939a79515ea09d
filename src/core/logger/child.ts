// `child` takes fields in first place and options in second. Those who know other loggers mix the two up.

import { copyFields } from '../call/fields.js'
import { levelNumber } from '../filter/levels.js'
import { objectCode } from '../messages/lines-to-type.js'
import { type OptionError, setUpError, show } from '../messages/set-up.js'
import { warnOnce } from '../messages/warn.js'
import { isPlainObject } from '../values/kinds.js'
import { isDataFile } from '../write/data-file.js'
import { fitsLogger } from './first-line.js'
import { pathOf } from './given.js'
import { nameOf } from './naming.js'
import type { LoggerOptions } from './option-types.js'
import { LOGGER_OPTIONS } from './options.js'
import type { LoggerState } from './state.js'

/** The options whose names are common for fields too. */
const LIKE_FIELDS = ['name', 'id', 'level', 'tag', 'format', 'stack', 'file']

/** Options in the place of fields are written as fields. That is soon noticed, except for these two. */
export function childFields(object: object): object {
  const fields = copyFields(object)
  const { redact, level } = fields
  const isLevel =
    typeof level === 'string' && !/\d/.test(level) && (levelNumber(level) !== undefined || level === 'silent')
  const key = redact ? 'redact' : isLevel && 'level'
  if (key)
    warnOnce(
      `child({ ${key} }) only adds a field; for the option, write: log.child('', ${objectCode({ [key]: fields[key] })})`,
      key,
    )
  return fields
}

/** Gives a child its options, unless the only one is a `file` that is plainly no log. */
export function applyChildOptions(child: LoggerState, name: unknown, options: LoggerOptions): void {
  const start = (): string => `log.child(${show(isPlainObject(name) ? '' : nameOf(name))}`
  const file = options?.file
  const isOnlyFile = file && Object.values(options).filter((value) => value !== undefined).length === 1
  if (
    isOnlyFile &&
    [file].flat().some((item) => isDataFile(item, pathOf(child.settings().given), (text) => fitsLogger(text, child)))
  ) {
    const asLog = `${start()}, ${objectCode({ file, writeMode: 'a' })})`
    const asField = `${start()}).child(${objectCode({ file })})`
    warnOnce(
      `child() leaves ${show(file)} alone, as it is no log; for a log in it, write: ${asLog}; for a field, write: ${asField}`,
      'data file',
    )
    return
  }
  try {
    child.apply(options)
  } catch (thrown) {
    const { option = '', problem } = Object(thrown) as Partial<OptionError>
    const isOption = (key: string): boolean => (LOGGER_OPTIONS as string[]).includes(key)
    if (!option || (isOption(option) && !LIKE_FIELDS.includes(option))) throw thrown
    const pairs = Object.entries(options)
    const known = pairs.filter(([key]) => isOption(key) && key !== option)
    const kept = known.length > 0 ? `, ${objectCode(Object.fromEntries(known))}` : ''
    const fields = objectCode(Object.fromEntries(pairs.filter((pair) => !known.includes(pair))))
    throw setUpError(`${problem}; for a field, write: ${start()}${kept}).child(${fields})`)
  }
}
