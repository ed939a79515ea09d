import type { IncomingMessage, ServerResponse } from 'node:http'
import { whenResponseEnds } from './response-end.js'
import { PendingHeaders } from './write-head.js'

/** HTML for the end of a page. */
export interface Footer {
  /** Gives it, in ASCII, as the page ends. */
  take(): string
  /** Told when the response turns out to be no page, or is cut off. */
  cancel(): void
}

const CLOSING_TAGS = /<\/body>\s*(<\/html>\s*)?$/i

// These describe the page without its footer, which is another for each request.
const STALE_HEADERS = ['etag', 'last-modified', 'content-md5', 'accept-ranges', 'content-length', 'cache-control']

/** Adds the footer to the response if that is a whole, uncompressed HTML page. Streamed pages go on streaming. */
export function appendToHtml(req: IncomingMessage, res: ServerResponse, footer: Footer): void {
  const { writeHead, end } = res
  let isPage: boolean | undefined

  const settle = (answer: boolean): void => {
    isPage = answer
    if (!isPage) footer.cancel()
  }

  res.writeHead = (status: number, ...rest: unknown[]) => {
    if (isPage !== undefined || res.headersSent) return Reflect.apply(writeHead, res, [status, ...rest])
    const headers = new PendingHeaders(res, rest)
    const startsPage = isHtmlPage(req, status, headers)
    if (startsPage) dropStaleHeaders(headers)
    const result = Reflect.apply(writeHead, res, [status, ...headers.args])
    // Only now: if Node refuses the call, the program may answer with something else.
    settle(startsPage)
    return result
  }

  res.end = (...args: unknown[]) => {
    const [chunk, encoding] = args.filter((argument) => typeof argument !== 'function')
    const isEmpty = !(chunk as string | Uint8Array | undefined)?.length
    const headers = new PendingHeaders(res)
    const isWholeBody = isPage === undefined && !res.headersSent
    if (isWholeBody) settle(!isEmpty && isHtmlPage(req, res.statusCode, headers))
    if (!isPage || res.writableEnded) return Reflect.apply(end, res, args)
    const last =
      typeof chunk === 'string'
        ? Buffer.from(chunk, encoding as BufferEncoding)
        : Buffer.from((chunk as Uint8Array) ?? '')
    const at = last.length - (CLOSING_TAGS.exec(last.subarray(-256).toString('latin1'))?.[0].length ?? 0)
    const body = Buffer.concat([last.subarray(0, at), Buffer.from(footer.take()), last.subarray(at)])
    if (isWholeBody) {
      dropStaleHeaders(headers)
      const isChunked = res.hasHeader('transfer-encoding') || res.hasHeader('trailer')
      if (!isChunked) headers.add('Content-Length', body.length)
    }
    return Reflect.apply(end, res, [body, ...args.filter((argument) => typeof argument === 'function')])
  }
  whenResponseEnds(req, res, () => footer.cancel())
}

function dropStaleHeaders(headers: PendingHeaders): void {
  for (const name of STALE_HEADERS) headers.remove(name)
  headers.add('Cache-Control', 'no-store')
}

function isHtmlPage(req: IncomingMessage, status: number, headers: PendingHeaders): boolean {
  const header = (name: string): string => String(headers.get(name) ?? '')
  // Node also takes a status as text.
  const hasWholeBody = req.method !== 'HEAD' && status >= 200 && ![204, 205, 206, 304].includes(Number(status))
  const isReadable = /^(identity)?$/i.test(header('content-encoding')) && !/utf-?(16|32)/i.test(header('content-type'))
  return (
    hasWholeBody &&
    header('content-length') !== '0' &&
    isReadable &&
    /^\s*text\/html\s*(;|$)/i.test(header('content-type'))
  )
}
