import type { EncodedEntry } from '../entry/encoded.js'
import { MAX_ENTRY_BYTES, TRUNCATED } from '../entry/walk.js'
import { COLORS } from '../filter/levels.js'
import { BLOCK_INDENT, dumpBlock, errorBlock, mayHoldError, splitField, stackBlock } from './blocks.js'
import type { Display } from './display.js'
import { DIM, escapeLine, escapeLines, paint } from './escape.js'
import { perHeading } from './heading.js'
import { keyText, pairPrefix, valueText } from './pair.js'
import { localTime } from './time.js'

/** What the further lines of a message start with. */
export const INDENT = '  '

/** `[time][label][name][tag][pid][proc] message key=value` */
export function formatText(entry: EncodedEntry, display: Display, color: boolean): string {
  const tags = textTags(entry, display.time ? localTime(entry.time) : '', display, color)
  const body = textBody(entry, tags === '' ? '' : INDENT, color)
  const isBlockOnly = entry.message === '' && body[0] === '\n'
  return tags === '' || body === '' || isBlockOnly ? tags + body : tags + ' ' + body
}

const textTags = perHeading((entry, time, display, color) => {
  const { name, tag, caller } = entry
  let tags = ''
  if (display.time) tags += paint('[' + time + ']', DIM, color)
  if (display.label) tags += paint('[' + escapeLine(entry.label) + ']', COLORS[entry.level] as string, color)
  if (display.name && name !== '') tags += '[' + escapeLine(name) + ']'
  if (display.name && tag !== '') tags += '[' + escapeLine(tag) + ']'
  if (display.pid) tags += paint(`[${entry.pid ?? process.pid}]`, DIM, color)
  if (display.proc && caller) tags += paint(`[${escapeLine(caller.file)}|${caller.line}]`, DIM, color)
  return tags
})

/** All that follows the tags: the message and the fields, then the blocks under them. */
export function textBody(entry: EncodedEntry, indent: string, color: boolean): string {
  const { dumpEnd } = entry.origin
  let line = escapeLines(entry.message, indent, color)
  let blocks = entry.error === undefined ? '' : errorBlock(JSON.parse(entry.error), color)
  for (const field of entry.fields) {
    const { key } = field
    let { json } = field
    if (key === 'objects' && dumpEnd !== undefined && json?.[0] === '[') {
      blocks += dumpBlock(JSON.parse(json), color) + (dumpEnd && `\n${BLOCK_INDENT}${escapeLine(dumpEnd)}`)
      continue
    }
    if (key === 'stack' && json?.startsWith('"    at ')) {
      blocks += stackBlock(JSON.parse(json), color)
      continue
    }
    if (json !== undefined && mayHoldError(json)) {
      const [rest, errors] = splitField(key, JSON.parse(json), color)
      blocks += errors
      if (rest === '') continue
      json = rest
    }
    line +=
      (line === '' || color ? (line && ' ') + paint(`${keyText(key)}=`, DIM, color) : pairPrefix(key)) + valueText(json)
  }
  const body = line + blocks
  // The walk has kept the values within the limit, but indenting and escaping them can add to that.
  return body.length > MAX_ENTRY_BYTES ? body.slice(0, MAX_ENTRY_BYTES - 1024) + TRUNCATED : body
}
