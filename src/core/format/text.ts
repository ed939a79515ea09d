import { escapeLine, escapeLines, stripColor } from '../base/escape.js'
import { flatten } from '../base/json.js'
import { memoize } from '../base/memo.js'
import type { Entry } from '../call/entry.js'
import { metadataOf } from '../call/metadata.js'
import { MAX_ENTRY_BYTES, TRUNCATED } from '../values/budget.js'
import { localTime } from '../values/time.js'
import { BLOCK_INDENT, dumpBlock, errorBlock, holdsError, splitErrors, stackBlock } from './blocks.js'
import { colorize, DIM } from './color.js'
import type { Display } from './display.js'
import { keyText, nextKeyText, valueText } from './pair.js'

/** What the further lines of a message start with. */
export const INDENT = '  '
/** A line like a frame, the start of a dump, or the heading of an error. */
const LIKE_A_BLOCK = /\n {4}(?: *at |[-\d"[{]|true|false|null|.*(?:Error|Exception))/

const tagText = memoize((text) => flatten(`[${escapeLine(text)}]`))

/** `[time][label][name][tag][pid][proc] message key=value` */
export function formatText(entry: Entry, display: Display, color: boolean, pid: number): string {
  const { name, tag, caller } = entry
  let tags = ''
  if (display.time) tags += colorize('[' + localTime(entry.time) + ']', DIM, color)
  if (display.label) tags += colorize(tagText(entry.label), entry.level, color)
  if (display.name && name) tags += tagText(name)
  if (display.name && tag) tags += tagText(tag)
  if (display.pid) tags += colorize(`[${pid}]`, DIM, color)
  if (display.proc && caller) tags += colorize(`[${escapeLine(caller.file)}|${caller.line}]`, DIM, color)

  const body = textBody(entry, tags === '' ? '' : INDENT, color, tags !== '')
  const isBlockOnly = entry.message === '' && body[0] === '\n'
  return tags === '' || body === '' || isBlockOnly ? tags + body : tags + ' ' + body
}

/** All that follows the tags: the message and the fields, then the blocks under them. */
export function textBody(entry: Entry, indent: string, color: boolean, marksMessageEnd = false): string {
  const { fields } = entry
  let line = escapeLines(entry.message, indent, color)
  const mayHaveLines = line !== entry.message
  let blocks = entry.error === undefined ? '' : errorBlock(entry.error, color)
  for (const key in fields) {
    if (!Object.prototype.hasOwnProperty.call(fields, key)) continue
    let value = fields[key]
    const block = key === 'objects' || key === 'stack' ? reservedFieldBlock(entry, key, value, color) : undefined
    if (block !== undefined) {
      blocks += block
      continue
    }
    if (holdsError(value)) {
      const split = splitErrors(key, value, color)
      blocks += split.blocks
      if (split.rest === undefined) continue
      value = split.rest
    }
    line += line === '' || color ? (line && ' ') + colorize(`${keyText(key)}=`, DIM, color) : nextKeyText(key)
    line += valueText(value)
  }
  const body = (mayHaveLines && marksMessageEnd ? markMessageEnd(line, blocks !== '') : line) + blocks
  // The walk has kept the values within the limit, but indenting and escaping them can add to that.
  return body.length > MAX_ENTRY_BYTES ? body.slice(0, MAX_ENTRY_BYTES - 1024) + TRUNCATED : body
}

/** A dump and a call stack are fields, but are shown under the line. */
function reservedFieldBlock(entry: Entry, key: string, value: unknown, color: boolean): string | undefined {
  if (key === 'stack')
    return typeof value === 'string' && value.startsWith('    at ') ? stackBlock(value, color) : undefined
  const { dumpEnd } = metadataOf(entry)
  if (dumpEnd === undefined || !Array.isArray(value)) return undefined
  return dumpBlock(value, color) + (dumpEnd && `\n${BLOCK_INDENT}${escapeLine(dumpEnd)}`)
}

/**
 * A reader of the log must be able to tell where a message ends and a block begins. If the message's last lines are
 * indented as a block is, or the last one starts with a backslash already, that line gets a backslash.
 */
function markMessageEnd(lines: string, hasBlocks: boolean): string {
  const plain = stripColor(lines)
  const isAmbiguous = /\n {4}(?! )/.test(plain) && (hasBlocks || LIKE_A_BLOCK.test(plain))
  if (!(isAmbiguous || plain.includes('\n  \\')) || !/\n {2}\\* {2}.*$/.test(plain)) return lines
  const at = lines.lastIndexOf('\n') + 1 + INDENT.length
  return `${lines.slice(0, at)}\\${lines.slice(at)}`
}
