import { type Level, Logger, type LogMethod } from '../core/index.js'
import {
  type Call,
  checkOptions,
  invalidOption,
  keepFrame,
  type LevelNumber,
  levelNumber,
  logCall,
  messageOf,
  readLevel,
  stateOf,
  warn,
} from '../core/internal.js'

/** The options of `withLabels`. */
export interface LabelOptions {
  /** Prints the new labels in upper case. */
  upperCase?: boolean | 0 | 1 | undefined
  /** The level at which any other method name logs, or a function that is told of the name when it is called. */
  other?: Level | ((name: string) => void) | undefined
}

/** What the language, Node and test tools look for on any object. A logger must not seem to have these. */
const PROBES = /^(then|toJSON|inspect|on|pipe|href|length|nodeType|asymmetricMatch|[$@_]{2}.*)$/

/** A label may take the name of a level, or `time`, but of no other method. */
const isMethod = (name: string): boolean =>
  name in Logger.prototype && name !== 'time' && levelNumber(name) === undefined

/** A clone with a method for each label, which logs at the label's level. Its children keep them. */
export function withLabels<Base extends Logger, Label extends string>(
  log: Base,
  labels: Record<Label, Level>,
  options: LabelOptions & { other: NonNullable<LabelOptions['other']> },
): Record<Label | 'time', LogMethod> & Base & Record<string, LogMethod>
export function withLabels<Base extends Logger, Label extends string>(
  log: Base,
  labels: Record<Label, Level>,
  options?: LabelOptions,
): Record<Label, LogMethod> & Base
export function withLabels(log: Logger, labels: Record<string, Level>, options: LabelOptions = {}): Logger {
  checkOptions(options, { upperCase: 'flag', other: 'any' })
  const { decorate: inherited, labels: inheritedLabels = [] } = stateOf(log).settings().given
  const callFor = (name: string, level: LevelNumber): Call => ({
    level,
    label: options.upperCase ? name.toUpperCase() : name,
  })

  if (typeof labels !== 'object' || labels === null || Array.isArray(labels))
    throw invalidOption('labels', labels, 'an object')
  const calls = Object.entries(labels).map(([name, level]) => {
    if (isMethod(name) || name === 'then' || name === '')
      throw invalidOption('label', name, 'a name that a logger does not need')
    return [name, callFor(name, readLevel(level))] as const
  })
  const { other } = options
  const otherLevel = other === undefined || typeof other === 'function' ? undefined : readLevel(other)
  const fallback =
    other !== undefined &&
    answerAnyName(log.constructor.prototype, (name, logger) =>
      typeof other === 'function'
        ? handlerFor(other, name)
        : methodFor(logger, callFor(name, otherLevel as LevelNumber)),
    )

  const decorate = (clone: object): void => {
    inherited?.(clone)
    for (const [name, call] of calls) Reflect.set(clone, name, methodFor(clone, call))
    if (fallback) Object.setPrototypeOf(clone, fallback)
  }
  const clone = log.child()
  stateOf(clone).change({ decorate, labels: new Map([...inheritedLabels, ...calls]) })
  decorate(clone)
  return clone
}

function methodFor(logger: object, call: Call): LogMethod {
  const state = stateOf(logger)
  return function method(...args) {
    return keepFrame(logCall(state, call, method, () => args))
  }
}

/** A prototype for loggers. Being last in line, it is asked only for names that the logger does not have. */
function answerAnyName(prototype: object, answer: (name: string, logger: Logger) => LogMethod): object {
  return new Proxy(Object.create(prototype), {
    get: (target, key, logger) =>
      typeof key === 'symbol' || (key in prototype && key !== 'time') || PROBES.test(key)
        ? Reflect.get(target, key, logger)
        : answer(key, logger),
  })
}

function handlerFor(handle: (name: string) => void, name: string): LogMethod {
  return () => {
    try {
      handle(name)
    } catch (thrown) {
      warn(`lslog: the handler of the unknown method ${name} failed: ${messageOf(thrown)}`)
    }
    return undefined
  }
}
