import type { Logger } from '../../core/index.js'
import {
  copyFields,
  highest,
  LABELS,
  levelsByName,
  logCall,
  loggerLevels,
  stateOf,
  warnOnce,
} from '../../core/internal.js'
import { PINO_NAMES, type PINO_NUMBERS } from '../../shared/pino-levels.js'
import { adaptArguments, type Serializers, type Transforms, transformFields } from './arguments.js'
import { type RedactOption, readCensors } from './censor.js'
import { type Formatter, type Formatters, formatArguments, formatted } from './formatters.js'
import { fromPino, LEVELS, type LevelValues, STANDARD_VALUES, standardName, withCustomLevels } from './levels.js'

type Method = (...args: unknown[]) => void

/** The options of `child`, as in pino. */
export interface ChildOptions {
  level?: string | number | undefined
  serializers?: Serializers | undefined
  redact?: RedactOption | undefined
  msgPrefix?: string | undefined
  formatters?: Formatters | undefined
  customLevels?: LevelValues | undefined
}

/** The logger that Fastify expects, with the methods of pino's. */
export interface FastifyLogger extends Record<keyof typeof PINO_NUMBERS | 'silent', Method> {
  /** A child that has no level of its own follows its parent's. It may be set to one of pino's numbers, such as 20. */
  get level(): string
  set level(level: string | number)
  /** pino's number for `level`. */
  readonly levelVal: number
  readonly levels: { readonly values: Record<string, number>; readonly labels: Record<number, string> }
  readonly msgPrefix: string | undefined
  child(bindings: object, options?: ChildOptions): FastifyLogger
  bindings(): Record<string, unknown>
  setBindings(bindings: object): void
  isLevelEnabled(level: string): boolean
  flush(callback?: () => void): void
}

/** For `Fastify({ loggerInstance })`. */
export function fastifyLogger(log: Logger): FastifyLogger {
  stateOf(log)
  // In place of pino's, which Fastify would use: lslog writes more of an error.
  const serializers = joinSerializers({}, { err: (error) => error })
  return new Adapter(log, undefined, {
    serializers,
    censors: [],
    msgPrefix: undefined,
    formatLog: undefined,
    levelValues: STANDARD_VALUES,
  })
}

/** What a logger's descendants take over from its options. */
interface Inherited extends Transforms {
  readonly formatLog: Formatter | undefined
  readonly levelValues: LevelValues
}

const NO_BINDINGS = {}

/** A level that a child has of its own. */
interface OwnLevel {
  readonly level: string | number
  readonly outranksEnvironment: boolean
}

class Adapter implements FastifyLogger {
  declare fatal: Method
  declare error: Method
  declare warn: Method
  declare info: Method
  declare debug: Method
  declare trace: Method
  /** Fastify puts these over its own. */
  readonly serializers: Serializers
  readonly #log: Logger
  readonly #parent: Adapter | undefined
  readonly #inherited: Inherited
  #formatBindings: Formatter | undefined
  #bindings: Record<string, unknown>
  #ownLevel: OwnLevel | undefined
  #derived: { readonly logger: Logger; readonly settings: object; readonly level: OwnLevel | undefined } | undefined

  constructor(log: Logger, parent: Adapter | undefined, inherited: Inherited) {
    this.serializers = inherited.serializers
    this.#log = log
    this.#parent = parent
    this.#inherited = inherited
    this.#bindings = parent ? parent.#bindings : NO_BINDINGS
    if (inherited.levelValues !== STANDARD_VALUES) this.#addCustomMethods()
  }

