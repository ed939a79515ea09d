// Compiled against the installed package, and the types of Node, Express and Fastify.
import { createServer } from 'node:http'
import express, { type Request } from 'express'
import Fastify from 'fastify'
import { log } from 'lslog'
import { fastifyLogger, inPageLogs, requestLogger } from 'lslog/http'
import { forward } from 'lslog/outputs'
import pino from 'pino'
import winston from 'winston'

const logRequests = requestLogger(log, { level: (req) => req.url === '/debug' && 'debug' })
createServer((req, res) => logRequests(req, res, () => res.end(req.log.notice('m'))))

express()
  .use(requestLogger(log), inPageLogs({ enabled: (req: Request) => req.query.debug === '1' }))
  .get('/', (req, res) => res.send(req.log._6('m')))

Fastify({ loggerInstance: fastifyLogger(log) }).get('/', async (req) => req.log.info({ a: 1 }, 'm'))

log.child('a', { file: process.stderr, outputs: [forward(console), forward(pino()), forward(winston.createLogger())] })
log.file(new URL('app.log', 'file:///logs/'))
