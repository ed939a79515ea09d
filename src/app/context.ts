import type { LevelSetting } from '../core/index.js'
import {
  type Context,
  checkOptions,
  copyFields,
  invalidOption,
  provideContext,
  shared,
  type Tap,
  warnOnce,
} from '../core/internal.js'
import { ContextFields, type FieldFilter } from './context-fields.js'
import { type ContextLevel, levelsOfAll, readContextLevel, withLevel } from './context-levels.js'

/** What `withContext` adds to every logger. */
export interface ContextOptions {
  fields?: object | undefined
  /** Let through as well as each logger's own level. */
  level?: LevelSetting | undefined
}

export interface Additions {
  readonly fields?: object | undefined
  readonly level?: ContextLevel | undefined
  readonly tap?: Tap | undefined
  readonly request?: object
  /** Applied to what `addContext` adds, here and in the contexts inside. */
  readonly filter?: FieldFilter
}

/** An earlier release in the same process may have stored it, and then it has neither of these. */
interface StoredContext extends Context {
  readonly layered?: ContextFields
  readonly levels?: readonly ContextLevel[]
  readonly filter?: FieldFilter | undefined
}

const storage = shared(
  'storage.3',
  () => new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)<StoredContext>(),
)
/** The taps that stand in for any context's own. The last one counts. */
const globalTaps = shared<Tap[]>('taps.3', () => [])

const current = (): Context | undefined =>
  globalTaps.length === 0 ? storage.getStore() : extend(storage.getStore(), { tap: globalTaps.at(-1) })

/** Inside `fn`, and across its `await`s, every logger adds the fields and also lets the level through. Contexts nest. */
export function withContext<Result>(options: ContextOptions, fn: () => Result): Result {
  checkOptions(options, { fields: 'object', level: 'any' })
  const fields = options.fields === undefined ? undefined : copyFields(options.fields)
  const level = options.level === undefined ? undefined : readContextLevel(options.level)
  if (typeof fn !== 'function') throw invalidOption('callback', fn, 'a function')
  return runIn(nest({ fields, level }), fn)
}

/** A copy of the fields in force, those of the outer contexts included. Outside any context it is `{}`. */
export function getContext(): Record<string, unknown> {
  return { ...fieldsOf(storage.getStore()).given() }
}

/** Adds fields to the innermost context for the rest of it, also for its branches that are already running. */
export function addContext(fields: object): void {
  if (typeof fields !== 'object' || fields === null || Array.isArray(fields))
    throw invalidOption('fields', fields, 'an object; write: addContext({ userId: 7 })')
  const context = storage.getStore()
  if (context?.layered) context.layered.add(copyFields(fields), context.filter)
  else warnOnce('addContext has no effect outside a context; write: withContext({}, () => work())')
}

/** A new context inside the current one. */
export function nest(additions: Additions): Context {
  const outer = storage.getStore()
  return new LayeredContext(outer, additions, fieldsOf(outer).nest(additions.fields))
}

/** The context with more in it. It stays one context for `addContext`. */
export function extend(context: Context | undefined, additions: Additions): Context {
  return new LayeredContext(context, additions, fieldsOf(context).extend(additions.fields))
}

function fieldsOf(context: StoredContext | undefined): ContextFields {
  return context?.layered ?? new ContextFields().extend(context?.fields)
}

class LayeredContext implements StoredContext {
  readonly tap: Tap | undefined
  readonly request: object | undefined
  readonly filter: FieldFilter | undefined
  readonly levels: readonly ContextLevel[]

  constructor(
    outer: StoredContext | undefined,
    { level, tap, request, filter }: Additions,
    readonly layered: ContextFields,
  ) {
    this.tap = tap ?? outer?.tap
    this.request = request ?? outer?.request
    this.filter = filter ?? outer?.filter
    this.levels = withLevel(outer?.levels ?? [], level)
  }

  levelsFor(name: string): number {
    return levelsOfAll(this.levels, name)
  }

  get fields(): object | undefined {
    return this.layered.shown()
  }
}

export function runIn<Result>(context: Context, fn: () => Result): Result {
  provideContext(current)
  return storage.run(context, fn)
}

/** Puts the tap on all code, in a context or not. Gives the function that takes it off. */
export function tapEverywhere(tap: Tap): () => void {
  provideContext(current)
  globalTaps.push(tap)
  return () => {
    if (globalTaps.includes(tap)) globalTaps.splice(globalTaps.indexOf(tap), 1)
  }
}
