import type { Entry, ErrorData, LevelSetting, Output } from '../core/index.js'
import { checkOptions, clock, invalidOption, stripColor, warnOnce, writeOfEntries } from '../core/internal.js'
import { splitErrorType } from '../shared/error-type.js'
import { mergeFields } from '../shared/merge-fields.js'
import { runInBackground } from './background.js'
import { beforeNaturalExit, listenForNaturalExit } from './natural-exit.js'
import { queueFlushes } from './otel-flush.js'

/** What `otel` uses of an OpenTelemetry `LoggerProvider`. */
export interface OtelProvider {
  getLogger(name: string): { emit(record: object): void }
  forceFlush?(): unknown
}

/** The options of `otel`. */
export interface OtelOptions {
  /** Narrows the logger's level. */
  level?: LevelSetting | undefined
  /** The entries that it gets whatever the logger's level, `LS_LEVEL` or `LS_WATCH` say. */
  always?: LevelSetting | undefined
}

/** By level, as OpenTelemetry's data model maps syslog's. */
const SEVERITIES = [21, 19, 18, 17, 13, 10, 9, 5] as const

const CANNOT_FLUSH =
  'otel cannot flush a provider that has no forceFlush, so the last entries may be lost; ' +
  "pass the LoggerProvider of @opentelemetry/sdk-logs, not the API's global one"

/**
 * Emits entries as log records through your OpenTelemetry `LoggerProvider`, which stays yours to shut down.
 * From now on its `forceFlush` and `shutdown` wait for a flush under way, during which the SDK would skip records.
 */
export function otel(provider: OtelProvider, options: OtelOptions = {}): Output {
  if (typeof provider?.getLogger !== 'function')
    throw invalidOption('provider', provider, 'an OpenTelemetry LoggerProvider')
  checkOptions(options, { level: 'any', always: 'any' })
  const { level, always } = options
  let cancelExitFlush: (() => void) | undefined

  const write = writeOfEntries({ level, always, isInMemory: true }, (entry, report) => {
    // The SDK's batch timer does not keep the process alive, so a script would end with its records unsent.
    cancelExitFlush ??= beforeNaturalExit(() => runInBackground(flush, report))
    provider.getLogger(entry.name ?? 'lslog').emit(recordOf(entry))
  })

  // The options are valid, so the provider and the process may now be touched.
  const flushProvider = queueFlushes(provider)
  if (typeof provider.forceFlush !== 'function') warnOnce(CANNOT_FLUSH)
  listenForNaturalExit()

  function flush(): unknown {
    cancelExitFlush?.()
    cancelExitFlush = undefined
    // It starts a moment later, so that one flush also covers what the program's own `beforeExit` handlers log.
    return Promise.resolve().then(flushProvider)
  }
  return { write, flush }
}

function recordOf({ time, level, label, tag, message, fields, error, caller }: Entry): object {
  const own = {
    tag,
    'code.file.path': caller?.file,
    'code.line.number': caller?.line,
    'code.function.name': caller?.function,
    ...(error && exceptionAttributes(error)),
  }
  const attributes = Object.entries(mergeFields(own, fields)).filter(([, value]) => value !== undefined)
  return {
    // The SDK may take a plain number for the time since the process started.
    timestamp: new clock.Date(time),
    severityNumber: SEVERITIES[level],
    severityText: label,
    body: stripColor(message),
    attributes: Object.fromEntries(attributes),
  }
}

function exceptionAttributes(error: ErrorData): Record<string, unknown> {
  const { type, properties } = splitErrorType(error)
  const { message, stack, ...others } = properties
  const parts = mergeFields({ type, message, stacktrace: stack }, others)
  return Object.fromEntries(Object.entries(parts).map(([key, value]) => [`exception.${key}`, value]))
}
