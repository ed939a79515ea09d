import type { IncomingMessage, ServerResponse } from 'node:http'
import { whenResponseEnds } from './response-end.js'
import { headersGiven, setHeaders } from './write-head.js'

/** HTML for the end of a page. */
export interface Footer {
  /** Gives it, in ASCII, as the page ends. */
  take(): string
  /** Told when the response turns out to be no page, or is cut off. */
  cancel(): void
}

const CLOSING_TAGS = /<\/body>\s*(<\/html>\s*)?$/i

/** Adds the footer to the response if that is a whole, uncompressed HTML page. Streamed pages go on streaming. */
export function appendToHtml(req: IncomingMessage, res: ServerResponse, footer: Footer): void {
  const { writeHead, end } = res
  let isPage: boolean | undefined

  /** Settles the headers, once. */
  const decide = (status: number, given: Map<string, unknown>): boolean => {
    if (isPage !== undefined) return false
    isPage = isHtmlPage(req, status, (name) => String(given.get(name) ?? res.getHeader(name) ?? ''))
    if (!isPage) footer.cancel()
    return isPage
  }
  // These describe the page without its footer, which is another for each request.
  const dropStaleHeaders = (): void => {
    for (const name of ['etag', 'last-modified', 'content-md5', 'accept-ranges']) res.removeHeader(name)
    if (res.hasHeader('content-length')) res.removeHeader('content-length')
    res.setHeader('Cache-Control', 'no-store')
  }

  res.writeHead = (status: number, ...rest: unknown[]) => {
    const pairs = headersGiven(rest)
    if (!decide(status, new Map(pairs.map(([name, value]) => [name.toLowerCase(), value])))) {
      return Reflect.apply(writeHead, res, [status, ...rest])
    }
    setHeaders(res, pairs)
    dropStaleHeaders()
    return Reflect.apply(writeHead, res, [status, ...rest.filter((argument) => typeof argument === 'string')])
  }

  res.end = (...args: unknown[]) => {
    const [chunk, encoding] = args.filter((argument) => typeof argument !== 'function')
    const isEmpty = !(chunk as string | Uint8Array | undefined)?.length
    const isWholePage = !res.headersSent && decide(res.statusCode, new Map(isEmpty ? [['content-length', 0]] : []))
    if (!isPage || res.writableEnded) return Reflect.apply(end, res, args)
    const last =
      typeof chunk === 'string'
        ? Buffer.from(chunk, encoding as BufferEncoding)
        : Buffer.from((chunk as Uint8Array) ?? '')
    const at = last.length - (CLOSING_TAGS.exec(last.subarray(-256).toString('latin1'))?.[0].length ?? 0)
    const body = Buffer.concat([last.subarray(0, at), Buffer.from(footer.take()), last.subarray(at)])
    if (isWholePage) {
      dropStaleHeaders()
      if (!res.hasHeader('transfer-encoding')) res.setHeader('Content-Length', body.length)
    }
    return Reflect.apply(end, res, [body, ...args.filter((argument) => typeof argument === 'function')])
  }
  whenResponseEnds(req, res, () => footer.cancel())
}

function isHtmlPage(req: IncomingMessage, status: number, header: (name: string) => string): boolean {
  const hasWholeBody = req.method !== 'HEAD' && status >= 200 && ![204, 205, 206, 304].includes(status)
  const isReadable = /^(identity)?$/i.test(header('content-encoding')) && !/utf-?(16|32)/i.test(header('content-type'))
  return (
    hasWholeBody &&
    header('content-length') !== '0' &&
    isReadable &&
    /^\s*text\/html\s*(;|$)/i.test(header('content-type'))
  )
}
