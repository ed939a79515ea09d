import type { EncodedEntry } from '../entry/encoded.js'
import { memberPrefix, quote } from '../entry/quote.js'
import type { Field } from '../entry/walk.js'
import { LABELS } from '../filter/levels.js'
import type { Display } from './display.js'
import { stripColor } from './escape.js'
import { utcTime } from './time.js'

const LEVEL_MEMBERS = LABELS.map((label) => ['"level":"', label, '",'].join(''))

/** `{"time":…,"level":…,"logger":…,"msg":…,…fields}` */
export function formatJson(entry: EncodedEntry, display: Display): string {
  const { level, label, name, tag, caller, error } = entry
  let line = display.time ? '{"time":"' + utcTime(entry.time) + '",' : '{'
  if (display.label) line += LEVEL_MEMBERS[level]
  if (uses('label', entry, display)) line += '"label":' + quote(label) + ','
  if (uses('logger', entry, display)) line += '"logger":' + quote(name) + ','
  if (uses('tag', entry, display)) line += '"tag":' + quote(tag) + ','
  if (display.pid) line += `"pid":${entry.pid ?? process.pid},`
  if (display.proc && caller) line += `"caller":${quote(`${caller.file}|${caller.line}`)},`
  line += '"msg":' + quote(stripColor(entry.message))
  if (error !== undefined) line += ',"err":' + error
  for (const { key, json } of entry.fields) {
    if (json !== undefined) line += memberPrefix(uses(key, entry, display) ? freeKey(key, entry.fields) : key) + json
  }
  return line + '}'
}

/** Whether the line has that key as one of its own. */
function uses(key: string, entry: EncodedEntry, display: Display): boolean {
  switch (key) {
    case 'time':
      return display.time
    case 'level':
      return display.label
    case 'label':
      return display.label && entry.label !== LABELS[entry.level]
    case 'logger':
      return display.name && entry.name !== ''
    case 'tag':
      return display.name && entry.tag !== ''
    case 'pid':
      return display.pid
    case 'caller':
      return display.proc && entry.caller !== undefined
    case 'err':
      return entry.error !== undefined
    default:
      return key === 'msg'
  }
}

/** The key with as many underscores before it as it takes for no field to have it. */
export function freeKey(key: string, fields: readonly Pick<Field, 'key'>[]): string {
  const candidate = `_${key}`
  return fields.some((field) => field.key === candidate) ? freeKey(candidate, fields) : candidate
}
