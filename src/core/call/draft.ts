// A call is first read into a draft, which has all of its entry but the fields. Those then go to a line or to the `Entry`.

import type { LevelNumber } from '../filter/levels.js'
import { now } from '../hosts/clock.js'
import type { ErrorData } from '../values/error-data.js'
import { isObject } from '../values/kinds.js'
import { primitiveText, readProperty, resultOf } from '../values/read.js'
import type { Redaction } from '../values/redact.js'
import { Walk } from '../values/walk.js'
import { type Reading, readArguments } from './arguments.js'
import type { Call } from './call.js'
import type { Caller, EntryStart } from './entry.js'
import { addFields, fieldsOf } from './fields.js'
import { type FieldSource, type LineEncoder, type LoggerFields, NO_FIELDS } from './logger-fields.js'
import { describe, redactQuotedErrors } from './message.js'

export interface EntryOptions {
  readonly tag: string | (() => unknown)
  readonly redact: Redaction | undefined
  /** The fields of a configuration, which come before the logger's own. */
  readonly fields: readonly FieldSource[]
}

/** A logger as a draft sees it. */
interface Author {
  readonly name: string
  readonly fields: LoggerFields
}

const NONE: readonly never[] = []

/** One is used for call after call, with its walk, which halves what a call allocates. */
export class Draft implements EntryStart, Reading {
  readonly walk = new Walk(undefined)
  time = 0
  level: LevelNumber = 0
  label = ''
  name: string | undefined
  tag: string | undefined
  id: number | undefined
  message!: string
  error: ErrorData | undefined
  caller: Caller | undefined
  args!: readonly unknown[]
  next!: number
  text: string | undefined
  errors!: readonly Error[]
  first: object | undefined
  last: object | undefined
  /** The objects that hold the fields of the context and the logger. */
  inherited!: readonly object[]
  private loggerFields!: LoggerFields

  constructor() {
    this.clear()
  }

  /** Lets go of the program's values. */
  clear(): void {
    this.args = this.errors = this.inherited = NONE
    this.name = this.tag = this.id = this.text = this.error = this.caller = this.first = this.last = undefined
    this.label = this.message = ''
    this.next = 0
    this.loggerFields = NO_FIELDS
    this.walk.reset()
  }

  read(
    logger: Author,
    { tag, redact, fields }: EntryOptions,
    contextFields: object | undefined,
    call: Call,
    args: readonly unknown[],
  ): void {
    const { walk } = this
    const { name } = logger
    walk.redaction = redact
    this.time = now()
    this.level = call.level
    this.label = call.label
    this.tag = (typeof tag === 'string' ? tag : tagFrom(tag)) || undefined
    this.args = args
    readArguments(this, walk)
    this.name = name === '' ? undefined : walk.fitText(name)
    if (this.errors.length > 0) this.error = errorDataOf(this.errors[0] as Error, walk)
    this.loggerFields = logger.fields
    let { sources } = logger.fields
    if (contextFields !== undefined || fields.length > 0) sources = [contextFields ?? {}, ...fields, ...sources]
    this.inherited = sources.length > 0 && sources.some(isFunction) ? sources.map(fieldsFrom) : sources
    this.first = this.first ? fieldsOf(this.first) : call.details?.fields
    if (this.last) this.last = fieldsOf(this.last)
  }

  /** The objects that hold its fields, in order, are `inherited`, `first` and `last`. This gives one of them. */
  source(index: number): object | undefined {
    const { inherited, first, last } = this
    const own = index - inherited.length
    if (own < 0) return inherited[index]
    return own === 0 ? (first ?? last) : own === 1 && first ? last : undefined
  }

  /** Walks the fields straight into a line. They are read once, so this is the draft's only use. */
  addFieldsTo(line: LineEncoder, style: object): void {
    const { walk, loggerFields: fields } = this
    for (let index = 0, source = this.source(0); source; source = this.source(++index)) {
      if (source === fields.sources[0]) fields.addFirst(line, style, walk)
      else addFields(line, source, walk, line.Inner)
    }
    this.finishMessage()
  }

  hasKey(key: string): boolean {
    return [...this.inherited, this.first, this.last].some((source) => source && key in source)
  }

  /** Sets `message`, once the fields have been walked: a rule may have changed an error's message that it quotes. */
  finishMessage(errorField?: object): void {
    const { text, walk, errors } = this
    this.message = text === undefined ? messageOfError(errors[0], errorField, walk) : redactQuotedErrors(text, walk)
  }
}

const isFunction = (value: unknown): boolean => typeof value === 'function'

/** The fields that the source gives now. Never throws. */
export function fieldsFrom(source: FieldSource): object {
  if (!isFunction(source)) return source
  const fields = resultOf(source as () => unknown) ?? {}
  return isObject(fields) ? fieldsOf(fields) : { fields }
}

function tagFrom(source: () => unknown): string {
  const tag = resultOf(source) ?? ''
  return new Walk(undefined).fitText(resultOf(() => primitiveText(tag)) as string)
}

/** An entry's error is always an object, even when all that could be had of it is a mark. */
function errorDataOf(error: Error, walk: Walk): ErrorData {
  const data = walk.item(error)
  return typeof data === 'string' ? { name: 'Error', message: data } : (data as ErrorData)
}

/** A call without a message takes that of its error, or of an error among its own fields, as the rules leave it. */
function messageOfError(error: Error | undefined, errorField: object | undefined, walk: Walk): string {
  const found = error ?? errorField
  if (found === undefined) return ''
  const message = readProperty(found, 'message')
  const key = typeof message === 'string' && /\S/.test(message) ? 'message' : 'name'
  const text = key === 'message' ? message : readProperty(found, key)
  // An error among the fields has been through the rules already.
  return describe(error && walk.redaction ? walk.redaction.apply(key, text, error) : text, walk).trimStart()
}
