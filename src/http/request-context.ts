/// <reference types="node" preserve="true" />
import type { EventEmitter } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { type Additions, nest, runIn } from '../app/context.js'
import { type Context, shared } from '../core/internal.js'

/** For `node:http`, Connect and Express. */
export type Middleware<Request = IncomingMessage> = (req: Request, res: ServerResponse, next?: () => unknown) => void

const contexts = shared('requests.2', () => new WeakMap<IncomingMessage, Context>())

/** Runs `next` in the request's context, with more added to it. */
export function runForRequest(
  req: IncomingMessage,
  res: ServerResponse,
  additions: Additions,
  next?: () => unknown,
): void {
  const isFirst = !contexts.has(req)
  const context = nest(additions, contexts.get(req))
  contexts.set(req, context)
  // Their events come from the connection, which is outside the context; a body parser calls `next` from one.
  for (const emitter of isFirst ? ([req, res] as EventEmitter[]) : []) {
    const emit = emitter.emit.bind(emitter)
    emitter.emit = (...args) => runIn(contexts.get(req) as Context, () => emit(...args))
  }
  if (next) runIn(context, next)
}
