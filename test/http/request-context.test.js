// What a request's handlers can read of its context, and add to it.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { addContext, getContext, withContext } from 'lslog/app'
import { inPageLogs, requestLogger } from 'lslog/http'
import { observed, rawRequest, request, sendRaw, serve } from '../support/http.js'
import { errorAt, quiet } from '../support/loggers.js'
import { numbered, until } from '../support/sandbox.js'

async function server(t, handler, options) {
  const seen = observed()
  const logRequests = requestLogger(seen.log, options)
  return { ...seen, url: await serve(t, (req, res) => logRequests(req, res, () => handler(req, res, seen.log))) }
}
const withId = (id) => ({ headers: { 'x-request-id': id } })
const summary = (entries) => entries.map(({ message, fields }) => `${message} ${fields.reqId} ${fields.userId}`)

test('added credentials are filtered in the entries of every logger, and getContext has them as they were', async (t) => {
  class User {
    id = 7
    password = 'S3'
  }
  const added = { token: 'S3', user: new User(), from: '/a?api_key=S3' }
  let context
  const { url, entries } = await server(t, (req, res, log) => {
    addContext(added)
    context = getContext()
    req.log.info('own')
    withContext({}, () => {
      addContext({ secret: 'S3' })
      log.info('other')
    })
    res.end()
  })
  await request(url, withId('r1'))
  const shown = {
    reqId: 'r1',
    token: '[FILTERED]',
    user: { id: 7, password: '[FILTERED]' },
    from: '/a?api_key=[FILTERED]',
  }
  assert.deepEqual(
    entries.map(({ message, fields: { ms, ...fields } }) => [message, fields]),
    [
      ['own', shown],
      ['other', { ...shown, secret: '[FILTERED]' }],
      ['request completed', { ...shown, method: 'GET', url: '/', status: 200 }],
    ],
  )
  assert.deepEqual(context, { reqId: 'r1', ...added })
})

test('a field added behind a second middleware is there in front of it too, and in the page', async (t) => {
  const showLogs = inPageLogs({ enabled: true })
  const { url, entries } = await server(t, (req, res, log) => {
    showLogs(req, res, () => {
      addContext({ userId: 7 })
      log.info('behind')
    })
    log.info('in front')
    res.setHeader('Content-Type', 'text/html').end('page')
  })
  const { text } = await request(url, withId('r1'))
  assert.deepEqual(summary(entries), ['behind r1 7', 'in front r1 7', 'request completed r1 7'])
  assert.deepEqual(text.match(/\[info\].*?(?=<)/g), ['[info] behind reqId=r1 userId=7'])
})

test('pipelined requests, on a server that was started in a context, get no field of each other', async (t) => {
  const handler = async (req, res) => {
    const id = Number(getContext().reqId)
    if (id % 2) addContext({ userId: id })
    await delay(id % 3)
    // Large answers make Node stop reading requests, and go on from inside an earlier one.
    res.end(Buffer.alloc(1e5))
    req.resume()
  }
  const { url, entries } = await withContext({}, () => server(t, handler))
  const socket = sendRaw(url, '').resume()
  for (const id of numbered(60)) {
    socket.write(rawRequest('/', id))
    if (id % 10 === 0) await delay(1)
  }
  await until(() => entries.length === 60)
  assert.deepEqual(
    summary(entries),
    numbered(60).map((id) => `request completed ${id} ${id % 2 ? id : undefined}`),
  )
})

test('a request that is cut off has the added fields', async (t) => {
  const { url, entries } = await server(t, () => {
    addContext({ userId: 7 })
    client.destroy()
  })
  const client = sendRaw(url, rawRequest('/', 'r1'))
  await until(() => entries.length)
  assert.deepEqual(summary(entries), ['request aborted r1 7'])
})

test("an added field is written as a call's field is, and a redact function sees it once", async (t) => {
  const fields = {
    userId: 7,
    at: new Date(0),
    big: 10n,
    missing: undefined,
    link: new URL('https://a.example/?iban=S3'),
    tags: new Set(['a']),
    err: errorAt('boom'),
  }
  const redact = ['iban', (key, value) => (key === 'userId' ? `hash(${value})` : undefined)]
  for (const format of ['text', 'json']) {
    const log = quiet({ redact, format })
    const logRequests = requestLogger(log)
    const route = (res) => {
      const expected = log.info('m', fields)
      addContext(fields)
      res.end(JSON.stringify([log.info('m'), expected]))
    }
    const { text } = await request(await serve(t, (req, res) => logRequests(req, res, () => route(res))))
    const [line, expected] = JSON.parse(text)
    assert.equal(line, expected)
    assert.match(line, /hash\(7\)[ "].*iban=\[FILTERED\]/)
  }
})
