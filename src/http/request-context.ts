/// <reference types="node" preserve="true" />
import type { EventEmitter } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2'
import { type Additions, type AppContext, extend, nest, runIn } from '../app/app-context.js'
import { requestScope, type Scope } from '../app/backlog/scope.js'
import { shared } from '../core/internal.js'

export type AnyRequest = IncomingMessage | Http2ServerRequest
export type ResponseTo<Request> = Request extends Http2ServerRequest ? Http2ServerResponse : ServerResponse

/** For `node:http`, `node:http2`, Connect and Express. */
export type Middleware<Request = IncomingMessage> = (
  req: Request,
  res: ResponseTo<Request>,
  next?: () => unknown,
) => void

/** Middleware that gives what `next` does. Public signatures spell it out, as a user's declarations cannot name it. */
type Relay<Request> = (<Result>(req: Request, res: ResponseTo<Request>, next: () => Result) => Result) &
  Middleware<Request>

const contexts = shared('requests.5', () => new WeakMap<IncomingMessage, AppContext>())

/** Gives the request a context, or adds to the one it has. */
export function extendRequest(req: IncomingMessage, res: ServerResponse, additions: Additions): void {
  const context = contexts.get(req)
  contexts.set(req, context ? extend(context, additions) : nest(additions))
  if (context) return
  // Their events come from the connection, which is outside the context; a body parser calls `next` from one.
  for (const emitter of [req, res] as EventEmitter[]) {
    const emit = emitter.emit.bind(emitter)
    emitter.emit = (...args) => runForRequest(req, () => emit(...args))
  }
}

const scopes = shared('request scopes', () => new WeakMap<IncomingMessage, Scope>())

/** The one scope of the request, however many loggers of requests it passes. */
export function scopeOf(req: IncomingMessage): Scope {
  const scope = scopes.get(req) ?? requestScope()
  scopes.set(req, scope)
  return scope
}

/** Runs the function in the request's context, if it has one. */
export function runForRequest<Result>(req: IncomingMessage, fn: () => Result): Result {
  const context = contexts.get(req)
  return context ? runIn(context, fn) : fn()
}

/** Middleware that prepares a request, then runs the rest of the program in its context. */
export function middleware<Request>(
  prepare: (req: IncomingMessage & Request, res: ServerResponse) => void,
): Relay<Request> {
  // What is used of a request and a response is the same in HTTP/2.
  return ((req: IncomingMessage & Request, res: ServerResponse, next?: () => unknown) => {
    prepare(req, res)
    return next ? runForRequest(req, next) : undefined
  }) as Relay<Request>
}
