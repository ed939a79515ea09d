// What stands behind `withContext`, a request and a traced call: the context that the core asks at each log call.
import { type Backlog, type Context, type Listener, provideContext, type Redaction, shared } from '../core/internal.js'
import { hasFailedJobs } from './backlog/failed-jobs.js'
import { backlogListener } from './backlog/listener.js'
import { type Scope, withScope } from './backlog/scope.js'
import { ContextFields, type FieldFilter } from './context-fields.js'
import { type ContextLevel, levelsOfAll, withLevel } from './context-levels.js'
import { listenerFor, type Tap } from './tap.js'

export interface Additions {
  readonly fields?: object | undefined
  readonly level?: ContextLevel | undefined
  readonly tap?: Tap | undefined
  readonly scope?: Scope | undefined
  /** The traced call that is running. It marks each entry as its own. */
  readonly call?: Listener
  /** Applied to what `addContext` adds, here and in the contexts inside. */
  readonly filter?: FieldFilter
}

const storage = shared(
  'storage.5',
  () => new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)<AppContext>(),
)

/** The taps that stand in for any context's own. The last one counts. */
const globalTaps = shared<Listener[]>('taps.5', () => [])

const NONE: readonly never[] = []

export class AppContext implements Context<Listener> {
  readonly call: Listener | undefined
  readonly tap: Listener | undefined
  readonly scopes: readonly Scope[]
  readonly filter: FieldFilter | undefined
  readonly levels: readonly ContextLevel[]

  constructor(
    outer: AppContext | undefined,
    { level, tap, scope, call, filter }: Additions,
    readonly layered: ContextFields,
    /** It is false where there are only traced calls, since `addContext` has no context to add to there. */
    readonly isEntered: boolean = outer?.isEntered ?? false,
  ) {
    this.call = call ?? outer?.call
    this.tap = tap ? listenerFor(tap) : outer?.tap
    this.scopes = withScope(outer?.scopes ?? NONE, scope)
    this.filter = filter ?? outer?.filter
    this.levels = withLevel(outer?.levels ?? NONE, level)
  }

  fieldsFor(rules: object | undefined): object | undefined {
    return this.layered.shown(rules as Redaction | undefined)
  }

  levelsFor(name: string): number {
    return levelsOfAll(this.levels, name)
  }

  listeners(ofLogger: readonly Listener[]): readonly Listener[] {
    const tap = globalTaps.at(-1) ?? this.tap
    const listeners = this.scopes.length > 0 || hasFailedJobs() ? this.withBacklogs(ofLogger) : ofLogger
    const tapped = tap ? [tap, ...listeners] : listeners
    return this.call ? [this.call, ...tapped] : tapped
  }

  private withBacklogs(ofLogger: readonly Listener[]): readonly Listener[] {
    const own = ofLogger.find(({ isBacklog }) => isBacklog) as Backlog | undefined
    const isNeeded = own || hasFailedJobs() || this.scopes.some((scope) => scope.backlogFor(undefined))
    return isNeeded ? [backlogListener(this.scopes, own), ...ofLogger.filter((other) => other !== own)] : ofLogger
  }
}

/** The context of code that is in none. Nothing is ever added to it. */
export const OUTSIDE = new AppContext(undefined, {}, new ContextFields())

/** The context that the program has entered, if any. */
export const entered = (): AppContext | undefined => storage.getStore()

const current = (): AppContext | undefined =>
  entered() ?? (globalTaps.length > 0 || hasFailedJobs() ? OUTSIDE : undefined)

/** A new context inside the current one. */
export function nest(additions: Additions): AppContext {
  const outer = entered()
  return new AppContext(outer, additions, (outer ?? OUTSIDE).layered.nest(additions.fields), true)
}

/** The context with more in it. It stays one context for `addContext`. */
export function extend(context: AppContext, additions: Additions): AppContext {
  return new AppContext(context, additions, context.layered.extend(additions.fields))
}

/** What runs a function in a context. From now on, log calls ask for theirs. */
export function contextStorage(): typeof storage {
  provideContext(current)
  return storage
}

export const runIn = <Result>(context: AppContext, fn: () => Result): Result => contextStorage().run(context, fn)

/** Puts the tap on all code, in a context or not. Gives the function that takes it off. */
export function tapEverywhere(tap: Tap): () => void {
  const listener = listenerFor(tap)
  provideContext(current)
  globalTaps.push(listener)
  return () => {
    if (globalTaps.includes(listener)) globalTaps.splice(globalTaps.indexOf(listener), 1)
  }
}
