import { colorize, DIM, ERROR, escapeLine, LABELS } from '../../core/internal.js'
import { BLOCK_INDENT } from '../parse/indents.js'
import { FRAME } from '../parse/text-error.js'
import { type CallEntry, DEBUG, WARNING } from './call-entry.js'
import { durationText } from './duration.js'
import { commonFields, MS, splitFields, withoutField, withoutInherited } from './field-text.js'
import { type Call, isCall } from './forest.js'

/** Deeper calls are indented no further, and say their depth. */
const MAX_DEPTH = 24
const [BOLD, RED, GREEN] = ['1', '31', '32']

/** A call whose items are being drawn. */
interface Branch {
  readonly call: Call
  readonly items: readonly (CallEntry | Call)[]
  next: number
  /** The lines that lead past its items to those of the calls above it. */
  readonly guide: string
  /** The fields that are in force in it, and have been shown. */
  readonly fields: string
}

/** Draws trees of calls, line by line. */
export class TreeDrawing {
  /** The errors that calls in the present tree have failed with. */
  private readonly errors = new Set<string>()

  constructor(
    private readonly color: boolean,
    private readonly write: (line: string) => void,
  ) {}

  /** It keeps its own stack, as each call may have started the next for ever. */
  draw(root: Call, isCut: boolean): void {
    if (this.errors.size > 0) this.errors.clear()
    const branches = [this.drawCall(root, '', '', '', isCut)]
    for (let branch = branches[0]; branch; branch = branches[branches.length - 1]) {
      const item = branch.items[branch.next++]
      if (item === undefined) {
        branches.pop()
        continue
      }
      const isLast = branch.next === branch.items.length
      const depth = branches.length
      const fork = branch.guide + (isLast ? '└─ ' : '├─ ')
      const lead = depth > MAX_DEPTH ? `${fork}(depth ${depth}) ` : fork
      const guide = branch.guide + (isLast ? '   ' : '│  ')
      if (!isCall(item)) this.drawEntry(item, branch, lead, guide)
      else branches.push(this.drawCall(item, branch.fields, lead, depth < MAX_DEPTH ? guide : branch.guide, isCut))
    }
  }

  private drawCall(call: Call, inherited: string, lead: string, guide: string, isCut: boolean): Branch {
    const { start, end } = call
    const items = call.items.filter((item) => (isCall(item) ? item.isWanted : item !== end || saysMore(item)))
    const fields = start ? call.fields : fieldsWithoutStart(call)
    // `addContext` may have added some since the start.
    const added = end && !saysMore(end) ? withoutInherited(withoutField(end.fields, MS), fields) : ''
    const own = start ?? end
    const name = own ? escapeLine(own.name ?? '(unnamed)') : `call ${call.id}`
    const title = this.paint(name, BOLD) + this.fieldsText(withoutInherited(fields, inherited) + added)
    this.write(`${this.margin(start ?? firstEntryOf(call), lead)}${title}  ${this.outcome(call, isCut)}`)
    return { call, items, next: 0, guide, fields }
  }

  private outcome({ start, end, isContinued }: Call, isCut: boolean): string {
    const note = start === undefined ? ' (no start in the log)' : isContinued ? ' (continued)' : ''
    if (end) return this.ending(end) + (note && this.paint(note, DIM))
    if (start === undefined) return this.paint('(no start or end in the log)', DIM)
    return this.paint(isCut ? '… no end so far' : '? no end in the log', WARNING) + (note && this.paint(note, DIM))
  }

  private ending(end: CallEntry): string {
    const time = durationText(end.ms)
    if (end.event === 'done') return this.paint(`✓ ${time}`, GREEN)
    if (end.event === 'failed') return this.paint(`✗ failed after ${time}`, ERROR)
    return this.paint(`? never finished, open for ${time}`, WARNING)
  }

  private drawEntry(entry: CallEntry, { call, fields: inherited }: Branch, lead: string, guide: string): void {
    const isEnd = entry === call.end
    const fields = withoutInherited(isEnd ? withoutField(entry.fields, MS) : entry.fields, inherited)
    const message = entry.message + this.fieldsText(fields)
    const tags = this.tagsText(entry, call)
    const line = (tags && entry.message ? `${tags} ` : tags) + message
    if (entry.block === '' && !entry.message.includes('\n')) {
      this.write(this.margin(entry, lead) + line)
      return
    }
    // The call's own line has said that it failed.
    const isErrorAlone = isEnd && entry.level === DEBUG && fields === ''
    const block = this.blockLines(entry, isEnd)
    const [first, ...rest] = isErrorAlone ? block : [...line.split('\n'), ...block.map((line) => `  ${line}`)]
    this.write(this.margin(entry, lead) + first)
    const margin =
      escapeLine(entry.prefix) + ' '.repeat(entry.time ? entry.time.length + 1 : 0) + this.paint(guide, DIM)
    for (const line of rest) this.write(margin + line)
  }

  /** An error's stack is shown where it was thrown, and not again where the outermost call reports it. */
  private blockLines({ block, level }: CallEntry, isEnd: boolean): string[] {
    const lines = block.split(`\n${BLOCK_INDENT}`).slice(1)
    const isRepeat = isEnd && level === ERROR && this.errors.has(block)
    if (isEnd) this.errors.add(block)
    const isError = lines.some((line) => FRAME.test(line))
    return (isRepeat ? lines.slice(0, 1) : lines).map((line) => {
      if (FRAME.test(line)) return this.paint(line, DIM)
      return isError && !line.startsWith(' ') ? this.paint(line, RED) : line
    })
  }

  /** Without the logger's name, where that is the call's. */
  private tagsText({ otherTags, level, name }: CallEntry, { start, end }: Call): string {
    const label = level === undefined ? '' : `[${LABELS[level]}]`
    const labelEnd = otherTags.startsWith(label) ? label.length : 0
    const isNamedAbove = name !== undefined && name === (start ?? end)?.name
    const rest = isNamedAbove ? otherTags.slice(labelEnd).replace(`[${name}]`, '') : otherTags.slice(labelEnd)
    return (labelEnd > 0 ? this.paint(label, level as number) : '') + rest
  }

  private fieldsText(fields: string): string {
    if (!this.color) return fields
    const dimKey = (field: string): string => field.replace(/(?<=^ )[^"=]+=/, (key) => this.paint(key, DIM))
    return splitFields(fields).map(dimKey).join('')
  }

  private margin(entry: CallEntry | undefined, lead: string): string {
    const text = entry?.time ? `${entry.time} ${lead}` : lead
    return (entry?.prefix ? escapeLine(entry.prefix) : '') + (text && this.paint(text, DIM))
  }

  private paint(text: string, style: string | number): string {
    return colorize(text, style, this.color)
  }
}

/** Whether the end of a call has more to show than the call's own line does. */
const saysMore = ({ level = DEBUG, block }: CallEntry): boolean => level !== DEBUG || block !== ''

function firstEntryOf({ items: [first], end }: Call): CallEntry | undefined {
  return first && isCall(first) ? first.start : (first ?? end)
}

/** Every entry in a call repeats its fields, so they can be told from the entries, if there are several. */
function fieldsWithoutStart({ items }: Call): string {
  return items.length > 1 ? commonFields(items.map(({ fields }) => fields)) : ''
}
