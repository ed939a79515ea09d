import { escapeLine, escapeLines, stripColor } from '../base/escape.js'
import { isPlain } from '../base/json.js'
import { flatten } from '../base/strings.js'
import type { EntryStart } from '../call/entry.js'
import type { LineEncoder } from '../call/logger-fields.js'
import { metadataOf } from '../call/metadata.js'
import { MAX_ENTRY_BYTES, TRUNCATED } from '../values/budget.js'
import { type EncoderClass, jsonOf } from '../values/encoders.js'
import { isObject } from '../values/kinds.js'
import { localTime } from '../values/time.js'
import { BLOCK_INDENT, dumpBlock, ErrorLifter, errorBlock, splitErrors, stackBlock } from './blocks.js'
import { colorize, DIM } from './color.js'
import { headingText } from './heading.js'
import { keyText, nextKeyText, valueText } from './pair.js'
import type { LineStyle } from './style.js'

/** What the further lines of a message start with. */
export const INDENT = '  '
/** A line like a frame, the start of a dump, or the heading of an error. */
const LIKE_A_BLOCK = /\n {4}(?: *at |[-\d"[{]|true|false|null|.*(?:Error|Exception))/

let lastTime = { time: '', tag: '' }

function timeText(milliseconds: number, color: boolean): string {
  const time = localTime(milliseconds)
  if (time !== lastTime.time) lastTime = { time, tag: flatten(`[${time}]`) }
  return colorize(lastTime.tag, DIM, color)
}

/** `[time][label][name][tag][pid][proc] message key=value`, and the blocks under it. */
export class TextLine implements LineEncoder {
  /** Each starts with a space. */
  private pairs = ''
  private blocks: string

  constructor(
    private readonly entry: EntryStart,
    private readonly style: LineStyle,
  ) {
    this.blocks = entry.error === undefined ? '' : errorBlock(entry.error, style.color)
  }

  get Inner(): EncoderClass {
    return ErrorLifter
  }

  /** A `stack` may go under the line. */
  isFixed(key: string): boolean {
    return key !== 'stack'
  }

  addText(text: string): string {
    this.pairs += text
    return this.pairs
  }

  add(key: string, value: unknown): void {
    const { color } = this.style
    const text = isObject(value) || key === 'stack' ? this.#extractBlocks(key, value) : valueText(value)
    if (text !== undefined)
      this.pairs = this.pairs + (color ? ` ${colorize(`${keyText(key)}=`, DIM, color)}` : nextKeyText(key)) + text
  }

  line(): string {
    const entry = this.entry
    const { display, color } = this.style
    const heading = headingText(entry, this.style, false)
    const hasNoTags = !display.time && heading === ' '
    if (hasNoTags) return this.body('')
    const tags = display.time ? timeText(entry.time, color) + heading : heading
    const body = this.body(INDENT, true)
    const needsSpace = body !== '' && (entry.message !== '' || body[0] !== '\n')
    return (needsSpace ? tags : tags.slice(0, -1)) + body
  }

  /** All that follows the tags: the message and the fields, then the blocks under them. */
  body(indent: string, marksMessageEnd = false): string {
    const { message } = this.entry
    const escaped = isPlain(message) ? message : escapeLines(message, indent, this.style.color)
    const line = escaped === '' ? this.pairs.slice(1) : escaped + this.pairs
    const body =
      (marksMessageEnd && escaped !== message ? markMessageEnd(line, this.blocks !== '') : line) + this.blocks
    // The walk has kept the values within the limit, but indenting and escaping them can add to that.
    return body.length > MAX_ENTRY_BYTES ? body.slice(0, MAX_ENTRY_BYTES - 1024) + TRUNCATED : body
  }

  /** Moves a dump, a call stack or the errors in a field under the line. Gives the text of what is left of the field. */
  #extractBlocks(key: string, value: unknown): string | undefined {
    const { color } = this.style
    if (value instanceof ErrorLifter && value.found.length === 0) return jsonOf(value)
    const block = key === 'objects' || key === 'stack' ? reservedFieldBlock(this.entry, key, value, color) : undefined
    const { rest, blocks } = block === undefined ? splitErrors(key, value, color) : { rest: undefined, blocks: block }
    this.blocks += blocks
    return rest === undefined && value !== undefined ? undefined : valueText(rest)
  }
}

/** A dump and a call stack are fields, but are shown under the line. */
function reservedFieldBlock(entry: EntryStart, key: string, value: unknown, color: boolean): string | undefined {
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
