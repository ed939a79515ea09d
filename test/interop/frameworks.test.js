// Both middlewares under the real Express 4 and 5, Koa and Hono.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { describe, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { inPageLogs, requestLogger } from 'lslog/http'
import { observed, rawRequest, request, sendRaw, serve, serveHttp2 } from '../support/http.js'
import { errorAt } from '../support/loggers.js'
import { launch, numbered, until } from '../support/sandbox.js'
import { FRAMEWORKS } from './frameworks.js'

const PAGE = '<html><body>é</body></html>'
const outcomes = (entries) => entries.map(({ message, fields }) => [message, fields.status])

function site(name, route, options) {
  const seen = observed()
  const middlewares = [requestLogger(seen.log, options), inPageLogs({ enabled: true })]
  return { ...seen, listener: FRAMEWORKS[name](middlewares, (req, res) => route(req, res, seen.log)) }
}

for (const name of Object.keys(FRAMEWORKS)) {
  describe(name, () => {
    test('each asynchronous route is answered, with its own entries in its page and the log', async (t) => {
      const { listener, entries } = site(name, async (req, _res, log) => {
        await delay(req.url.slice(2) % 5)
        log.debug(req.url)
        return PAGE
      })
      const url = await serve(t, listener)
      const ids = numbered(20, 'r')
      const pages = await Promise.all(ids.map((id) => request(`${url}/${id}`, { headers: { 'x-request-id': id } })))
      assert.deepEqual(
        pages.map(({ status, text }) => [status, text.match(/\[debug\].*?(?=<)/g)]),
        ids.map((id) => [200, [`[debug] /${id} reqId=${id}`]]),
      )
      await until(() => entries.length === 20)
      assert.deepEqual(
        entries.map(({ message, fields }) => `${message} ${fields.reqId} ${fields.url}`).sort(),
        ids.map((id) => `request completed ${id} /${id}`).sort(),
      )
    })

    test('a route that throws gives a 500, whose entry has the error', async (t) => {
      const { listener, entries } = site(name, () => delay(1).then(() => Promise.reject(errorAt('100%s wrong'))))
      assert.equal((await request(await serve(t, listener))).status, 500)
      await until(() => entries.length)
      assert.deepEqual(
        entries.map(({ label, message, fields, error }) => [label, message, fields.status, error.message]),
        [['error', 'request completed', 500, '100%s wrong']],
      )
    })

    test('idHeader is on a page and on the answer to an error', async (t) => {
      const route = async (req) => (req.url === '/' ? req.id : Promise.reject(errorAt('boom')))
      const url = await serve(t, site(name, route, { idHeader: 'x-correlation-id' }).listener)
      const ask = (path) => request(url + path, { headers: { 'x-correlation-id': 'c1' } })
      const answers = [await ask('/'), await ask('/error')]
      assert.deepEqual(
        answers.map(({ status, headers }) => `${status} ${headers['x-correlation-id']}`),
        ['200 c1', '500 c1'],
      )
      assert.equal(answers[0].text, 'c1')
    })

    test('an upload that the route gives up on is logged', async (t) => {
      const route = async (req) => {
        for await (const _ of req) break
        return 'too large'
      }
      const { listener, entries } = site(name, route, { detail: true })
      const client = sendRaw(await serve(t, listener), rawRequest('/', 'a', 'start', 1e6))
      assert.match(`${await once(client, 'data')}`, /^HTTP\/1.1 200/)
      await until(() => entries.length)
      assert.deepEqual(outcomes(entries), [['request completed', 200]])
    })

    test('a request that the client gives up is aborted', async (t) => {
      const { listener, entries } = site(name, (_req, res) => {
        client.destroy()
        return once(res, 'close').then(() => PAGE)
      })
      const client = sendRaw(await serve(t, listener), rawRequest('/', 'a'))
      await until(() => entries.length)
      assert.deepEqual(outcomes(entries), [['request aborted', undefined]])
    })
  })
}

for (const name of ['Koa', 'Hono']) {
  test(`${name} on HTTP/2 has its page and a completed request`, async (t) => {
    const { listener, entries } = site(name, async (_req, _res, log) => log.debug('mine') ?? PAGE)
    assert.match(await text((await serveHttp2(t, listener)).request()), /\[debug\] mine/)
    await until(() => entries.length)
    assert.deepEqual(outcomes(entries), [['request completed', 200]])
  })
}

test('20,000 mixed requests have one entry each, and leave the heap flat', async () => {
  const { code, stdout, stderr } = await launch(process.execPath, ['--expose-gc', join(import.meta.dirname, 'soak.js')])
    .done
  assert.deepEqual([code, stderr], [0, ''])
  const { counts, outcomes, growth } = JSON.parse(stdout)
  assert.deepEqual(counts, { 1: 20_000 })
  assert.deepEqual(outcomes, {
    '/page request completed 200': 4000,
    '/throw request completed 500': 4000,
    '/upload request completed 200': 4000,
    '/hang request aborted undefined': 4000,
    '/queued request aborted undefined': 4000,
  })
  // Over the last 15,000, that is 100 bytes each.
  assert.ok(growth < 1.5e6, `the heap grew by ${growth} bytes`)
})
