import type { Logger } from '../core/index.js'
import { checkOptions, isError, isLogging, messageOf, shared, stateOf } from '../core/internal.js'

/** What `captureProcess` logs. */
export interface CaptureOptions {
  /** Process warnings. Default `true`. */
  warnings?: boolean | 0 | 1 | undefined
  /** Uncaught errors and unhandled rejections. Default `true`. */
  crashes?: boolean | 0 | 1 | undefined
  /** What the methods of `console` are given, in place of printing it. Default `false`. */
  console?: boolean | 0 | 1 | undefined
}

type Undo = () => void
type AnyMethod = (...args: unknown[]) => unknown

const active = shared('capture', () => ({ undo: undefined as Undo | undefined }))

/** Logs what the process says and suffers. A second call replaces the first. Returns a function that undoes it. */
export function captureProcess(log: Logger, options: CaptureOptions = {}): () => void {
  stateOf(log)
  checkOptions(options, { warnings: 'flag', crashes: 'flag', console: 'flag' })
  const captures = [
    (options.warnings ?? true) && captureWarnings,
    (options.crashes ?? true) && captureCrashes,
    options.console && captureConsole,
  ]
  active.undo?.()
  const undos = captures.flatMap((capture) => (capture ? capture(log) : []))
  active.undo = () => {
    for (const undo of undos.splice(0)) undo()
  }
  return active.undo
}

function captureWarnings(log: Logger): Undo[] {
  return [listen('warning', (warning) => log.warning('%s', warning))]
}

/** Only watches. A handler of `uncaughtException` or `unhandledRejection` would change how the process ends. */
function captureCrashes(log: Logger): Undo[] {
  let rejectedWith: unknown
  return [
    // Node replaces a reason that is not an error before the monitor sees it, and the content is lost.
    wrap(process, 'emit', (original, args) => {
      if (args[0] === 'unhandledRejection') rejectedWith = args[1]
      return original(...args)
    }),
    listen('uncaughtExceptionMonitor', (error, origin) => {
      const isRejection = origin === 'unhandledRejection'
      const cause = (error as { code?: unknown } | null)?.code === 'ERR_UNHANDLED_REJECTION' ? rejectedWith : error
      const what = isRejection ? 'unhandled rejection' : 'uncaught exception'
      if (isError(cause)) log.critical(`${what}: %s`, messageOf(cause), cause)
      else log.critical(`${what}: %s`, cause)
      void log.flush()
    }),
  ]
}

function captureConsole(log: Logger): Undo[] {
  const methods = {
    log: 'write',
    dir: 'write',
    dirxml: 'write',
    info: 'info',
    debug: 'debug',
    warn: 'warning',
    error: 'error',
  } as const
  return Object.entries(methods).map(([name, method]) =>
    wrap(console, name, (original, args) => {
      // From an output such as `forward(console)`: capturing it would never end.
      if (isLogging()) original(...args)
      else if (name === 'dir') log.write('%O', args[0])
      // The console shows a function, where a logger would call it.
      else log[method](...(typeof args[0] === 'function' ? ['%s', ...args] : args))
    }),
  )
}

function listen(event: string, listener: AnyMethod): Undo {
  process.on(event, listener)
  return () => process.off(event, listener)
}

/** Puts a function around a method. Once undone it only passes calls on, in case another has been put around it. */
function wrap(owner: object, name: string, around: (original: AnyMethod, args: unknown[]) => unknown): Undo {
  const original: AnyMethod = Reflect.get(owner, name)
  let isActive = true
  const wrapper: AnyMethod = (...args) => (isActive ? around(original.bind(owner), args) : original.apply(owner, args))
  Reflect.set(owner, name, wrapper)
  return () => {
    isActive = false
    if (Reflect.get(owner, name) === wrapper) Reflect.set(owner, name, original)
  }
}
