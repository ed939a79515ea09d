import { ifPossible } from '../base/if-possible.js'
import type { Ids } from '../filter/mask.js'
import { CopyEncoder } from '../values/encoders.js'
import { type ErrorData, isErrorData } from '../values/error-data.js'
import type { Data } from '../values/kinds.js'
import { Walk } from '../values/walk.js'
import type { Call, CallDetails } from './call.js'
import type { Draft } from './draft.js'
import type { Entry } from './entry.js'
import { addFields, EntryFields } from './fields.js'
import { withMetadata } from './metadata.js'

const NINE = 57
const NO_DETAILS: CallDetails = {}

/** Whether the draft's fields can go to a line as they are read: none has to replace, rename or look at another. */
export function hasSimpleFields(draft: Draft, { details }: Call, ids: Ids): boolean {
  const { text, errors, id } = draft
  const hasMessage = errors.length === 1 || (errors.length === 0 && text !== undefined)
  if (details !== undefined || !hasMessage || (id !== undefined && ids.nameOf(id) !== '')) return false
  try {
    for (let index = 1, later = draft.source(1); later; later = draft.source(++index)) {
      for (let at = 0; at < index; at++) for (const key in draft.source(at)) if (key in later) return false
      // A key that is a number comes first in its object, and in an `Entry` it would come before all the others.
      for (const key in later) {
        if (key.charCodeAt(0) <= NINE) return false
        break
      }
    }
    return true
  } catch {
    // `addFields` will show what the proxy threw.
    return false
  }
}

/** Makes the draft's `Entry`: copies its fields to plain data, and adds those that lslog names itself. */
export function createEntry(draft: Draft, { details = NO_DETAILS }: Call, ids: Ids): Entry {
  const { time, level, label, name, tag, id, error, caller, errors, inherited, walk } = draft
  const { timer, stack, objects, levelless, dumpEnd } = details
  const fields = new EntryFields()
  for (let index = 0, source = draft.source(0); source; source = draft.source(++index)) {
    fields.mayClash = index > 0
    addFields(fields, source, walk, CopyEncoder)
  }
  fields.mayClash = true
  for (let index = 1; index < errors.length; index++) fields.addReserved(`err${index + 1}`, errors[index], walk)
  draft.finishMessage(draft.text === undefined ? errorAmong(draft, fields.data) : undefined)
  const entry = { time, level, label, name, tag, id, message: draft.message, fields: fields.data, error, caller }

  if (timer) {
    entry.message = [walk.fitText(timer.subject), entry.message].filter(Boolean).join(' ') || 'done'
    fields.addReserved('ms', timer.ms, walk)
    // The time stands before the call's own fields.
    const isInherited = (key: string): boolean => inherited.some((source) => Object.hasOwn(source, key))
    for (const [key, value] of Object.entries(fields.data))
      if (key !== 'ms' && !isInherited(key)) fields.add(key, value)
  }
  const idNames = id !== undefined && ids.nameOf(id)
  if (idNames) fields.addReserved('ids', idNames, walk)
  if (stack) fields.addReserved('stack', stack, walk)
  if (objects !== undefined) {
    const list = ifPossible(() => Array.isArray(objects)) ? objects : [objects]
    fields.addReserved('objects', list, new Walk(walk.redaction, walk.budget, 'dump'))
  }
  if (levelless) entry.message = entry.message.replace(/\r?\n$/, '')
  return levelless || dumpEnd !== undefined ? withMetadata(entry, { levelless, dumpEnd }) : entry
}

/** The first error among the call's own fields. */
const errorAmong = ({ first, last }: Draft, fields: Data): ErrorData | undefined =>
  [first, last]
    .flatMap((source) => ifPossible(() => Object.keys(source ?? {})) ?? [])
    .map((key) => fields[key])
    .find(isErrorData)
