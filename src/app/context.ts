import type { LevelSetting } from '../core/index.js'
import {
  type Backlog,
  type Context,
  checkOptions,
  copyFields,
  invalidOption,
  type Listener,
  provideContext,
  shared,
  warnOnce,
} from '../core/internal.js'
import { ContextFields, type FieldFilter } from './context-fields.js'
import { type ContextLevel, levelsOfAll, readContextLevel, withLevel } from './context-levels.js'
import { scopedBacklog } from './scoped-backlog.js'
import { listenerFor, type Tap } from './tap.js'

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

const storage = shared(
  'storage.5',
  () => new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)<AppContext>(),
)
/** The taps that stand in for any context's own. The last one counts. */
const globalTaps = shared<Tap[]>('taps.5', () => [])

const current = (): AppContext | undefined =>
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
  if (context) context.layered.add(copyFields(fields), context.filter)
  else warnOnce('addContext has no effect outside a context; write: withContext({}, () => work())')
}

/** A new context inside the current one. */
export function nest(additions: Additions): AppContext {
  const outer = storage.getStore()
  return new AppContext(outer, additions, fieldsOf(outer).nest(additions.fields))
}

/** The context with more in it. It stays one context for `addContext`. */
export function extend(context: AppContext | undefined, additions: Additions): AppContext {
  return new AppContext(context, additions, fieldsOf(context).extend(additions.fields))
}

const fieldsOf = (context: AppContext | undefined): ContextFields => context?.layered ?? new ContextFields()

export class AppContext implements Context<Listener> {
  readonly tap: Listener | undefined
  readonly request: object | undefined
  readonly filter: FieldFilter | undefined
  readonly levels: readonly ContextLevel[]

  constructor(
    outer: AppContext | undefined,
    { level, tap, request, filter }: Additions,
    readonly layered: ContextFields,
  ) {
    this.tap = tap ? listenerFor(tap) : outer?.tap
    this.request = request ?? outer?.request
    this.filter = filter ?? outer?.filter
    this.levels = withLevel(outer?.levels ?? [], level)
  }

  get fields(): object | undefined {
    return this.layered.shown()
  }

  levelsFor(name: string): number {
    return levelsOfAll(this.levels, name)
  }

  listeners(ofLogger: readonly Listener[]): readonly Listener[] {
    const { tap, request } = this
    const scoped = request
      ? ofLogger.map((own) => (own.isBacklog ? scopedBacklog(own as Backlog, request) : own))
      : ofLogger
    return tap ? [tap, ...scoped] : scoped
  }
}

export function runIn<Result>(context: AppContext, fn: () => Result): Result {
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
