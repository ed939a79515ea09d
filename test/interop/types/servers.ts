// Compiled against the installed package, and the types of Node, Express and Fastify.
import { createServer, type ServerResponse } from 'node:http'
import { createServer as createHttp2Server, type Http2ServerRequest } from 'node:http2'
import express, { type ErrorRequestHandler, type Request } from 'express'
import Fastify from 'fastify'
import { log } from 'lslog'
import { fastifyLogger, inPageLogs, type Middleware, requestLogger } from 'lslog/http'
import { forward } from 'lslog/outputs'
import pino from 'pino'
import winston from 'winston'

const logRequests = requestLogger(log, { level: (req) => req.url === '/debug' && 'debug' })
createServer((req, res) => logRequests(req, res, () => res.end(req.log.notice('m'))))

const logStreams = requestLogger<Http2ServerRequest>(log, { skip: (req, res) => req.stream === res.stream })
createHttp2Server((req, res) => logStreams(req, res, () => res.end(req.log.notice('m') ?? '')))

express()
  .use(requestLogger(log, { idHeader: 'x-correlation-id' }))
  .get('/', (req, res) => res.send(req.id.toUpperCase()))

// Koa and Hono need the promise of `next`.
export const relay = (req: Request, next: () => Promise<void>): Promise<void> =>
  logRequests(req, req.res as ServerResponse, next)
export const own: Middleware[] = [logRequests, (_req, _res, next) => void next?.()]
export const inferred = inPageLogs({ enabled: true })

const keepError: ErrorRequestHandler = (err, _req, res, next) => {
  res.err = err
  next(err)
}

express()
  .use(keepError, requestLogger(log, { skip: (req, res) => req.url === '/health' && res.statusCode < 400 }))
  .use(requestLogger(log), inPageLogs({ enabled: (req: Request) => req.query.debug === '1' }))
  .get('/', (req, res) => res.send(req.log._6('m')))

Fastify({ loggerInstance: fastifyLogger(log) }).get('/', async (req) => req.log.info({ a: 1 }, 'm'))
fastifyLogger(log)
  .child({}, { redact: ['a.b'], msgPrefix: 'a: ' })
  .setBindings({ a: 1 })

fastifyLogger(log).child({}, { formatters: { log: ({ pin, ...others }) => others }, customLevels: { audit: 35 } })
declare const pinoOptions: pino.ChildLoggerOptions<'audit'>
fastifyLogger(log).child({}, pinoOptions)

const adapter = fastifyLogger(log).child({}, { level: 20 })
adapter.level = 20
export const levelNames: (string | undefined)[] = [adapter.level, adapter.levels.labels[adapter.levelVal]]

log.child('a', { file: process.stderr, outputs: [forward(console), forward(pino()), forward(winston.createLogger())] })
log.file(new URL('app.log', 'file:///logs/'))
