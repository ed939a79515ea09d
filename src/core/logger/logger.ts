/// <reference lib="esnext.disposable" preserve="true" />

import { now } from '../base/clock.js'
import { ofType, oneOf } from '../base/options.js'
import { STATE, shared } from '../base/shared.js'
import { localTime } from '../base/time.js'
import { warnIfInvalid } from '../base/warn.js'
import { maskInForce, ownLevels, routeOf, TAP, WRITE, withContextLevels } from '../filter/filter.js'
import { changeLevels, type LevelSetting, readLevel } from '../filter/level-setting.js'
import { highest, LABELS, LEVEL_NAMES, type Level, type LevelLabel, type LevelNumber } from '../filter/levels.js'
import type { Bits } from '../filter/mask.js'
import { type Display, type DisplaySetting, type Flag, TAGS } from '../format/display.js'
import { INSPECT, isPlainObject } from '../values/kinds.js'
import type { FileSetting } from '../write/open.js'
import { applyChildOptions, childFields } from './child.js'
import type { LogMethods } from './method-types.js'
import { LEVEL_METHODS, OTHER_METHODS, type UnboundMethod } from './methods.js'
import { type NameSource, nameOf } from './naming.js'
import { FILE_OPTIONS, type FileOptions, type LoggerOptions, readOptions } from './options.js'
import { rootState } from './root.js'
import { LoggerState, stateOf } from './state.js'
import { bindMethods, copyInstance, defineMethod } from './subclass.js'
import { startTimer, type Timer } from './timer.js'

type Named = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown)
type Eight<T> = [T, T, T, T, T, T, T, T]
const [emergency, alert, critical, error, warning, notice, info, debug] = LEVEL_METHODS as Eight<UnboundMethod>

export interface Logger extends LogMethods {}

