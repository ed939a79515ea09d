import type { LevelSetting } from '../core/index.js'
import { Backlog, checkOptions, copyFields, invalidOption, warnOnce } from '../core/internal.js'
import { entered, nest, runIn } from './app-context.js'
import { noteFailure } from './backlog/failed-jobs.js'
import { jobScope } from './backlog/scope.js'
import { readContextLevel } from './context-levels.js'
import { isPlainPromise } from './plain-promise.js'

/** What `withContext` adds to every logger. */
export interface ContextOptions {
  fields?: object | undefined
  /** Let through as well as each logger's own level. */
  level?: LevelSetting | undefined
  /** Keeps that many of the job's hidden entries, and writes them before an error in it, or the one that it throws. */
  backlog?: number | undefined
}

/** Inside `fn`, and across its `await`s, every logger adds the fields and also lets the level through. Contexts nest. */
export function withContext<Result>(options: ContextOptions, fn: () => Result): Result {
  checkOptions(options, { fields: 'object', level: 'any', backlog: 'count' })
  const fields = options.fields === undefined ? undefined : copyFields(options.fields)
  const level = options.level === undefined ? undefined : readContextLevel(options.level)
  if (typeof fn !== 'function') throw invalidOption('callback', fn, 'a function')
  if (!options.backlog) return runIn(nest({ fields, level }), fn)

  const backlog = new Backlog(options.backlog)
  const rethrow = (thrown: unknown): never => {
    noteFailure(thrown, backlog)
    throw thrown
  }
  try {
    const result = runIn(nest({ fields, level, scope: jobScope(backlog) }), fn)
    // The caller gets a new promise, so that a rejection which nobody handles is still unhandled.
    return isPlainPromise(result) ? (result.catch(rethrow) as Result) : result
  } catch (thrown) {
    return rethrow(thrown)
  }
}

/** A copy of the fields in force, those of the outer contexts included. Outside any context it is `{}`. */
export function getContext(): Record<string, unknown> {
  return { ...entered()?.layered.given() }
}

/** Adds fields to the innermost context for the rest of it, also for its branches that are already running. */
export function addContext(fields: object): void {
  if (typeof fields !== 'object' || fields === null || Array.isArray(fields))
    throw invalidOption('fields', fields, 'an object; write: addContext({ userId: 7 })')
  const context = entered()
  if (context?.isEntered) context.layered.add(copyFields(fields), context.filter)
  else warnOnce('addContext has no effect outside a context; write: withContext({}, () => work())')
}
