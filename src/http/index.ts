export { type FastifyLogger, fastifyLogger } from './fastify/adapter.js'
export { type InPageOptions, inPageLogs } from './in-page-logs.js'
export type { Middleware } from './request-context.js'
export { type RequestLoggerOptions, requestLogger } from './request-logger.js'
