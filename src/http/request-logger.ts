import type { IncomingMessage } from 'node:http'
import { type ContextLevel, readContextLevel } from '../app/context-levels.js'
import type { LevelSetting, Logger, LoggerOptions } from '../core/index.js'
import { checkOptions, SharedConfig, stateOf } from '../core/internal.js'
import { credentialsRule } from './credentials.js'
import { guarded } from './guarded.js'
import {
  type AnyRequest,
  extendRequest,
  type Middleware,
  middleware,
  type ResponseTo,
  runForRequest,
  scopeOf,
} from './request-context.js'
import { startEntry } from './request-entry.js'
import { requestIds } from './request-id.js'
import { type Ending, whenResponseEnds } from './response-end.js'
import { withoutCredentials } from './without-credentials.js'

declare module 'node:http' {
  interface IncomingMessage {
    /** This request's logger, set by `requestLogger`. */
    log: Logger
    /** This request's id, set by `requestLogger` unless the request has one already. */
    id: string
  }
  interface ServerResponse {
    /** Set it, and `requestLogger` adds it to the entry of a 5xx or an aborted request. */
    err?: Error | undefined
  }
}

declare module 'node:http2' {
  interface Http2ServerRequest {
    /** This request's logger, set by `requestLogger`. */
    log: Logger
    /** This request's id, set by `requestLogger` unless the request has one already. */
    id: string
  }
  interface Http2ServerResponse {
    /** Set it, and `requestLogger` adds it to the entry of a 5xx or an aborted request. */
    err?: Error | undefined
  }
}

/** The options of `requestLogger`. */
export interface RequestLoggerOptions<Request = IncomingMessage> {
  /** Adds the address, query, parsed body, both sets of headers and `res.locals`. */
  detail?: boolean | 0 | 1 | undefined
  /** The header that the id is read from and sent back in. By default it is read from `x-request-id`, and not sent. */
  idHeader?: string | undefined
  /** Opens a level for one request. A result that is no level setting opens nothing. */
  level?: ((req: Request) => LevelSetting | false | null | undefined) | undefined
  /** More to filter, beside credentials and the logger's own rules. */
  redact?: LoggerOptions['redact']
  /** Asked when the response ends. `true` leaves out the request's own entry. */
  skip?: ((req: Request, res: ResponseTo<Request>) => boolean | undefined) | undefined
}

/** Sets `req.log` and `req.id`, gives every entry of the request its `reqId`, and logs the request when it ends or is cut off. */
export function requestLogger<Request extends AnyRequest = IncomingMessage>(
  log: Logger,
  options: RequestLoggerOptions<Request> = {},
): (<Result>(req: Request, res: ResponseTo<Request>, next: () => Result) => Result) & Middleware<Request> {
  stateOf(log)
  checkOptions(options, { detail: 'flag', idHeader: 'any', level: 'function', redact: 'any', skip: 'function' })
  const { redact = [] } = options
  const detail = Boolean(options.detail)
  const level = options.level && guarded('the option level of requestLogger', options.level)
  const skip = options.skip && guarded('the option skip of requestLogger', options.skip)
  // Checks the rules now, not in a request.
  new SharedConfig({ redact })
  const filter = withoutCredentials(log, [redact].flat())
  const identify = requestIds(options.idHeader)

  return middleware<Request>((req, res) => {
    const fields = { reqId: identify(req, res) }
    const credentials = credentialsRule(() => own)
    const own: Logger = log.child(fields, { redact: [credentials, redact].flat() })
    req.log = own
    extendRequest(req, res, { fields, level: opened(level?.(req)), scope: scopeOf(req), filter })
    const logEnding = startEntry(own, req, res, detail)
    const onEnd = (ending: Ending): void => {
      if (!skip?.(req, res as ResponseTo<Request>)) logEnding(ending)
    }
    whenResponseEnds(req, res, (ending) => runForRequest(req, () => onEnd(ending)))
  })
}

function opened(setting: unknown): ContextLevel | undefined {
  try {
    return setting || setting === 0 ? readContextLevel(setting) : undefined
  } catch {
    // It may come from a request's header, and so be anything.
    return undefined
  }
}
