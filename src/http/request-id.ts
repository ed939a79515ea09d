import type { IncomingMessage, ServerResponse } from 'node:http'
import { invalidOption } from '../core/internal.js'
import { PendingHeaders } from './write-head.js'

const SANE_ID = /^[\w.:=+/@-]{1,128}$/
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/

/** Gives the function that finds or makes a request's id. It sets `req.id`, and sends the id back in `idHeader`. */
export function requestIds(idHeader: string | undefined): (req: IncomingMessage, res: ServerResponse) => string {
  if (idHeader !== undefined && !(typeof idHeader === 'string' && HEADER_NAME.test(idHeader)))
    throw invalidOption('idHeader', idHeader, `the name of a header; write: idHeader: 'x-request-id'`)
  const incoming = idHeader?.toLowerCase() ?? 'x-request-id'
  const { randomUUID } = process.getBuiltinModule('node:crypto')

  return (req, res) => {
    const given = req.headers[incoming]
    const id = typeof given === 'string' && SANE_ID.test(given) ? given : randomUUID()
    // Unlike an assignment, this does not throw if a framework has made `id` read-only.
    if (req.id === undefined || req.id === null) Reflect.set(req, 'id', id)
    if (idHeader !== undefined) sendBack(res, idHeader, id)
    return id
  }
}

/** The header is set as the response starts, since Koa removes all that were set before an error. */
function sendBack(res: ServerResponse, header: string, id: string): void {
  const { writeHead } = res
  res.writeHead = (status: number, ...rest: unknown[]) => {
    const headers = new PendingHeaders(res, rest)
    if (!res.headersSent && headers.get(header) === undefined) headers.add(header, id)
    return Reflect.apply(writeHead, res, [status, ...headers.args])
  }
}
