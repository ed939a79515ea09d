import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Logger } from '../core/index.js'
import { isError } from '../core/internal.js'
import { attempt } from './attempt.js'
import { type Ending, socketOf } from './response-end.js'

/** What frameworks add to a request and a response. Any of it may be a getter that throws. */
type Request = IncomingMessage & { originalUrl?: string; ip?: string; body?: unknown }
type Response = ServerResponse & { locals?: unknown }

/** Notes what must be known from the start of a request. Gives the function that logs the request at its end. */
export function startEntry(log: Logger, req: Request, res: Response, detail: boolean): (ending: Ending) => void {
  const start = performance.now()
  // Routers rewrite `url`, and a closed socket forgets its address.
  const url = req.originalUrl ?? req.url ?? ''
  const address = detail ? attempt(() => addressOf(req)) : undefined

  return ({ isComplete, hasStarted }) => {
    const hasFailed = res.statusCode >= 500
    // The error of a 4xx is left out: that of a body parser holds the whole body, passwords and all.
    const err = hasFailed || !isComplete ? (attempt(() => res.err) ?? undefined) : undefined
    const fields = {
      method: req.method,
      url,
      ...(hasStarted && { status: res.statusCode }),
      ms: Math.round((performance.now() - start) * 10) / 10,
      ...(!isComplete && { aborted: true }),
      ...(detail && { address, ...details(req, res, url) }),
      ...(err !== undefined && !isError(err) && { err }),
    }
    const message = isComplete ? 'request completed' : 'request aborted'
    log[hasFailed ? 'error' : 'info'](message, ...(isError(err) ? [err, fields] : [fields]))
  }
}

/** Express's `ip` knows of proxies, but needs the socket. */
const addressOf = (req: Request): string | undefined =>
  (req.socket ? req.ip : undefined) ?? socketOf(req)?.remoteAddress

function details(req: Request, res: Response, url: string): object {
  const body = attempt(() => (typeof req.body === 'string' ? summary(req.body) : req.body))
  const locals = attempt(() => res.locals)
  return {
    query: new URLSearchParams(/\?([^#]*)/.exec(url)?.[1]),
    ...(body !== undefined && { body }),
    headers: req.headers,
    responseHeaders: attempt(() => res.getHeaders()),
    ...(locals !== undefined && { locals }),
  }
}

/** Text that was not parsed has no keys to filter by. */
const summary = (text: string): string => `[Text: ${text.length} characters]`
