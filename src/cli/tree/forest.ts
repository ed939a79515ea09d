import { isCallId } from '../../shared/call-id.js'
import type { LogRecord } from '../parse/record.js'
import type { CallEntry } from './call-entry.js'
import { fieldIn, PARENT, withoutField } from './field-text.js'

/** The most that is held back, in entries or else in characters. */
export const MAX_HELD_ENTRIES = 100_000
export const MAX_HELD_MIB = 32
const MAX_HELD = MAX_HELD_MIB * 1024 * 1024
const LEAST_ENTRY_SIZE = MAX_HELD / MAX_HELD_ENTRIES
/** A tree whose calls have all ended waits for so many records: a job that was not awaited may yet start. */
const PATIENCE = 2000

/** A traced call. Its start and its end may each be missing from the log. */
export interface Call {
  readonly id: string
  readonly parent: Call | undefined
  readonly tree: Tree
  start: CallEntry | undefined
  end: CallEntry | undefined
  /** Those of its start, but for `parent`. */
  fields: string
  /** Its entries and the calls that it made, in the order of the log. The start is not among them. */
  items: (CallEntry | Call)[]
  /** Whether it, or anything in it, is to be shown. */
  isWanted: boolean
  /** Whether an earlier part of it has been passed on. */
  isContinued: boolean
}

interface Tree {
  /** The first is the outermost, and each comes after its parent. */
  calls: Call[]
  openCalls: number
  size: number
  /** The number of the last record that was added. 0 if there was none since a part of it was passed on. */
  grewAt: number
}

/** Is given each tree, and each record from outside any call, in the order in which they begin in the log. */
export interface ForestReader {
  /** `isCut` is set if there was no room to wait for the rest of it. */
  onTree?(root: Call, isCut: boolean): void
  onRecord?(record: LogRecord): void
  /** Called once for each call, when no more will be learnt of it. */
  onCall?(call: Call): void
}

const sizeOf = (length: number): number => Math.max(length, LEAST_ENTRY_SIZE)
const isOpen = ({ start, end }: Call): boolean => start !== undefined && end === undefined

/** Sorts interleaved entries into trees of calls, in bounded memory. */
export class Forest {
  hasCalls = false
  hasStarts = false
  private calls = new Map<string, Call>()
  private forgotten = 0
  private queue: (Tree | LogRecord)[] = []
  private held = 0
  private count = 0
  private countAtLastPause = 0

  constructor(private readonly reader: ForestReader) {}

  /** Adds a record from outside any call. */
  addRecord(record: LogRecord, isWanted: boolean): void {
    this.count++
    if (!isWanted) return
    this.queue.push(record)
    this.held += sizeOf(record.raw.length)
  }

  addEntry(entry: CallEntry, isWanted: boolean): void {
    this.hasCalls = true
    const id = entry.call
    const known = this.calls.get(id)
    // A call's start is its first entry.
    const isStart = entry.event === 'start' && (known === undefined || awaitsStart(known))
    const call = isStart ? this.start(id, entry, known) : (known ?? this.newCall(id, undefined))
    const { tree } = call
    const isEnd = !isStart && endsCall(entry, call)
    if (isEnd && isOpen(call)) tree.openCalls--
    // Of two that fit, the first was the program's own.
    if (isEnd) call.end = entry
    if (isWanted && !isStart) call.items.push(entry)
    for (let above: Call | undefined = call; isWanted && above && !above.isWanted; above = above.parent)
      above.isWanted = true
    tree.grewAt = ++this.count
    if (isWanted || isStart || isEnd || !known) this.grow(tree, sizeOf(entry.text.length))
  }

  /** Passes on what is whole, and what there is no room for. */
  release(): void {
    this.releaseUpTo(this.count - PATIENCE)
  }

  /** For a live log, now and then: passes on the ended trees that have not grown since the last time. */
  releaseQuiet(): void {
    this.releaseUpTo(this.countAtLastPause)
    this.countAtLastPause = this.count
  }

  end(): void {
    for (const item of this.queue.splice(0)) this.passOn(item, false)
  }

