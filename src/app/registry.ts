import type { LoggerOptions } from '../core/index.js'
import {
  combine,
  defaultSettings,
  finishOutputs,
  flush,
  flushAndClose,
  joinRedactions,
  LOGGER_OPTIONS,
  Logger,
  log,
  nameOf,
  prepare,
  type Redaction,
  readOptions,
  type Settings,
  STATE,
  shared,
} from '../core/internal.js'

/** The options of a logger, but for its name. */
export type Configuration = Omit<LoggerOptions, 'name'>

interface Member {
  readonly logger: Logger
  /** The settings from its defaults, while they hold. */
  defaults?: Settings | undefined
}

const registry = shared('registry', () => ({
  members: new Map<string, Member>([['', { logger: log }]]),
  configured: undefined as Settings | undefined,
}))

export const CONFIGURATION_OPTIONS = LOGGER_OPTIONS.filter((option) => option !== 'name')

/**
 * The one logger of that name (a string, class or instance); without a name, the core's `log`.
 * The first `defaults` given for it hold until the program calls `configure`.
 */
export function getLogger(name?: string | object, defaults?: Configuration): Logger {
  const key = nameOf(name)
  const options = defaults === undefined ? undefined : readOptions(defaults, CONFIGURATION_OPTIONS)
  const member = registry.members.get(key) ?? enrol(key)
  if (options === undefined) return member.logger
  if (registry.configured === undefined) member.defaults ??= activate(options)
  follow(member, registry.configured ?? (member.defaults as Settings), options.change.redact)
  return member.logger
}

/**
 * Sets the options of every logger from `getLogger` and of its descendants, made before or after, except those that a
 * logger changed itself. Each call replaces the last, but `redact` rules add up.
 */
export function configure(options: Configuration): void {
  const settings = activate(readOptions(options, CONFIGURATION_OPTIONS))
  const previous = registry.configured
  registry.configured = combine(settings, { redact: previous?.redact })
  if (previous) retire(previous, settings)
  for (const member of registry.members.values()) {
    if (member.defaults) retire(member.defaults, settings)
    member.defaults = undefined
    follow(member, registry.configured)
  }
}

/** Whether the program has called `configure` or `watchConfig`. */
export function isConfigured(): boolean {
  return registry.configured !== undefined
}

function enrol(name: string): Member {
  const member = { logger: new Logger(name) }
  registry.members.set(name, member)
  if (registry.configured) follow(member, registry.configured)
  return member
}

function follow({ logger }: Member, settings: Settings, redact?: Redaction): void {
  const { source } = logger[STATE]
  source.settings = combine(settings, { redact: joinRedactions(source.settings.redact, redact) })
}

function activate({ change, empty }: ReturnType<typeof readOptions>): Settings {
  const settings = combine(defaultSettings(), change)
  prepare(settings, empty)
  return settings
}

/** Closes what only the old settings used. */
function retire(old: Settings, next: Settings): void {
  flush(old.target.sink)
  old.target.release()
  const unused = old.outputs.filter((output) => !next.outputs.includes(output))
  void finishOutputs(old, unused, flushAndClose)
}
