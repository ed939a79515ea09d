import { stripColor } from '../base/escape.js'
import { isPlain, jsonOf, memberJson, quote } from '../base/json.js'
import { host } from '../base/runtime.js'
import type { Entry } from '../entry/entry.js'
import { originOf } from '../entry/origin.js'
import { LABELS } from '../filter/levels.js'
import type { Display } from './display.js'
import { perHeading } from './heading.js'
import { utcTime } from './time.js'

/** `{"time":…,"level":…,"logger":…,"msg":…,…fields}` */
export function formatJson(entry: Entry, display: Display): string {
  const { message, error, fields } = entry
  let line = openingOf(entry, display.time ? utcTime(entry.time) : '', display, false)
  line += isPlain(message) ? message + '"' : quote(stripColor(message)).slice(1)
  if (error !== undefined) line += ',"err":' + jsonOf(error)
  for (const key in fields) {
    const value = fields[key]
    // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this spelling free inside for-in
    if (value === undefined || !Object.prototype.hasOwnProperty.call(fields, key)) continue
    line += memberJson(uses(key, entry, display) ? freeKey(key, fields) : key, value)
  }
  return line + '}'
}

/** The line up to and with the message's opening quote. */
const openingOf = perHeading((entry, time, display) => {
  const { level, label, name = '', tag = '', caller } = entry
  let line = display.time ? '{"time":"' + time + '",' : '{'
  if (display.label) line += '"level":"' + LABELS[level] + '",'
  if (uses('label', entry, display)) line += '"label":' + quote(label) + ','
  if (uses('logger', entry, display)) line += '"logger":' + quote(name) + ','
  if (uses('tag', entry, display)) line += '"tag":' + quote(tag) + ','
  if (display.pid) line += `"pid":${originOf(entry).pid ?? host.pid},`
  if (display.proc && caller) line += `"caller":${quote(`${caller.file}|${caller.line}`)},`
  return line + '"msg":"'
})

/** Whether the line has that key as one of its own. */
function uses(key: string, entry: Entry, display: Display): boolean {
  switch (key) {
    case 'time':
      return display.time
    case 'level':
      return display.label
    case 'label':
      return display.label && entry.label !== LABELS[entry.level]
    case 'logger':
      return display.name && !!entry.name
    case 'tag':
      return display.name && !!entry.tag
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
const freeKey = (key: string, fields: object): string => (`_${key}` in fields ? freeKey(`_${key}`, fields) : `_${key}`)
