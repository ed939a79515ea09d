/// <reference lib="esnext.disposable" preserve="true" />

import { STATE, shared } from '../base/shared.js'
import { changeLevels, readLevel } from '../filter/level-setting.js'
import { LABELS, LEVEL_NAMES, type Level, type LevelLabel, type LevelNumber } from '../filter/levels.js'
import type { Bits } from '../filter/mask.js'
import { now } from '../hosts/clock.js'
import { oneOf } from '../messages/set-up.js'
import { INSPECT, isPlainObject } from '../values/kinds.js'
import { localTime } from '../values/time.js'
import { applyChildOptions, childFields } from './child.js'
import type { LogMethods } from './method-types.js'
import { isEnabled, LEVEL_METHODS } from './methods.js'
import { type NameSource, nameOf } from './naming.js'
import type { LoggerOptions } from './option-types.js'
import { rootState } from './root.js'
import type { SettingMethods } from './setting-methods.js'
import { LoggerState } from './state.js'
import { bindMethods, copyInstance, defineMethod } from './subclass.js'
import { startTimer, type Timer } from './timer.js'
import { watchMethods } from './watched-methods.js'

type Named = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown)

export interface Logger extends LogMethods, SettingMethods {}

/** A logger. At the default level, 4, it writes warnings and worse to stdout. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the methods of the interface are put on the prototype below
export class Logger {
  /** @internal */
  declare [STATE]: LoggerState

  /** Takes a name, as `child` does, and options. An invalid option only gets a warning here, since this form has never thrown. */
  constructor(name: NameSource, options: LoggerOptions | undefined)
  /** Takes options, or just a name. An invalid option throws a `TypeError`. */
  constructor(options?: string | Named | LoggerOptions)
  constructor(first?: NameSource, options?: LoggerOptions) {
    const state = first instanceof LoggerState ? first : rootState(first, options)
    this[STATE] = state
    // Own properties, as test spies refuse getters. Spelt out, as a loop over the names makes `child` far slower.
    this.emergency = this._0 = this.emerg = LEVEL_METHODS[0].bind(this)
    this.alert = this._1 = LEVEL_METHODS[1].bind(this)
    this.critical = this._2 = this.crit = this.fatal = LEVEL_METHODS[2].bind(this)
    this.error = this._3 = this.err = LEVEL_METHODS[3].bind(this)
    this.warning = this._4 = this.warn = LEVEL_METHODS[4].bind(this)
    this.notice = this._5 = LEVEL_METHODS[5].bind(this)
    this.info = this._6 = LEVEL_METHODS[6].bind(this)
    this.debug = this._7 = this.trace = LEVEL_METHODS[7].bind(this)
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
    if (isFields) state.fields = state.fields.with(childFields(name))
    if (options !== undefined) applyChildOptions(state, name, options)
    return cloneOf(this, state)
  }

  /** A clone whose entries carry that id. */
  id(bits: Bits): this {
    const state = this[STATE]
    return cloneOf(this, state.clone('', state.settings().withId(bits)))
  }

  /** Starts a timer. Calling it, or the end of its `using` block, logs the subject and `ms`. */
  time(subject?: string, level: Level = 'info'): Timer {
    return startTimer(this[STATE], subject, level)
  }

  /** Lets those levels through as well. Gives the least severe level that is now shown. */
  enable(...levels: Level[]): number {
    return switchLevels(this, levels, true)
  }

  /** Hides those levels. Gives the least severe level that is now shown. */
  disable(...levels: Level[]): number {
    return switchLevels(this, levels, false)
  }

  /** Whether a call at that level would be written now. */
  isEnabled(level: Level): boolean {
    return isEnabled(this[STATE], readLevel(level))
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
    return this[STATE].settings().given.failures.last
  }

  /** Writes what is buffered before it returns. The promise waits for asynchronous outputs, and never rejects. */
  flush(): Promise<void> {
    return this[STATE].flush()
  }

  /** Flushes, then releases the file and outputs given to this logger itself. A later entry opens the file again. */
  close(): Promise<void> {
    return this[STATE].flush(true)
  }

  /** Closes the logger at the end of a `using` block. */
  [Symbol.dispose](): void {
    void this.close()
  }

  /** @internal `import` and `require` load two copies of this class, and a logger of either is a `Logger`. */
  static [Symbol.hasInstance](value: Partial<Logger> | undefined): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass inherits this method
    return Function.prototype[Symbol.hasInstance].call(this, value) || (this === Logger && !!value?.[STATE])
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
watchMethods(Logger.prototype)
// The build gives it another name.
Object.defineProperty(Logger, 'name', { value: 'Logger' })

function cloneOf<Parent extends Logger>(parent: Parent, state: LoggerState): Parent {
  const Class = parent.constructor
  const clone =
    Class === Logger
      ? new Logger(state as never)
      : copyInstance(parent, Reflect.construct(Logger, [state], Class), Logger.prototype)
  state.settings().given.decorate?.(clone)
  return clone as Parent
}

function switchLevels(logger: Logger, levels: readonly Level[], isOn: boolean): number {
  const state = logger[STATE]
  const chosen = levels.flat().reduce<number>((set, level) => set | (1 << readLevel(level)), 0)
  state.change({ level: changeLevels(state.settings().given.level, (set) => (isOn ? set | chosen : set & ~chosen)) })
  return logger.level()
}

/** A ready, unnamed logger. There is one in a process. */
export const log: Logger = shared('log.5', () => new Logger())
