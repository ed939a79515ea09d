import { stripColor } from '../base/escape.js'
import { flatten, isPlain, jsonOf, nextKeyJson, quote } from '../base/json.js'
import { memoize } from '../base/memo.js'
import type { Entry } from '../call/entry.js'
import { LABELS } from '../filter/levels.js'
import { RealDate } from '../hosts/clock.js'
import { isoText } from '../values/time.js'
import type { Display } from './display.js'

const OWN_KEYS = ['time', 'level', 'label', 'logger', 'tag', 'pid', 'caller', 'msg', 'err']
/** `,"key":`, or nothing for a key that the line may have already. */
const usualKeyJson = memoize((key) => (OWN_KEYS.includes(key) ? '' : nextKeyJson(key)))
const LEVEL_JSON = LABELS.map((label) => flatten(`"level":"${label}",`))
const loggerJson = memoize((name) => flatten(`"logger":${quote(name)},`))

// A busy program writes many entries in each millisecond, so the last text is kept.
let last = { time: Number.NaN, json: '' }

function timeJson(time: number): string {
  if (time !== last.time) last = { time, json: flatten(`{"time":"${isoText(new RealDate(time))}",`) }
  return last.json
}

/** `{"time":…,"level":…,"logger":…,"msg":…,…fields}` */
export function formatJson(entry: Entry, display: Display, pid: number): string {
  const { level, label, name, tag, caller, message, error, fields } = entry
  let line = display.time ? timeJson(entry.time) : '{'
  if (display.label) line += LEVEL_JSON[level]
  if (display.label && label !== LABELS[level]) line += '"label":' + quote(label) + ','
  if (display.name && name) line += loggerJson(name)
  if (display.name && tag) line += '"tag":' + quote(tag) + ','
  if (display.pid) line += `"pid":${pid},`
  if (display.proc && caller) line += `"caller":${quote(`${caller.file}|${caller.line}`)},`
  const heading = line
  line += isPlain(message) ? '"msg":"' + message + '"' : '"msg":' + quote(stripColor(message))
  if (error !== undefined) line += ',"err":' + jsonOf(error)
  for (const key in fields) {
    const value = fields[key]
    if (value === undefined || !Object.prototype.hasOwnProperty.call(fields, key)) continue
    line +=
      (usualKeyJson(key) || nextKeyJson(isTaken(key, heading, entry) ? unusedKey(key, fields) : key)) + jsonOf(value)
  }
  return line + '}'
}

const isTaken = (key: string, heading: string, { error }: Entry): boolean =>
  key === 'msg' || (key === 'err' ? error !== undefined : heading.includes(`"${key}":`))

/** The key with as many underscores before it as it takes for no field to have it. */
const unusedKey = (key: string, fields: object): string =>
  `_${key}` in fields ? unusedKey(`_${key}`, fields) : `_${key}`
