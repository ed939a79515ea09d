import type { Logger } from '../core/index.js'
import { copyOf, isError, LABELS, type LevelNumber, logCall, messageOf, type State, stateOf } from '../core/internal.js'
import { PINO_NAMES, PINO_NUMBERS } from '../layouts/pino-levels.js'

type Method = (...args: unknown[]) => void
type Serializers = Record<string, (value: never) => unknown>

/** The logger that Fastify expects. */
export interface FastifyLogger extends Record<keyof typeof PINO_NUMBERS | 'silent', Method> {
  level: string
  child(bindings: object, options?: { level?: string; serializers?: Serializers }): FastifyLogger
}

/** For `Fastify({ loggerInstance })`. */
export function fastifyLogger(log: Logger): FastifyLogger {
  // In place of pino's, which Fastify would use: lslog writes more of an error.
  return new Adapter(stateOf(log), { err: (error) => error })
}

class Adapter implements FastifyLogger {
  declare fatal: Method
  declare error: Method
  declare warn: Method
  declare info: Method
  declare debug: Method
  declare trace: Method
  readonly #state: State

  constructor(
    state: State,
    readonly serializers: Serializers,
  ) {
    this.#state = state
  }

  static {
    for (const [name, level] of Object.entries({ fatal: 2, error: 3, warn: 4, info: 6, debug: 7, trace: 7 })) {
      const call = { level: level as LevelNumber, label: LABELS[level] as string }
      Reflect.set(Adapter.prototype, name, function method(this: Adapter, ...args: unknown[]): void {
        logCall(this.#state, call, args, method, () => adapt(args, this.serializers))
      })
    }
  }

  silent(): void {}

  /** Fastify checks a route's `logLevel` against these. */
  get levels(): object {
    return { values: { ...PINO_NUMBERS, silent: Infinity } }
  }

  get level(): string {
    return PINO_NAMES[this.#state.highestLevel()] ?? 'silent'
  }

  set level(level: string) {
    this.#state.apply({ level })
  }

  child(bindings: object, { level, serializers }: { level?: string; serializers?: Serializers } = {}): FastifyLogger {
    const child = new Adapter(
      this.#state.clone(''),
      serializers ? { ...this.serializers, ...serializers } : this.serializers,
    )
    child.#state.change({ fields: [serialize(bindings, child.serializers)] })
    if (level) child.level = level
    return child
  }
}

/** From pino's `(fields, message)` with an error under `err`, to lslog's arguments. */
function adapt(args: unknown[], serializers: Serializers): unknown[] {
  if (args.length === 2 && args[1] === undefined) args.pop()
  const [first] = args
  if (!isPlainObject(first)) return args
  const fields = serialize(first, serializers)
  if (isError(fields.err)) {
    const { err, ...others } = fields
    return [others, ...args.slice(1), err]
  }
  // The order that the core reads fastest.
  return args.length === 2 && typeof args[1] === 'string' && !args[1].includes('%')
    ? [args[1], fields]
    : args.with(0, fields)
}

function serialize(given: object, serializers: Serializers): Record<string, unknown> {
  const fields = copyOf(given)
  for (const key in fields) {
    const serializer = Object.hasOwn(serializers, key) && serializers[key]
    if (serializer && fields[key] !== undefined) fields[key] = attempt(serializer, fields[key])
  }
  return fields
}

function attempt(serializer: (value: never) => unknown, value: unknown): unknown {
  try {
    return serializer(value as never)
  } catch (thrown) {
    return `[Thrown: ${messageOf(thrown)}]`
  }
}

function isPlainObject(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}
