// For code that stands in front of `res.writeHead`, and changes the headers.
import type { ServerResponse } from 'node:http'

type Header = [name: string, value: unknown]

/** The headers among the arguments after the status: an object, a flat list of names and values, or a list of pairs. */
export function headersGiven(args: readonly unknown[]): Header[] {
  const headers = args.find((argument) => typeof argument === 'object')
  if (!Array.isArray(headers)) return Object.entries(headers ?? {})
  return Array.isArray(headers[0])
    ? headers
    : (headers.flatMap((name, at) => (at % 2 ? [] : [[name, headers[at + 1]]])) as Header[])
}

/** Sets them all. On a response that has any header set, `writeHead` would keep only the last of two with one name. */
export function setHeaders(res: ServerResponse, headers: readonly Header[]): void {
  for (const [name] of headers) if (res.hasHeader(name)) res.removeHeader(name)
  for (const [name, value] of headers) res.appendHeader(name, value as string)
}