  private start(id: string, entry: CallEntry, known: Call | undefined): Call {
    const parentId = fieldIn(entry.fields, PARENT)
    const hasParent = isCallId(parentId) && parentId !== id
    const call = known ?? this.newCall(id, hasParent ? this.callNamed(parentId) : undefined)
    call.start = entry
    call.fields = hasParent ? withoutField(entry.fields, PARENT) : entry.fields
    call.tree.openCalls++
    this.hasStarts = true
    return call
  }

  private callNamed(id: string): Call {
    return this.calls.get(id) ?? this.newCall(id, undefined)
  }

  private newCall(id: string, parent: Call | undefined): Call {
    const tree = parent?.tree ?? { calls: [], openCalls: 0, size: 0, grewAt: 0 }
    const call: Call = {
      id,
      parent,
      tree,
      start: undefined,
      end: undefined,
      fields: '',
      items: [],
      isWanted: false,
      isContinued: false,
    }
    if (parent) parent.items.push(call)
    else this.queue.push(tree)
    tree.calls.push(call)
    this.calls.set(id, call)
    return call
  }

  private grow(tree: Tree, size: number): void {
    tree.size += size
    this.held += size
  }

  private releaseUpTo(quietSince: number): void {
    let released = 0
    for (const item of this.queue) {
      const isWhole = !('calls' in item) || (item.openCalls === 0 && item.grewAt <= quietSince)
      if (!isWhole && this.held <= MAX_HELD) break
      this.passOn(item, !isWhole)
      released++
    }
    if (released > 0) this.queue = this.queue.slice(released)
    if (this.forgotten <= this.calls.size) return
    // In V8, a Map that has lived long keeps what is deleted from it until the next full collection. A copy does not.
    this.calls = new Map(this.calls)
    this.forgotten = 0
  }

  private passOn(item: Tree | LogRecord, isCut: boolean): void {
    if (!('calls' in item)) {
      this.held -= sizeOf(item.raw.length)
      this.reader.onRecord?.(item)
      return
    }
    const root = item.calls[0] as Call
    if (root.isWanted) this.reader.onTree?.(root, isCut)
    this.held -= item.size
    const kept = isCut && item.grewAt > 0 ? waysToOpenCalls(item) : undefined
    for (const call of item.calls) {
      if (kept?.has(call)) continue
      this.calls.delete(call.id)
      this.forgotten++
      this.reader.onCall?.(call)
    }
    if (kept?.size) this.carryOver(item, kept)
  }

  /** Puts the open calls of a tree that was cut at the back of the queue, so that the rest is shown in its place in them. */
  private carryOver(tree: Tree, kept: ReadonlySet<Call>): void {
    Object.assign(tree, { calls: tree.calls.filter((call) => kept.has(call)), size: 0, grewAt: 0 })
    for (const call of tree.calls) {
      Object.assign(call, { items: [], isContinued: call.isContinued || call.isWanted, isWanted: false })
      call.parent?.items.push(call)
      this.grow(tree, sizeOf((call.start?.text.length ?? 0) + (call.end?.text.length ?? 0)))
    }
    this.queue.push(tree)
  }
}

export const isCall = (item: CallEntry | Call): item is Call => 'items' in item

/** Whether a call is known only as the parent of others, as when its start is in another file with the same time. */
const awaitsStart = ({ start, end, items }: Call): boolean => !start && !end && items.every(isCall)

/** The start and the end of a call come from one logger. */
function endsCall({ event, name }: CallEntry, { start }: Call): boolean {
  return event !== undefined && event !== 'start' && (start === undefined || start.name === name)
}

/** The open calls and those above them. None, if they would leave little room for the rest. */
function waysToOpenCalls({ calls }: Tree): Set<Call> {
  const ways = new Set<Call>()
  for (const open of calls.filter(isOpen)) {
    for (let call: Call | undefined = open; call && !ways.has(call); call = call.parent) ways.add(call)
  }
  return ways.size > MAX_HELD_ENTRIES / 2 ? new Set() : ways
}