  static {
    for (const [name, level] of Object.entries(LEVELS)) {
      const call = { level, label: LABELS[level] as string }
      Reflect.set(Adapter.prototype, name, function method(this: Adapter, ...args: unknown[]): void {
        logCall(stateOf(this.#logger()), call, method, () => this.#adapt(args))
      })
    }
  }

  silent(): void {}

  /** Fastify checks a route's `logLevel` against these. */
  get levels(): FastifyLogger['levels'] {
    const values = this.#inherited.levelValues
    const labels = Object.fromEntries(Object.entries(values).map(([name, value]) => [value, name]))
    // As in pino, a loop over the labels meets only the levels that can be logged at.
    return { values: { ...values }, labels: Object.defineProperty(labels, Infinity, { enumerable: false }) }
  }

  get levelVal(): number {
    return STANDARD_VALUES[this.level] as number
  }

  get msgPrefix(): string | undefined {
    return this.#inherited.msgPrefix
  }

  get level(): string {
    const state = stateOf(this.#logger())
    return PINO_NAMES[highest(loggerLevels(state, state.settings()))] ?? 'silent'
  }

  set level(level: string | number) {
    if (this.#parent) this.#setOwnLevel(level, this.#levelInForce()?.outranksEnvironment ?? false)
    else this.#log.level = fromPino(level, STANDARD_VALUES)
  }

  isLevelEnabled(name: string): boolean {
    const values = this.#inherited.levelValues
    if (!Object.hasOwn(values, name)) return false
    return name === 'silent' || this.#logger().isEnabled(LEVELS[standardName(values[name] as number)])
  }

  child(bindings: object, options?: ChildOptions): FastifyLogger {
    const child = new Adapter(this.#log, this, withOptions(this.#inherited, options ?? {}, this))
    child.#formatBindings = options?.formatters?.bindings
    child.setBindings(bindings)
    if (options?.level) child.#setOwnLevel(options.level, true)
    return child
  }

  bindings(): Record<string, unknown> {
    return { ...this.#bindings }
  }

  setBindings(bindings: object): void {
    const given = this.#formatBindings ? formatted(bindings, this.#formatBindings) : copyFields(bindings)
    const added = transformFields(given, this.#inherited)
    this.#bindings = this.#bindings === NO_BINDINGS ? added : { ...this.#bindings, ...added }
    this.#derived = undefined
  }

  flush(callback?: () => void): void {
    void this.#log.flush().then(() => callback?.())
  }

  #adapt(args: unknown[]): unknown[] {
    const { formatLog } = this.#inherited
    return adaptArguments(formatLog ? formatArguments(args, formatLog) : args, this.#inherited)
  }

  #addCustomMethods(): void {
    for (const [name, value] of Object.entries(this.#inherited.levelValues)) {
      if (!Object.hasOwn(STANDARD_VALUES, name)) Reflect.set(this, name, this[standardName(value)])
    }
  }

  #setOwnLevel(given: string | number, outranksEnvironment: boolean): void {
    const level = fromPino(given, this.#inherited.levelValues)
    // A mistake throws here, and not in the log call that first needs the level.
    levelsByName(level)
    this.#ownLevel = { level, outranksEnvironment }
  }

  #levelInForce(): OwnLevel | undefined {
    if (this.#ownLevel || !this.#parent) return this.#ownLevel
    return this.#parent.#levelInForce()
  }

  /** A child of the user's logger with the bindings and the level, made anew when that logger or the level changes. */
  #logger(): Logger {
    const settings = stateOf(this.#log).settings()
    const level = this.#levelInForce()
    if (this.#derived?.settings === settings && this.#derived.level === level) return this.#derived.logger
    // A logger that ignores LS_LEVEL ignores LS_MASK too, so it is given the mask that is in force.
    const environment = level?.outranksEnvironment ? ({ env: 'off', mask: this.#log.mask() } as const) : undefined
    const logger = this.#log.child(this.#bindings, level && { level: level.level, ...environment })
    this.#derived = { logger, settings, level }
    return logger
  }
}

function withOptions(base: Inherited, options: ChildOptions, parent: Adapter): Inherited {
  const { serializers, redact, msgPrefix, formatters, customLevels } = options
  if (!serializers && !redact && msgPrefix === undefined && !formatters && !customLevels) return base
  if (formatters?.level) warnOnce("fastifyLogger ignores formatters.level: the logger's format writes the level")
  return {
    serializers: serializers ? joinSerializers(base.serializers, serializers) : base.serializers,
    censors: redact ? [...base.censors, ...readCensors(redact)] : base.censors,
    msgPrefix: typeof msgPrefix === 'string' ? (base.msgPrefix ?? '') + msgPrefix : base.msgPrefix,
    formatLog: formatters?.log || base.formatLog,
    levelValues: customLevels ? withCustomLevels(base.levelValues, customLevels, parent) : base.levelValues,
  }
}

function joinSerializers(base: Serializers, added: Serializers): Serializers {
  const joined: Serializers = Object.assign(Object.create(null), base)
  // Not a spread: those of a route's plugins come through the prototype.
  for (const key in added) joined[key] = added[key] as Serializers[string]
  return joined
}
