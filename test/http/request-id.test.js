import assert from 'node:assert/strict'
import { once } from 'node:events'
import { test } from 'node:test'
import { inspect } from 'node:util'
import { runInNewContext } from 'node:vm'
import { inPageLogs, requestLogger } from 'lslog/http'
import { observed, request, serve, serveHttp2 } from '../support/http.js'
import { until } from '../support/sandbox.js'

const UUID = /^[\da-f-]{36}$/
const HEADER = 'x-correlation-id'

/** `before` runs ahead of the middleware, and `handler` behind it. */
function site(handler, options, before = () => {}) {
  const { log, entries } = observed()
  const logRequests = requestLogger(log, options)
  const listener = (req, res) => {
    before(req, res)
    logRequests(req, res, () => handler(req, res))
  }
  return { listener, entries }
}
const answerWithId = (req, res) => res.end(`${req.id}`)

test('req.id is the id of the entries, and no header is sent unless one is named', async (t) => {
  const { listener, entries } = site(answerWithId)
  const url = await serve(t, listener)
  const [given, made] = [await request(url, { headers: { 'x-request-id': 'r1' } }), await request(url)]
  assert.deepEqual(
    entries.map(({ fields }) => fields.reqId),
    ['r1', made.text],
  )
  assert.deepEqual([given.text, given.headers['x-request-id']], ['r1', undefined])
  assert.match(made.text, UUID)
})

test('a request that has an id keeps it', async (t) => {
  const cases = [
    [{ value: 0, writable: true }, '0'],
    [{ value: 'theirs', writable: true }, 'theirs'],
    [{ get: () => undefined }, 'undefined'],
  ]
  for (const [descriptor, id] of cases) {
    const { listener, entries } = site(answerWithId, {}, (req) => Object.defineProperty(req, 'id', descriptor))
    const { text } = await request(await serve(t, listener), { headers: { 'x-request-id': 'r1' } })
    assert.deepEqual([text, entries[0].fields.reqId], [id, 'r1'])
  }
})

test('idHeader, in any letter case, is read in place of x-request-id under the same checks, and sent back', async (t) => {
  const { listener, entries } = site(answerWithId, { idHeader: 'X-Correlation-Id' })
  const url = await serve(t, listener)
  for (const given of ['c1', 'a b', 'x'.repeat(129), '', ['c1', 'c2'], []]) {
    const { text, headers } = await request(url, { headers: { [HEADER]: given, 'x-request-id': 'r1' } })
    assert.match(text, given === 'c1' ? /^c1$/ : UUID)
    assert.deepEqual([headers[HEADER], entries.at(-1).fields.reqId], [text, text])
  }
})

const ANSWERS = {
  'ends with no body': (res) => res.end(),
  'writes in parts': (res) => res.write('a', () => res.end('b')),
  'gives writeHead other headers': (res) => res.writeHead(500, { 'content-type': 'text/html' }).end('page'),
  'removes every header, as an error handler may': (res) => {
    for (const name of res.getHeaderNames()) res.removeHeader(name)
    res.statusCode = 500
    res.end()
  },
}
for (const [name, answer] of Object.entries(ANSWERS)) {
  test(`the id is sent back when the program ${name}, in HTTP/1.1 and HTTP/2`, async (t) => {
    const showLogs = inPageLogs({ enabled: true })
    const { listener } = site((req, res) => showLogs(req, res, () => answer(res)), { idHeader: HEADER })
    const { headers } = await request(await serve(t, listener), { headers: { [HEADER]: 'c1' } })
    const [inHttp2] = await once((await serveHttp2(t, listener)).request({ [HEADER]: 'c2' }).resume(), 'response')
    assert.deepEqual([headers[HEADER], inHttp2[HEADER]], ['c1', 'c2'])
  })
}

test("the program's own headers all arrive, in each form that writeHead takes", async (t) => {
  const pairs = [
    ['Set-Cookie', 'a=1'],
    ['Set-Cookie', 'b=2'],
  ]
  for (const given of [{ 'Set-Cookie': ['a=1', 'b=2'] }, pairs.flat(), pairs]) {
    const { listener } = site((_req, res) => res.writeHead(201, 'Made', given).end(), { idHeader: HEADER })
    const { status, message, headers } = await request(await serve(t, listener), { headers: { [HEADER]: 'c1' } })
    assert.deepEqual([status, message, headers['set-cookie'], headers[HEADER]], [201, 'Made', ['a=1', 'b=2'], 'c1'])
  }
})

test('a value that the program gives the header stays', async (t) => {
  for (const answer of [(res) => res.setHeader(HEADER, 'own'), (res) => res.writeHead(200, { [HEADER]: 'own' })]) {
    const { listener } = site((_req, res) => answer(res).end(), { idHeader: HEADER })
    assert.equal((await request(await serve(t, listener))).headers[HEADER], 'own')
  }
})

test('a response that has begun before the middleware is still logged', async (t) => {
  const { listener, entries } = site(answerWithId, { idHeader: HEADER }, (_req, res) => res.flushHeaders())
  const { text, headers } = await request(await serve(t, listener), { headers: { [HEADER]: 'c1' } })
  await until(() => entries.length)
  assert.deepEqual([text, headers[HEADER], entries[0].fields.reqId], ['c1', undefined, 'c1'])
})

test('an invalid header name throws at set-up, and the line that it offers works', async (t) => {
  const line = `idHeader: 'x-request-id'`
  for (const idHeader of ['', 'x id', 'x-id:', 'x-id\n', 'é', ':path', true, null]) {
    assert.throws(() => site(answerWithId, { idHeader }), {
      name: 'TypeError',
      message: `lslog: invalid idHeader ${inspect(idHeader)}; use the name of a header; write: ${line}`,
    })
  }
  const { listener } = site(answerWithId, runInNewContext(`({ ${line} })`))
  const { text, headers } = await request(await serve(t, listener))
  assert.equal(headers['x-request-id'], text)
})
