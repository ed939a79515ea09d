import type { LevelName, Logger } from '../core/index.js'
import {
  checkOptions,
  invalidOption,
  isError,
  LABELS,
  levelNumber,
  messageOf,
  shared,
  stateOf,
  withCaller,
} from '../core/internal.js'

/** What `captureProcess` logs. */
export interface CaptureOptions {
  /** Process warnings. Default `true`. */
  warnings?: boolean | 0 | 1 | undefined
  /** Uncaught errors and unhandled rejections. Default `true`. */
  crashes?: boolean | 0 | 1 | undefined
  /** What the methods of `console` are given, in place of printing it. A level's name is the level of `console.log`. Default `false`. */
  console?: boolean | 0 | 1 | LevelName | undefined
}

type Undo = () => void
type AnyMethod = (...args: unknown[]) => unknown
type Around = (original: AnyMethod, args: unknown[], wrapper: AnyMethod) => unknown

const CONSOLE_METHODS = {
  log: undefined,
  dir: undefined,
  dirxml: undefined,
  debug: 'debug',
  info: 'info',
  warn: 'warning',
  error: 'error',
} as const

/** These make a text of their own, such as a table, and print it as `log`, `warn` or `error` would. */
const DERIVED_METHODS = [
  'assert',
  'count',
  'countReset',
  'group',
  'groupCollapsed',
  'table',
  'time',
  'timeEnd',
  'timeLog',
  'trace',
] as const

const active = shared('capture', () => ({ undo: undefined as Undo | undefined }))
/** Our function around `process.emit`, while Node reports through it. Its frames must not pass for the program's. */
let reporting: AnyMethod | undefined

/** Logs process warnings, crashes and, on request, calls of `console`. A second call replaces the first. Returns a function that undoes it. */
export function captureProcess(log: Logger, options: CaptureOptions = {}): () => void {
  stateOf(log)
  checkOptions(options, {
    warnings: 'flag',
    crashes: 'flag',
    console: typeof options?.console === 'string' ? 'any' : 'flag',
  })
  const plainMethod = typeof options.console === 'string' ? readMethod(options.console) : 'write'
  const captures = [
    (options.warnings ?? true) && captureWarnings,
    (options.crashes ?? true) && captureCrashes,
    options.console && (() => captureConsole(log, plainMethod)),
  ]
  active.undo?.()
  const undos = captures.flatMap((capture) => (capture ? capture(log) : []))
  active.undo = () => {
    for (const undo of undos.splice(0)) undo()
  }
  return active.undo
}

/** A level's number is not taken, since `0` and `1` are switches. */
function readMethod(name: string): LevelName {
  const level = /^\s*\d/.test(name) ? undefined : levelNumber(name)
  if (level === undefined) throw invalidOption('console', name, `true, false or the name of a level, such as 'info'`)
  return LABELS[level] as LevelName
}

function captureWarnings(log: Logger): Undo[] {
  return [listen('warning', (warning) => withCaller(placeOf(warning), () => log.warning('%s', warning)))]
}

/** Anything can be thrown, and only an error has a place. */
const placeOf = (thrown: unknown): object => (isError(thrown) ? thrown : {})

/** The process must end as it would have, which a handler of `uncaughtException` would prevent. */
function captureCrashes(log: Logger): Undo[] {
  let rejectedWith: unknown
  const onCrash: AnyMethod = (error, origin) => {
    const cause = (error as { code?: unknown } | null)?.code === 'ERR_UNHANDLED_REJECTION' ? rejectedWith : error
    const what = origin === 'unhandledRejection' ? 'unhandled rejection' : 'uncaught exception'
    const args = isError(cause) ? [messageOf(cause), cause] : [cause]
    withCaller(placeOf(cause), () => log.critical(`${what}: %s`, ...args))
    void log.flush()
  }
  return [
    // Node replaces a reason that is not an error before the monitor sees it, and the content is lost.
    wrap(process, 'emit', (original, args, wrapper) => {
      if (args[0] === 'unhandledRejection') rejectedWith = args[1]
      const outer = reporting
      if (args[0] === 'warning' || args[0] === 'uncaughtExceptionMonitor') reporting = wrapper
      try {
        return original(...args)
      } finally {
        reporting = outer
      }
    }),
    // A runtime with the web's events gives the reason to those instead.
    listenGlobally('unhandledrejection', (event) => {
      rejectedWith = Reflect.get(event, 'reason')
    }),
    listen('uncaughtExceptionMonitor', onCrash),
    ...(monitorSeesRejections() ? [] : [interceptRejection((reason) => onCrash(reason, 'unhandledRejection'))]),
  ]
}