/** A logger. At the default level, 4, it writes warnings and worse to stdout. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the methods of the interface are put on the prototype below
export class Logger {
  /** @internal */
  declare [STATE]: LoggerState

  /** Takes a name, as `child` does, and options. An invalid option gets a warning, and is ignored. */
  constructor(name: NameSource, options: LoggerOptions | undefined)
  /** Takes options, or just a name. An invalid option throws a `TypeError`. */
  constructor(options?: string | Named | LoggerOptions)
  constructor(first?: NameSource, options?: LoggerOptions) {
    const state = first instanceof LoggerState ? first : rootState(first, options)
    this[STATE] = state
    // Own properties, as test spies refuse getters. Spelt out, as a loop over the names makes `child` far slower.
    this.emergency = this._0 = this.emerg = emergency.bind(this)
    this.alert = this._1 = alert.bind(this)
    this.critical = this._2 = this.crit = this.fatal = critical.bind(this)
    this.error = this._3 = this.err = error.bind(this)
    this.warning = this._4 = this.warn = warning.bind(this)
    this.notice = this._5 = notice.bind(this)
    this.info = this._6 = info.bind(this)
    this.debug = this._7 = this.trace = debug.bind(this)
    // A child binds its rarer methods only when they are first used, which keeps it cheap.
    if (state !== first) bindMethods(this)
  }

  /**
   * A clone named `parent.name`, after a string, function, class or instance. A plain object is fields to add instead.
   * It is cheap and nothing holds on to it, so make one in each function.
   */
  child(name?: NameSource, options?: LoggerOptions): this {
    const isFields = isPlainObject(name)
    const state = this[STATE].clone(isFields ? '' : nameOf(name))
    if (isFields) state.addFields(childFields(name))
    if (options !== undefined) applyChildOptions(state, name, options)
    return cloneOf(this, state)
  }

  /** A clone whose entries carry that id. */
  id(bits: Bits): this {
    return cloneOf(this, this[STATE].withId(bits))
  }

  /** Starts a timer. Calling it, or the end of its `using` block, logs the subject and `ms`. */
  time(subject?: string, level: Level = 'info'): Timer {
    return startTimer(this[STATE], subject, level)
  }

  /** `level(setting)` or `level = setting` sets it. `level()` gives the highest level let through, -1 for off. */
  get level(): (setting?: LevelSetting) => number {
    const owner: Logger | undefined = this
    // A spy may read this getter without a logger, and then call what it gives on one.
    return function level(this: Logger | undefined, setting) {
      const state = owner?.[STATE] ?? stateOf(this as Logger)
      if (setting !== undefined) state.apply({ level: setting })
      return highest(withContextLevels(ownLevels(state, state.settings()), state.name))
    }
  }

  set level(setting: LevelSetting) {
    this[STATE].apply({ level: setting })
  }

  /** Lets those levels through as well. Gives `level()`. */
  enable(...levels: Level[]): number {
    return switchLevels(this, levels, true)
  }

  /** Hides those levels. Gives `level()`. */
  disable(...levels: Level[]): number {
    return switchLevels(this, levels, false)
  }

  /** Whether a call at that level would be written now. */
  isEnabled(level: Level): boolean {
    const settings = this[STATE].settings()
    return (routeOf(this[STATE], settings, 1 << readLevel(level), settings.idBits) & (WRITE | TAP)) !== 0
  }

  /** Gets or sets the mask. */
  mask(bits?: Bits): number {
    const settings = this[STATE].apply({ mask: bits })
    return maskInForce(settings, settings.idBits)
  }

  /** Gets or sets the whole name. */
  name(name?: string): string | undefined {
    if (name !== undefined) this[STATE].rename(ofType('name', name, 'string'))
    return this[STATE].name || undefined
  }

  /** Gets or sets whether the main output writes. */
  print(on?: Flag): boolean {
    return this[STATE].apply({ print: on }).print
  }

  /** Gets or sets whether one tag is shown. */
  display(tag: keyof Display, on?: Flag): boolean
  /** Gets or sets the tags that are shown. Gives all five. */
  display(tags?: DisplaySetting): Display
  display(tags?: DisplaySetting | keyof Display, on?: Flag): Display | boolean {
    if (typeof tags !== 'string') return { ...this[STATE].apply({ display: tags }).display }
    const tag = oneOf('display tag', tags, TAGS)
    if (on !== undefined) warnIfInvalid(() => this.display({ [tag]: on }))
    return this.display()[tag]
  }

  /** Gets or sets where the main output goes; `false` is stdout again. Gives the absolute path, if it is a file. */
  file(target?: FileSetting, how?: FileOptions['writeMode'] | FileOptions): string | undefined {
    const options = typeof how === 'string' || how === undefined ? { writeMode: how } : how
    readOptions(options, FILE_OPTIONS)
    return this[STATE].apply({ ...options, file: target }).destination.inner.path
  }

  /** The levels by number. */
  levels(): Record<LevelNumber, LevelLabel>
  /** The names of the levels, in order. */
  levels(form: 'names'): LevelLabel[]
  levels(form?: 'names'): Record<number, LevelLabel> {
    return form === undefined ? { ...LABELS } : oneOf('form', form, ['names']) && [...LABELS]
  }

  /** Now, as in the time tag. */
  timestamp(): string {
    return localTime(now())
  }

  /** The most recent write error, if any. */
  getError(): Error | undefined {
    return this[STATE].settings().destination.error
  }

  /** Writes what is buffered before it returns. The promise waits for asynchronous outputs, and never rejects. */
  flush(): Promise<void> {
    return this[STATE].flush()
  }

  /** Flushes, then releases the file and outputs given to this logger itself. A later entry opens the file again. */
  close(): Promise<void> {
    return this[STATE].flush(this[STATE].owned)
  }

  /** Closes the logger at the end of a `using` block. */
  [Symbol.dispose](): void {
    void this.close()
  }

  /** @internal */
  [INSPECT](): string {
    return `Logger(${this[STATE].name})`
  }
}

// A subclass reaches these as `super.warn` and the like.
for (const [level, names] of LEVEL_NAMES.entries()) {
  for (const name of names) defineMethod(Logger.prototype, name, LEVEL_METHODS[level])
}
for (const [name, method] of Object.entries(OTHER_METHODS)) {
  Object.defineProperty(Logger.prototype, name, {
    configurable: true,
    get(this: Logger | undefined) {
      // A spy may read it without a logger, and `super` with one that has its own.
      if (!this?.[STATE] || Object.hasOwn(this, name)) return method
      const bound = method.bind(this)
      defineMethod(this, name, bound)
      return bound
    },
    set(this: Logger, value: unknown) {
      defineMethod(this, name, value)
    },
  })
}

/** Outside the class, which the bundler would rename to `_Logger` if it named itself. */
function cloneOf<Parent extends Logger>(parent: Parent, state: LoggerState): Parent {
  const Class = parent.constructor
  const clone =
    Class === Logger
      ? new Logger(state as never)
      : copyInstance(parent, Reflect.construct(Logger, [state], Class), Logger.prototype)
  state.settings().decorate?.(clone)
  return clone as Parent
}

function switchLevels(logger: Logger, levels: readonly Level[], isOn: boolean): number {
  const state = logger[STATE]
  const chosen = levels.flat().reduce<number>((set, level) => set | (1 << readLevel(level)), 0)
  state.change({ level: changeLevels(state.settings().level, (set) => (isOn ? set | chosen : set & ~chosen)) })
  return logger.level()
}

/** A ready, unnamed logger. There is one in a process. */
export const log: Logger = shared('log.3', () => new Logger())
