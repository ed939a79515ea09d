import type { ServerResponse } from 'node:http'

/** An object, a flat list of names and values, or a list of pairs. */
type GivenHeaders = Record<string, unknown> | unknown[]

/**
 * The headers that a call of `res.writeHead` is about to send: those that are set, and those among its arguments.
 * How the two are merged differs by protocol and by version of Node, so that is left to Node. The given headers keep
 * their form and their place, and are copied before any change. Names are in any letter case.
 */
export class PendingHeaders {
  /** What to call `writeHead` with, after the status. */
  readonly args: unknown[]
  readonly #res: ServerResponse
  readonly #at: number

  constructor(res: ServerResponse, args: readonly unknown[] = []) {
    this.args = [...args]
    this.#res = res
    this.#at = args[1] === undefined || args[1] === null ? 0 : 1
  }

  get(name: string): unknown {
    const given = pairsOf(this.#given() ?? []).findLast(([other]) => isSameName(other, name))
    return given ? given[1] : this.#res.getHeader(name)
  }

  remove(name: string): void {
    // Node takes the removal of some headers, even of absent ones, as an order not to add its own.
    if (this.#res.hasHeader(name)) this.#res.removeHeader(name)
    const given = this.#given()
    if (given) this.args[this.#at] = withoutHeader(given, name)
  }

  /** Adds a header that is not there yet. */
  add(name: string, value: string | number): void {
    const given = this.#given()
    // Once a response has one header set, Node merges the given ones: it refuses pairs, and may drop a repeated name.
    if (given && this.#res.getHeaderNames().length === 0) this.args[this.#at] = withHeader(given, name, value)
    else this.#res.setHeader(name, value)
  }

  #given(): GivenHeaders | undefined {
    const given = this.args[this.#at]
    return typeof given === 'object' && given !== null ? (given as GivenHeaders) : undefined
  }
}

const isSameName = (given: unknown, name: string): boolean => String(given).toLowerCase() === name.toLowerCase()

const holdsPairs = (list: unknown[]): list is unknown[][] => Array.isArray(list[0])

function pairsOf(headers: GivenHeaders): unknown[][] {
  if (!Array.isArray(headers)) return Object.entries(headers)
  return holdsPairs(headers) ? headers : headers.flatMap((_, at) => (at % 2 ? [] : [headers.slice(at, at + 2)]))
}

function inFormOf(headers: GivenHeaders, pairs: unknown[][]): GivenHeaders {
  if (!Array.isArray(headers)) return Object.fromEntries(pairs)
  return holdsPairs(headers) ? pairs : pairs.flat()
}

const withHeader = (headers: GivenHeaders, name: string, value: unknown): GivenHeaders =>
  inFormOf(headers, [...pairsOf(headers), [name, value]])

function withoutHeader(headers: GivenHeaders, name: string): GivenHeaders {
  const others = pairsOf(headers).filter(([other]) => !isSameName(other, name))
  return inFormOf(headers, others)
}