/**
 * This cannot be tried without a crash, so it asks what goes with it. A runtime that calls listeners itself, and not
 * through `process.emit`, also deals with rejections itself, unless a flag tells it what to do with them.
 */
function monitorSeesRejections(): boolean {
  let isEmitUsed = false
  const stopWatching = wrap(process, 'emit', (original, args) => {
    isEmitUsed = true
    return original(...args)
  })
  // Adding the second listener emits `newListener` to the first.
  for (const stop of [listen('newListener', () => {}), listen('newListener', () => {})]) stop()
  stopWatching()
  return isEmitUsed || process.execArgv.some((flag) => flag.startsWith('--unhandled-rejections'))
}

/** A listener makes a rejection count as handled. So this one removes itself and rejects again, to end the process. */
function interceptRejection(onRejection: (reason: unknown) => void): Undo {
  const stop = (): unknown => process.off('unhandledRejection', listener)
  function listener(reason: unknown): void {
    const isHandledByProgram = process.listenerCount('unhandledRejection') > 1
    if (isHandledByProgram) return
    stop()
    void Promise.reject(reason)
    onRejection(reason)
  }
  // It goes first, while a listener that the program added with `once` can still be counted.
  process.prependListener('unhandledRejection', listener)
  return stop
}

/** `plainMethod` logs the calls that have no level of their own, such as `console.log`. */
function captureConsole(log: Logger, plainMethod: LevelName | 'write'): Undo[] {
  return [...capturePlainMethods(log, plainMethod), ...captureDerivedMethods()]
}

function capturePlainMethods(log: Logger, plainMethod: LevelName | 'write'): Undo[] {
  return Object.entries(CONSOLE_METHODS).map(([name, method]) =>
    wrap(console, name, (original, args, wrapper) => {
      // The console shows a function, where a logger would call it.
      const given = name === 'dir' ? ['%O', args[0]] : typeof args[0] === 'function' ? ['%s', ...args] : args
      // A call from an output such as `forward(console)` is not captured: that would never end.
      if (!withCaller(reporting ?? wrapper, () => log[method ?? plainMethod](...given))) original(...args)
    }),
  )
}

/**
 * The derived methods of a `Console` call its `log`, `warn` and `error`, so they are captured with those. A global
 * console of another kind prints by itself, and is lent the methods of a `Console` that calls the captured three.
 */
function captureDerivedMethods(): Undo[] {
  const Console = process.getBuiltinModule('node:console')?.Console
  if (Console === undefined) return []
  const lender = new Console(process.stdout)
  // `instanceof` is true of every global console. Only a real `Console` has the class's private members.
  if (Object.getOwnPropertySymbols(lender).every((key) => key in console)) return []
  Object.assign(lender, { log: console.log, warn: console.warn, error: console.error })
  return DERIVED_METHODS.map((name) => replace(console, name, lender[name]))
}

function listen(event: string, listener: AnyMethod): Undo {
  process.on(event, listener)
  return () => process.off(event, listener)
}

function listenGlobally(type: string, listener: (event: Event) => void): Undo {
  const target = globalThis as Partial<EventTarget>
  target.addEventListener?.(type, listener)
  return () => target.removeEventListener?.(type, listener)
}

/** Puts a function around a method. Once undone it only passes calls on, in case another has been put around it. */
function wrap(owner: object, name: string, around: Around): Undo {
  const original: AnyMethod = Reflect.get(owner, name)
  let isActive = true
  const wrapper: AnyMethod = (...args) =>
    isActive ? around(original.bind(owner), args, wrapper) : original.apply(owner, args)
  const restore = replace(owner, name, wrapper)
  return () => {
    isActive = false
    restore()
  }
}

/** Sets a method. Undoing that leaves it alone if it has been replaced again. */
function replace(owner: object, name: string, method: unknown): Undo {
  const original: unknown = Reflect.get(owner, name)
  Reflect.set(owner, name, method)
  return () => {
    if (Reflect.get(owner, name) === method) Reflect.set(owner, name, original)
  }
}
