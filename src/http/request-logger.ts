import type { IncomingMessage, ServerResponse } from 'node:http'
import type { LevelSetting, Logger, LoggerOptions } from '../core/index.js'
import { checkOptions, type LevelsByName, levelsByName, Setup, stateOf } from '../core/internal.js'
import { credentialsRule } from './credentials.js'
import { type Middleware, runForRequest } from './request-context.js'

declare module 'node:http' {
  interface IncomingMessage {
    /** This request's logger, set by `requestLogger`. */
    log: Logger
  }
}

/** The options of `requestLogger`. */
export interface RequestLoggerOptions<Request = IncomingMessage> {
  /** Adds the address, query, parsed body, both sets of headers and `res.locals`. */
  detail?: boolean | 0 | 1 | undefined
  /** Opens a level for one request. A result that is no level setting opens nothing. */
  level?: ((req: Request) => LevelSetting | false | null | undefined) | undefined
  /** More to filter, beside credentials and the logger's own rules. */
  redact?: LoggerOptions['redact']
}

const SANE_ID = /^[\w.:=+/@-]{1,128}$/

/** Sets `req.log`, gives every entry of the request its `reqId`, and logs the request when it ends or is cut off. */
export function requestLogger<Request extends IncomingMessage = IncomingMessage>(
  log: Logger,
  options: RequestLoggerOptions<Request> = {},
): Middleware<Request> {
  stateOf(log)
  checkOptions(options, { detail: 'flag', level: 'function', redact: 'any' })
  const { level, redact = [] } = options
  const detail = Boolean(options.detail)
  // Checks the rules now, not in a request.
  new Setup({ redact })
  const { randomUUID } = process.getBuiltinModule('node:crypto')

  return (req, res, next) => {
    const given = req.headers['x-request-id']
    const fields = { reqId: typeof given === 'string' && SANE_ID.test(given) ? given : randomUUID() }
    const credentials = credentialsRule((url) => stateOf(own).redactUrl(url))
    const own: Logger = log.child(fields, { redact: [credentials, redact].flat() })
    req.log = own
    logWhenDone(own, req, res, detail)
    runForRequest(req, res, { fields, level: opened(level?.(req)) }, next)
  }
}

function opened(setting: unknown): LevelsByName | undefined {
  try {
    return setting || setting === 0 ? levelsByName(setting) : undefined
  } catch {
    // It may come from a request's header, and so be anything.
    return undefined
  }
}

function logWhenDone(log: Logger, req: IncomingMessage, res: ServerResponse, detail: boolean): void {
  const start = performance.now()
  // Routers rewrite `url`, and a closed socket forgets its address.
  const url = (req as { originalUrl?: string }).originalUrl ?? req.url ?? ''
  const address = detail ? ((req as { ip?: string }).ip ?? req.socket.remoteAddress) : undefined

  const done = (isComplete: boolean): void => {
    res.off('finish', onFinish).off('close', onClose)
    const fields = {
      method: req.method,
      url,
      ...(res.headersSent && { status: res.statusCode }),
      ms: Math.round((performance.now() - start) * 10) / 10,
      ...(!isComplete && { aborted: true }),
      ...(detail && { address, ...details(req, res, url) }),
    }
    log[res.statusCode >= 500 ? 'error' : 'info'](isComplete ? 'request completed' : 'request aborted', fields)
  }
  // Node also emits `finish` when the connection breaks under a response that was ended but not yet sent.
  const onFinish = (): void => done(!req.socket.destroyed)
  const onClose = (): void => done(false)
  res.on('finish', onFinish).on('close', onClose)
}

function details(req: IncomingMessage, res: ServerResponse, url: string): object {
  const { body } = req as { body?: unknown }
  const { locals } = res as { locals?: unknown }
  return {
    query: new URLSearchParams(/\?([^#]*)/.exec(url)?.[1]),
    // Text that was not parsed has no keys to filter by.
    ...(body !== undefined && { body: typeof body === 'string' ? `[Text: ${body.length} characters]` : body }),
    headers: req.headers,
    responseHeaders: res.getHeaders(),
    ...(locals !== undefined && { locals }),
  }
}
