// `child` takes fields in first place and options in second. Those who know other loggers mix the two up.

import { copyFields } from '../call/fields.js'
import { show } from '../messages/options.js'
import { warnOnce } from '../messages/warn.js'
import { isPlainObject } from '../values/kinds.js'
import { isDataFile } from '../write/data-file.js'
import { readPath } from '../write/open.js'
import { nameOf } from './naming.js'
import type { LoggerOptions } from './options.js'
import type { LoggerState } from './state.js'

/** Options in the place of fields show up in the line, and are soon noticed. But `redact` would let a secret out first. */
export function childFields(object: object): object {
  const fields = copyFields(object)
  if (fields.redact) warnOnce("child({ redact }) adds a field and hides nothing; use child('', { redact })")
  return fields
}

/** Gives a child its options, unless the only one is a `file` that is plainly no log. */
export function applyChildOptions(child: LoggerState, name: unknown, options: LoggerOptions): void {
  const file = options?.file
  const isOnlyFile = file && Object.values(options).filter((value) => value !== undefined).length === 1
  if (!isOnlyFile || !isDataFile(file) || readPath(file) === child.settings().destination.inner.path) {
    child.apply(options)
    return
  }
  const call = `log.child(${show(isPlainObject(name) ? '' : nameOf(name))}`
  const option = `file: ${show(typeof file === 'string' ? file : readPath(file))}`
  warnOnce(
    `child() leaves ${show(file)} alone, as it is no log; for a log in it, write: ${call}, { ${option}, writeMode: 'a' }); for a field, write: ${call}).child({ ${option} })`,
    'data file',
  )
}
