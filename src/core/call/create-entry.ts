import { ifPossible } from '../base/if-possible.js'
import type { Ids } from '../filter/mask.js'
import { now } from '../hosts/clock.js'
import { SMALL_BYTES } from '../values/budget.js'
import { type Data, isError, isObject } from '../values/kinds.js'
import { primitiveText, readProperty, resultOf } from '../values/read.js'
import type { Redaction } from '../values/redact.js'
import { Walk } from '../values/walk.js'
import { readArguments } from './arguments.js'
import type { Call, CallDetails } from './call.js'
import { type Entry, type ErrorData, isErrorData } from './entry.js'
import { addFields, addReservedField, copyIfWide, fieldsOf, isFields, moveToEnd, needNoWalk } from './fields.js'
import { describe, redactQuotedErrors, simpleMessage } from './message.js'
import { withMetadata } from './metadata.js'

/** An object of fields, or a function giving one for each entry. */
export type FieldSource = object | (() => object | undefined)

export interface EntrySettings {
  readonly idBits: number | undefined
  readonly ids: Ids
  readonly tag: string | (() => unknown)
  readonly redact: Redaction | undefined
}

export const newEntry = (name: string, { level, label }: Call, message: string): Entry => ({
  time: now(),
  level,
  label,
  name: name || undefined,
  tag: undefined,
  id: undefined,
  message,
  fields: {},
  error: undefined,
  caller: undefined,
})

/** Turns a call into an entry, reading every value now. `inherited` has the fields of the context and the logger. */
export function createEntry(
  name: string,
  settings: EntrySettings,
  inherited: readonly FieldSource[],
  call: Call,
  args: readonly unknown[],
): Entry {
  const { tag, redact } = settings
  const entry = newEntry(name, call, '')
  entry.tag = (typeof tag === 'string' ? tag : tagFrom(tag)) || undefined
  entry.id = call.details?.id ?? settings.idBits
  // The usual call is a message, perhaps with placeholders, and then perhaps fields or an error.
  const last = args.length > 1 ? args[args.length - 1] : undefined
  const hasFields = isFields(last)
  const hasError = !hasFields && isError(last)
  const message = call.details ? '' : simpleMessage(args, hasFields || hasError ? args.length - 1 : args.length)
  if (!message || message.length + name.length > SMALL_BYTES)
    return fillEntry(entry, settings, inherited, args, call.details)

  let walk = redact || hasError ? new Walk(redact) : undefined
  if (hasError) entry.error = errorDataOf(last, walk as Walk)
  walk = addInherited(entry.fields, inherited, walk)
  if (hasFields) walk = addCallFields(entry, fieldsOf(last), walk, inherited.length > 0)
  if (entry.id !== undefined) addIds(entry, settings, walk ?? new Walk(undefined))
  entry.message = redactQuotedErrors(message, walk)
  return entry
}

function addCallFields(entry: Entry, source: object, walk: Walk | undefined, hasInherited: boolean): Walk | undefined {
  const copy = walk || hasInherited ? undefined : copyIfWide(source)
  if (!copy || !needNoWalk(copy)) return addFields(entry.fields, copy ?? source, walk, hasInherited)
  entry.fields = copy
  return undefined
}

/** Fills in the entry of any call that is not the usual one. */
function fillEntry(
  entry: Entry,
  settings: EntrySettings,
  inherited: readonly FieldSource[],
  args: readonly unknown[],
  details: CallDetails = {},
): Entry {
  const { fields } = entry
  const { timer, stack, objects, levelless, dumpEnd } = details
  const walk = new Walk(settings.redact)
  const { message, errors, sources } = readArguments(args, walk)
  const [error, ...otherErrors] = errors
  entry.name &&= describe(entry.name, walk)
  entry.error = error && errorDataOf(error, walk)

  addInherited(fields, inherited, walk)
  const inheritedKeys = timer ? Object.keys(fields) : []
  const ownSources = [...(details.fields ? [details.fields] : []), ...sources.map(fieldsOf)]
  for (const source of ownSources) addFields(fields, source, walk, true)
  for (const [index, other] of otherErrors.entries()) addReservedField(fields, `err${index + 2}`, other, walk)
  entry.message =
    message === undefined ? messageOfError(error, fields, ownSources, walk) : redactQuotedErrors(message, walk)

  if (timer) {
    entry.message = [describe(timer.subject, walk), entry.message].filter(Boolean).join(' ') || 'done'
    addReservedField(fields, 'ms', timer.ms, walk)
    for (const key of Object.keys(fields)) if (key !== 'ms' && !inheritedKeys.includes(key)) moveToEnd(fields, key)
  }
  addIds(entry, settings, walk)
  if (stack) addReservedField(fields, 'stack', stack, walk)
  if (objects !== undefined) {
    const list = ifPossible(() => Array.isArray(objects)) ? objects : [objects]
    addReservedField(fields, 'objects', list, new Walk(walk.redaction, walk.budget, 'dump'))
  }
  if (levelless) entry.message = entry.message.replace(/\r?\n$/, '')
  return levelless || dumpEnd !== undefined ? withMetadata(entry, { levelless, dumpEnd }) : entry
}

function addInherited(fields: Data, sources: readonly FieldSource[], startedWalk: Walk | undefined): Walk | undefined {
  let walk = startedWalk
  for (let index = 0; index < sources.length; index++) {
    const source = sources[index] as FieldSource
    walk = addFields(fields, typeof source === 'function' ? fieldsFrom(source) : source, walk, index > 0)
  }
  return walk
}

function fieldsFrom(source: object): object {
  const fields = resultOf(source as () => unknown) ?? {}
  return isObject(fields) ? fieldsOf(fields) : { fields }
}

function tagFrom(source: () => unknown): string {
  const tag = resultOf(source) ?? ''
  return describe(
    resultOf(() => primitiveText(tag)),
    new Walk(undefined),
  )
}

function addIds({ id, fields }: Entry, { ids }: EntrySettings, walk: Walk): void {
  const names = id === undefined ? '' : ids.nameOf(id)
  if (names !== '') addReservedField(fields, 'ids', names, walk)
}

/** An entry's error is always an object, even when all that could be had of it is a mark. */
function errorDataOf(error: Error, walk: Walk): ErrorData {
  const data = walk.copyItem(error)
  return typeof data === 'string' ? { name: 'Error', message: data } : (data as ErrorData)
}

/** A call without a message takes that of its error, or of an error among its fields, as the rules leave it. */
function messageOfError(error: Error | undefined, fields: Data, sources: readonly object[], walk: Walk): string {
  const keys = sources.flatMap((source) => ifPossible(() => Object.keys(source)) ?? [])
  const found = error ?? keys.map((key) => fields[key]).find(isErrorData)
  if (found === undefined) return ''
  const message = readProperty(found, 'message')
  const key = typeof message === 'string' && /\S/.test(message) ? 'message' : 'name'
  const text = key === 'message' ? message : readProperty(found, key)
  // An error among the fields has been through the rules already.
  return describe(error && walk.redaction ? walk.redaction.apply(key, text, error) : text, walk).trimStart()
}
