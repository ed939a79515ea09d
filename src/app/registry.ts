import { Logger, type LoggerOptions, log } from '../core/index.js'
import { nameOf, SharedConfig, shared, stateOf } from '../core/internal.js'

/** The options of a logger, but for its name. */
export type Configuration = Omit<LoggerOptions, 'name'>

interface Member {
  readonly logger: Logger
  /** Its defaults, while they hold. */
  defaults?: SharedConfig | undefined
  hasOwnIds?: boolean
}

const registry = shared('registry.5', () => ({
  members: new Map<string, Member>([['', { logger: log }]]),
  configured: undefined as SharedConfig | undefined,
}))

/**
 * The one logger of that name (a string, class or instance); without a name, the core's `log`.
 * The first `defaults` given for it hold until the program calls `configure`.
 */
export function getLogger(name?: string | object, defaults?: Configuration): Logger {
  const key = nameOf(name)
  const config = defaults === undefined ? undefined : new SharedConfig(defaults)
  const member = registry.members.get(key) ?? addMember(key)
  if (config === undefined) return member.logger
  // Its code uses these names, so no configuration may take them away.
  if (defaults?.ids !== undefined && !member.hasOwnIds) stateOf(member.logger).apply({ ids: defaults.ids })
  member.hasOwnIds ||= defaults?.ids !== undefined
  if (registry.configured === undefined) member.defaults ??= config.start()
  const inForce = registry.configured ?? member.defaults
  inForce?.applyTo(stateOf(member.logger), config)
  return member.logger
}

/**
 * Sets the options of every logger from `getLogger` and of its descendants, made before or after, except those that a
 * logger changed itself. Each call replaces the last, but `redact` rules add up.
 */
export function configure(options: Configuration): void {
  const previous = registry.configured
  const config = new SharedConfig(options).start(previous)
  registry.configured = config
  const members = [...registry.members.values()]
  const replaced = [previous, ...members.map((member) => member.defaults)].filter((old) => old !== undefined)
  for (const member of members) {
    member.defaults = undefined
    config.applyTo(stateOf(member.logger))
  }
  config.replace(replaced)
}

/** Whether the program has called `configure` or `watchConfig`. */
export function isConfigured(): boolean {
  return registry.configured !== undefined
}

function addMember(name: string): Member {
  const member = { logger: new Logger(name) }
  registry.members.set(name, member)
  registry.configured?.applyTo(stateOf(member.logger))
  return member
}
