import type { Ids } from '../filter/mask.js'
import { readArguments } from './arguments.js'
import type { Call } from './call.js'
import type { Caller, Entry, ErrorData } from './entry.js'
import { attempt, fieldsOf, primitiveText } from './kinds.js'
import { addOwnField } from './layers.js'
import { withOrigin } from './origin.js'
import type { Redaction } from './redact.js'
import { Walk } from './walk.js'

/** An object of fields, or a function giving one for each entry. */
export type FieldSource = object | (() => object | undefined)

export interface CaptureSettings {
  readonly id: number | undefined
  readonly ids: Ids
  readonly tag: string | (() => unknown)
  /** The fields of the logger's ancestors, then its own. */
  readonly fields: readonly FieldSource[]
  readonly redact: Redaction | undefined
}

/** What the place of a call adds to its entry. */
export interface Site {
  readonly fields: object | undefined
  readonly caller: Caller | undefined
  readonly stack: string | undefined
}

/** Turns a call into an entry, reading every value now. */
export function capture(
  name: string,
  settings: CaptureSettings,
  call: Call,
  args: readonly unknown[],
  site: Site,
): Entry {
  const time = Date.now()
  const walk = new Walk(settings.redact)
  const layers: object[] = []
  if (site.fields) layers.push(site.fields)
  for (const source of settings.fields) layers.push(typeof source === 'function' ? fieldsFrom(source) : source)
  if (call.fields) layers.push(call.fields)

  const givenAt = layers.length
  let { message, error } = readArguments(args, layers, walk)
  if (call.timed) {
    message = [walk.text(call.timed.subject), message].filter(Boolean).join(' ') || 'done'
    addOwnField(layers, 'ms', call.timed.ms, givenAt)
  }
  const id = call.id ?? settings.id
  const idName = id === undefined ? '' : settings.ids.nameOf(id)
  if (idName !== '') addOwnField(layers, 'ids', idName)
  if (site.stack) addOwnField(layers, 'stack', site.stack)
  if (call.objects !== undefined) {
    walk.isDump = true
    const objects = attempt(() => (Array.isArray(call.objects) ? call.objects : [call.objects]))
    addOwnField(layers, 'objects', objects)
  }
  const errorData = error && errorDataOf(error, walk)
  const entry: Entry = {
    time,
    level: call.level,
    label: call.label,
    name: walk.text(name) || undefined,
    tag: (typeof settings.tag === 'string' ? settings.tag : walk.text(tagFrom(settings.tag))) || undefined,
    id,
    message: call.chomp ? message.replace(/\r?\n$/, '') : message,
    fields: walk.fields(layers),
    error: errorData,
    caller: site.caller,
  }
  const { levelless, dumpEnd } = call
  return levelless || dumpEnd !== undefined ? withOrigin(entry, { levelless, dumpEnd }) : entry
}

function fieldsFrom(source: object): object {
  const fields = attempt(source as () => unknown) ?? {}
  return typeof fields === 'object' ? fieldsOf(fields) : { fields }
}

function tagFrom(source: () => unknown): string {
  return attempt(() => primitiveText(source() ?? '')) as string
}

/** An entry's error is always an object, even when all that could be had of it is a mark. */
function errorDataOf(error: Error, walk: Walk): ErrorData {
  const data = walk.item(error)
  return typeof data === 'string' ? { name: 'Error', message: data } : (data as ErrorData)
}
