// lslog/http under the real Express and Fastify.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import http from 'node:http'
import { describe, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { gunzipSync, gzipSync } from 'node:zlib'
import express from 'express'
import Fastify from 'fastify'
import { fastifyLogger, inPageLogs, requestLogger } from 'lslog/http'
import { observed, request, serve } from '../support/http.js'
import { errorAt } from '../support/loggers.js'
import { newPath, numbered, until } from '../support/sandbox.js'

const post = (url, value, headers) =>
  request(url, {
    method: 'POST',
    body: JSON.stringify(value),
    headers: { 'content-type': 'application/json', ...headers },
  })

/** For each kind of server, what serves `POST /work` behind the middleware, with the body parsed. */
const SERVERS = {
  'node:http': (t, middleware, work) =>
    serve(t, (req, res) =>
      middleware(req, res, () => {
        let text = ''
        req.on('data', (chunk) => {
          text += chunk
        })
        req.on('end', () => {
          req.body = JSON.parse(text)
          work(req.body, res).then((reply) => res.end(reply))
        })
      }),
    ),
  Express: (t, middleware, work) =>
    serve(
      t,
      express()
        .use(middleware, express.json())
        .post('/work', (req, res) => work(req.body, res).then((reply) => res.send(reply))),
    ),
  Fastify(t, middleware, work) {
    const app = Fastify({ forceCloseConnections: true })
    app.addHook('onRequest', (req, reply, done) => middleware(req.raw, reply.raw, done))
    app.post('/work', (req, reply) => work(req.body, reply.raw))
    t.after(() => app.close())
    return app.listen({ port: 0, host: '127.0.0.1' })
  },
}

for (const [kind, start] of Object.entries(SERVERS)) {
  describe(`requestLogger on ${kind}`, () => {
    test("under load every entry has its own request's id, also after the body parser", async (t) => {
      const { log, entries } = observed()
      const url = await start(t, requestLogger(log), async ({ id }) => {
        await delay(id % 7)
        log.child('db').info(`r${id}`)
        return 'ok'
      })
      const ids = numbered(200)
      await Promise.all(
        ids.map((id) => post(`${url}/work`, { id, pad: 'x'.repeat(id * 400) }, { 'x-request-id': `r${id}` })),
      )
      await until(() => entries.length === 400)
      const expected = numbered(200, 'r').flatMap((id) => [`${id} ${id}`, `${id} request completed`])
      assert.deepEqual(entries.map(({ fields, message }) => `${fields.reqId} ${message}`).sort(), expected.sort())
    })

    test('no credential reaches the log', async (t) => {
      const { log, entries, lines } = observed()
      const url = await start(t, requestLogger(log, { detail: true }), async (_, res) => {
        res.setHeader('Set-Cookie', 'sid=hunter2')
        return 'ok'
      })
      const headers = { authorization: 'Bearer hunter2', cookie: 'sid=hunter2', referer: `${url}/?api_key=hunter2` }
      await post(`${url}/work?access_token=hunter2&page=2`, { user: { password: 'hunter2' } }, headers)
      await until(() => lines.length === 1)
      assert.doesNotMatch(lines[0], /hunter2/)
      assert.deepEqual([entries[0].fields.url, entries[0].fields.status], ['/work?access_token=[FILTERED]&page=2', 200])
    })

    test('a request that the client gives up is logged as aborted', async (t) => {
      const { log, entries } = observed()
      const url = await start(t, requestLogger(log), (_, res) => {
        client.destroy()
        return once(res, 'close').then(() => 'late')
      })
      const client = http.request(`${url}/work`, { method: 'POST', headers: { 'content-type': 'application/json' } })
      client.on('error', () => {}).end('{}')
      await until(() => entries.length > 0)
      assert.deepEqual(
        entries.map(({ message, fields }) => [message, fields.aborted]),
        [['request aborted', true]],
      )
    })
  })
}

describe('inPageLogs on Express', () => {
  const PAGE = '<!doctype html><body>café</body>'

  function site(t) {
    const { log } = observed()
    const file = newPath('page.html')
    writeFileSync(file, PAGE)
    const app = express()
      .use(inPageLogs({ enabled: (req) => req.headers.plain === undefined }), (_req, _res, next) =>
        next(void log.debug('mine')),
      )
      .get('/send', (_, res) => res.send(PAGE))
      .get('/file', (_, res) => res.sendFile(file))
      .get('/json', (_, res) => res.json({ a: 1 }))
      .get('/gzip', (_, res) => res.type('html').set('Content-Encoding', 'gzip').send(gzipSync(PAGE)))
    return serve(t, app)
  }

  test('a page, sent or streamed, has its entries, a right length and no stale ETag', async (t) => {
    const url = await site(t)
    const [sent, streamed] = [await request(`${url}/send`), await request(`${url}/file`)]
    for (const { text, headers } of [sent, streamed]) {
      assert.match(text, /^<!doctype html><body>café.*\[debug\] mine<\/pre>/s)
      assert.equal(headers.etag, undefined)
    }
    assert.deepEqual(
      [sent.headers['content-length'], streamed.headers['content-length']],
      [`${sent.bytes.length}`, undefined],
    )
  })

  test('HEAD, 304, a range, JSON and compressed responses are as without it', async (t) => {
    const url = await site(t)
    const { etag } = (await request(`${url}/send`, { headers: { plain: '1' } })).headers
    const cases = [
      ['/send', 200, 'HEAD'],
      ['/send', 304, 'GET', { 'if-none-match': etag }],
      ['/file', 206, 'GET', { range: 'bytes=0-3' }],
      ['/json', 200],
      ['/gzip', 200],
    ]
    for (const [path, status, method, headers] of cases) {
      const [on, off] = await Promise.all(
        [{}, { plain: '1' }].map((more) => request(url + path, { method, headers: { ...headers, ...more } })),
      )
      assert.deepEqual(
        { ...on, headers: { ...on.headers, date: '' } },
        { ...off, status, headers: { ...off.headers, date: '' } },
      )
    }
    assert.equal(`${gunzipSync((await request(`${url}/gzip`)).bytes)}`, PAGE)
  })
})

describe('fastifyLogger', () => {
  async function server(t) {
    const kept = observed()
    const app = Fastify({ loggerInstance: fastifyLogger(kept.log), forceCloseConnections: true })
    const debugging = async (req) => req.log.debug({ user: { id: 7, name: 'n' } }, 'looked up') ?? 'ok'
    app.get('/', debugging)
    app.get('/loud', { logLevel: 'debug', logSerializers: { user: (user) => user.id } }, debugging)
    app.get('/silent', { logLevel: 'silent' }, debugging)
    app.get('/fail', () => Promise.reject(errorAt('boom', { code: 'E' })))
    t.after(() => app.close())
    const url = await app.listen({ port: 0, host: '127.0.0.1' })
    assert.equal(kept.entries.shift().message, `Server listening at ${url}`)
    const done = () => until(() => kept.entries.at(-1)?.message === 'request completed' && kept.entries)
    return { url, done }
  }

  test("Fastify's own request lines go through its serializers", async (t) => {
    const { url, done } = await server(t)
    await request(`${url}/?a=1`, { headers: { authorization: 'hunter2' } })
    const [incoming, completed, ...others] = await done()
    const { remotePort, ...req } = incoming.fields.req
    assert.deepEqual(
      [incoming.level, incoming.message, incoming.fields.reqId, req, others],
      [
        6,
        'incoming request',
        'req-1',
        { method: 'GET', url: '/?a=1', host: new URL(url).host, remoteAddress: '127.0.0.1' },
        [],
      ],
    )
    assert.deepEqual(
      [completed.fields.reqId, completed.fields.res, typeof completed.fields.responseTime],
      ['req-1', { statusCode: 200 }, 'number'],
    )
  })

  test("a route's error is the entry's error", async (t) => {
    const { url, done } = await server(t)
    await request(`${url}/fail`)
    const { level, message, error, fields } = (await done())[1]
    assert.deepEqual([level, message, fields.res], [3, 'boom', { statusCode: 500 }])
    assert.deepEqual(error, {
      name: 'Error',
      message: 'boom',
      stack: 'Error: boom\n    at work (job.js:1:1)',
      code: 'E',
    })
  })

  test("a route's level and serializers hold for it alone", async (t) => {
    const { url, done } = await server(t)
    await request(`${url}/silent`)
    await request(`${url}/loud`)
    const entries = await done()
    assert.deepEqual(
      entries.map(({ message }) => message),
      ['incoming request', 'looked up', 'request completed'],
    )
    assert.deepEqual(entries[1].fields, { reqId: 'req-2', user: 7 })
  })
})
