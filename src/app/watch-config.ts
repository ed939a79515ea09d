import { checkOptions, invalidOption, messageOf, readPath, SharedConfig, warn } from '../core/internal.js'
import { readConfigFile } from './config-file.js'
import { fileFrom } from './config-paths.js'
import { type Configuration, configure } from './registry.js'

const fs = process.getBuiltinModule('node:fs')

const POLL_MS = 200

/**
 * Configures from a JSON file now, and again whenever it changes or, if `signal` is named, on that signal instead.
 * `defaults` are the options that the file leaves out.
 * A bad file throws now; later it is a warning, and the old settings stay. Returns a function that stops watching.
 */
export function watchConfig(
  path: string | { readonly href: string },
  options: { signal?: `SIG${string}` | undefined; defaults?: Configuration | undefined } = {},
): () => void {
  checkOptions(options, { signal: 'any', defaults: 'object' })
  const { signal } = options
  if (signal !== undefined && !canHandle(signal))
    throw invalidOption('signal', signal, `a signal that can be handled, such as 'SIGHUP'`)
  const defaults = readDefaults(options.defaults ?? {})
  const file = readPath(path)
  const version = versionOf(file)
  configure(readConfigFile(file, defaults, true))

  const reload = (): void => {
    try {
      configure(readConfigFile(file, defaults, false))
    } catch (thrown) {
      warn(`${messageOf(thrown)}; the old settings stay`)
    }
  }
  if (signal === undefined) return poll(file, version, reload)
  process.on(signal, reload)
  return () => void process.off(signal, reload)
}

/** Checks the defaults, and fixes their path now, as the working folder may change before a reload. */
function readDefaults(defaults: Configuration): Configuration {
  new SharedConfig(defaults)
  const { file } = defaults
  const fixed = <Place>(place: Place): Place | string => (typeof place === 'string' ? fileFrom('.', place) : place)
  return { ...defaults, ...(file !== undefined && { file: Array.isArray(file) ? file.map(fixed) : fixed(file) }) }
}

const canHandle = (signal: string): boolean =>
  Object.hasOwn(process.getBuiltinModule('node:os').constants.signals, signal) && !/^SIG(KILL|STOP)$/.test(signal)

/** Polling the path sees a rename, a swapped link and a network folder alike, where `fs.watch` follows the old file. */
function poll(file: string, loaded: string, reload: () => void): () => void {
  let seen = loaded
  const timer = setInterval(() => {
    const version = versionOf(file)
    // A file is read once it has stopped changing, not in the middle of being saved.
    if (version === seen && version !== loaded) {
      loaded = version
      reload()
    }
    seen = version
  }, POLL_MS).unref()
  return () => clearInterval(timer)
}

function versionOf(file: string): string {
  try {
    const { dev, ino, size, mtimeMs, ctimeMs } = fs.statSync(file)
    return [dev, ino, size, mtimeMs, ctimeMs].join()
  } catch {
    return 'missing'
  }
}
