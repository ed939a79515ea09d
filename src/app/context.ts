import type { LevelSetting } from '../core/index.js'
import {
  type Context,
  checkKeys,
  contextSeam,
  copyOf,
  type LevelRules,
  levelsFor,
  ofType,
  readLevelSetting,
  shared,
  type Tap,
} from '../core/internal.js'

/** What `withContext` adds to every logger. */
export interface ContextOptions {
  fields?: object | undefined
  /** Let through as well as each logger's own level. */
  level?: LevelSetting | undefined
}

export interface Additions {
  readonly fields?: object | undefined
  readonly level?: LevelRules | undefined
  readonly tap?: Tap
}

const { AsyncLocalStorage } = process.getBuiltinModule('node:async_hooks')
const storage = shared('storage', () => new AsyncLocalStorage<Context>())
const current = (): Context | undefined => storage.getStore()

/** Inside `fn`, and across its `await`s, every logger adds the fields and also lets the level through. Contexts nest. */
export function withContext<Result>(options: ContextOptions, fn: () => Result): Result {
  checkKeys('option', options, ['fields', 'level'])
  const fields = options.fields === undefined ? undefined : copyOf(ofType('fields', options.fields, 'object'))
  const level = options.level === undefined ? undefined : readLevelSetting(options.level)
  return runIn(nest({ fields, level }), ofType('callback', fn, 'function'))
}

/** A context inside another, by default the current one. */
export function nest({ fields, level, tap }: Additions, outer = current()): Context {
  const outerLevels = outer?.levelsFor ?? (() => 0)
  return {
    fields: outer?.fields ? { ...outer.fields, ...fields } : fields,
    tap: tap ?? outer?.tap,
    levelsFor: level ? (name) => outerLevels(name) | (levelsFor(level, name) ?? 0) : outerLevels,
  }
}

export function runIn<Result>(context: Context, fn: () => Result): Result {
  contextSeam.current ??= current
  return storage.run(context, fn)
}
