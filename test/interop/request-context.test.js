// A middleware adds the user to the context, under the real frameworks and with requests that overlap.
import assert from 'node:assert/strict'
import { AsyncResource } from 'node:async_hooks'
import http from 'node:http'
import { buffer } from 'node:stream/consumers'
import { test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import Fastify from 'fastify'
import { addContext, getContext, withContext } from 'lslog/app'
import { fastifyLogger, requestLogger } from 'lslog/http'
import { observed, rawRequest, request, sendRaw, serve } from '../support/http.js'
import { numbered, until } from '../support/sandbox.js'
import { FRAMEWORKS } from './frameworks.js'

const IDS = numbered(200)
/** Every third request has no user, so that one left over from the connection's last request would show. */
const userOf = (id) => (id % 3 ? `user${id}` : undefined)

async function findUser({ headers }) {
  await delay(headers['x-request-id'] % 7)
  return userOf(headers['x-request-id'])
}

/** Sends them all at once over 16 connections, and asserts that each answer is its own request's id. */
async function sendAll(t, url) {
  const agent = new http.Agent({ keepAlive: true, maxSockets: 16 })
  t.after(() => agent.destroy())
  const send = (id) =>
    request(url, {
      agent,
      method: 'POST',
      body: 'x'.repeat(1e5),
      headers: { 'x-request-id': id, 'content-type': 'text/plain' },
    })
  const answers = await Promise.all(IDS.map(send))
  assert.deepEqual(
    answers.map(({ text }) => text),
    IDS,
  )
}

async function assertEntries(entries, linesFor) {
  const expected = IDS.flatMap(linesFor)
  await until(() => entries.length >= expected.length)
  const lines = entries.map(({ message, fields }) => [message, fields.reqId, fields.userId, fields.token].join())
  assert.deepEqual(lines.sort(), expected.map((line) => line.join()).sort())
}

for (const [name, listenerFor] of Object.entries(FRAMEWORKS)) {
  test(`under ${name}, each of 200 overlapping requests has its own user from then on, and at its end`, async (t) => {
    const { log, entries } = observed()
    const authenticate = async (req, _res, next) => {
      log.info('before')
      const userId = await findUser(req)
      if (userId) addContext({ userId, token: 'S3' })
      return next()
    }
    const route = async (req) => {
      await buffer(req)
      log.info('any logger')
      req.log.info('req.log')
      return getContext().reqId
    }
    await sendAll(t, await serve(t, listenerFor([requestLogger(log), authenticate], route)))
    await assertEntries(entries, (id) => [
      ['before', id, undefined, undefined],
      ...['any logger', 'req.log', 'request completed'].map((text) => [
        text,
        id,
        userOf(id),
        userOf(id) && '[FILTERED]',
      ]),
    ])
  })
}

/** A server with the hooks that docs/http.md shows. */
async function onFastify(t) {
  const { log, entries } = observed()
  const app = Fastify({ loggerInstance: fastifyLogger(log), requestIdHeader: 'x-request-id' })
  t.after(() => app.close())
  app.addHook('onRequest', (req, reply, done) => {
    withContext({ fields: { reqId: req.id } }, () => {
      reply.raw.emit = AsyncResource.bind(reply.raw.emit)
      done()
    })
  })
  app.addHook('preHandler', async (req) => {
    const userId = await findUser(req)
    if (userId) addContext({ userId })
  })
  app.all('/', async (req) => {
    await delay(req.id % 5)
    log.info('any logger')
    req.log.info('req.log')
    return getContext().reqId
  })
  const url = await app.listen({ host: '127.0.0.1', port: 0 })
  entries.length = 0
  return { url, entries }
}

const linesOfFastify = (id) => [
  ['incoming request', id, undefined, undefined],
  ...['any logger', 'req.log', 'request completed'].map((text) => [text, id, userOf(id), undefined]),
]

test("under Fastify, the manual's hooks give each of 200 overlapping requests its own user", async (t) => {
  const { url, entries } = await onFastify(t)
  await sendAll(t, url)
  await assertEntries(entries, linesOfFastify)
})

test('under Fastify, they do so for requests that are pipelined on one connection', async (t) => {
  const { url, entries } = await onFastify(t)
  const client = sendRaw(url, IDS.map((id) => rawRequest('/', id)).join('')).resume()
  await assertEntries(entries, linesOfFastify).finally(() => client.destroy())
})
