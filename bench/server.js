// A Fastify server on a loopback port, until its stdin ends: node server.js lslog|pino sync|batched FILE
import { once } from 'node:events'
import { writeSync } from 'node:fs'
import Fastify from 'fastify'
import { importLslog, lslog, pino } from './loggers.js'

const [logger, mode, file] = process.argv.slice(2)
const sync = mode === 'sync'
const { log, finish } = logger === 'pino' ? pino(file, { sync }) : await lslog(file, { sync })
const app = Fastify({ loggerInstance: logger === 'pino' ? log : (await importLslog('http')).fastifyLogger(log) })
app.get('/', (_, reply) => reply.send('ok'))
await app.listen({ port: 0, host: '127.0.0.1' })
writeSync(3, `${JSON.stringify(app.server.address())}\n`)
await once(process.stdin.resume(), 'end')
await app.close()
await finish()
