// However a request ends, requestLogger logs it once.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { constants } from 'node:http2'
import { Writable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { describe, test } from 'node:test'
import { inPageLogs, requestLogger } from 'lslog/http'
import { observed, rawRequest, request, sendRaw, serve, serveHttp2 } from '../support/http.js'
import { numbered, until } from '../support/sandbox.js'

const outcomes = (entries) => entries.map(({ message, fields }) => [message, fields.status])
const closed = (emitter) => new Promise((resolve) => emitter.on('close', resolve))

/** A handler with `before`, then the middleware, then `answer`. */
function chain({ before, answer, options, level = 'info' }) {
  const seen = observed({ level })
  const middleware = requestLogger(seen.log, options)
  const arrived = []
  const handler = async (req, res) => {
    arrived.push(res)
    if (before) await before(req, res)
    middleware(req, res, () => answer?.(req, res))
  }
  return { ...seen, arrived, handler }
}

const GIVING_UP = {
  'leaves its loop': async (req) => {
    for await (const _ of req) break
  },
  'has a pipeline fail': (req) =>
    pipeline(req, new Writable({ write: (_chunk, _encoding, done) => done(new Error('full')) })).catch(() => {}),
}

describe('HTTP/1', () => {
  for (const [way, giveUp] of Object.entries(GIVING_UP)) {
    const refuse = (_req, res) => res.writeHead(413).end()
    const places = {
      'the handler': { answer: (req, res) => giveUp(req).then(() => refuse(req, res)) },
      'an earlier middleware': { before: giveUp, answer: refuse },
    }
    for (const [place, steps] of Object.entries(places)) {
      test(`an upload is logged when ${place} ${way}`, async (t) => {
        const { handler, entries } = chain({ ...steps, options: { detail: true } })
        sendRaw(await serve(t, handler), rawRequest('/', 'a', 'start', 1e6))
        await until(() => entries.length)
        assert.deepEqual([outcomes(entries), entries[0].fields.address], [[['request completed', 413]], '127.0.0.1'])
      })
    }
  }

  test('a client that left during an earlier middleware is logged, with no status', async (t) => {
    const { handler, entries, arrived } = chain({
      before: (_req, res) => closed(res),
      answer: (_req, res) => res.end(),
    })
    const client = sendRaw(await serve(t, handler), rawRequest('/', 'a'))
    await until(() => arrived.length)
    client.destroy()
    await until(() => arrived[0].writableEnded)
    assert.deepEqual(outcomes(entries), [['request aborted', undefined]])
  })

  for (const [when, wait] of Object.entries({ 'has just': () => {}, 'has long': closed })) {
    test(`a response that an earlier middleware ${when} ended is completed`, async (t) => {
      const { handler, entries } = chain({ before: (_req, res) => wait(res.writeHead(202).end()) })
      await request(await serve(t, handler), { agent: false })
      await until(() => entries.length)
      assert.deepEqual(outcomes(entries), [['request completed', 202]])
    })
  }

  test('pipelined requests that are cut off are logged in their own contexts, with one listener for all', async (t) => {
    const { handler, entries, arrived } = chain({
      level: 'error',
      options: { level: () => 'info' },
      answer: (req, res) => req.url === '/ready' && res.end(),
    })
    const ids = numbered(30)
    const url = await serve(t, handler)
    const client = sendRaw(url, ids.map((id) => rawRequest(id % 2 ? '/ready' : '/slow', id)).join(''))
    await until(() => arrived.length === 30)
    assert.ok(arrived[0].socket.listenerCount('close') < 5)
    arrived[0].end()
    await until(() => entries.length === 2)
    client.destroy()
    await until(() => entries.length >= 30)
    assert.deepEqual(
      entries.map(({ message, fields }) => [fields.reqId, message, fields.status]).sort((a, b) => a[0] - b[0]),
      ids.map((id) => (id < 2 ? [id, 'request completed', 200] : [id, 'request aborted', undefined])),
    )
  })

  test('what a page held back is logged if the page can no longer be sent', async (t) => {
    const { log, entries } = observed()
    const middleware = inPageLogs({ enabled: true, passthru: false })
    let arrived = 0
    const url = await serve(t, async (req, res) => {
      arrived++
      if (req.url === '/late') await closed(res)
      middleware(req, res, () => log.info(req.url))
    })
    const client = sendRaw(url, rawRequest('/late', 'a') + rawRequest('/queued', 'b'))
    await until(() => arrived === 2)
    client.destroy()
    await until(() => entries.length === 2)
    assert.deepEqual(entries.map(({ message }) => message).sort(), ['/late', '/queued'])
  })
})

describe('HTTP/2', () => {
  const COMPLETED = {
    'a body': ['GET', 200, (_req, res) => res.end('x')],
    'a large body': ['GET', 200, (_req, res) => res.end(Buffer.alloc(1e6))],
    'no content': ['GET', 204, (_req, res) => res.writeHead(204).end()],
    'a late answer to HEAD': ['HEAD', 404, (_req, res) => setTimeout(() => res.writeHead(404).end(), 20)],
    'an upload given up on': [
      'POST',
      413,
      (req, res) => GIVING_UP['leaves its loop'](req).then(() => res.writeHead(413).end()),
    ],
  }
  for (const [kind, [method, status, answer]] of Object.entries(COMPLETED)) {
    test(`a response with ${kind} is completed`, async (t) => {
      const { handler, entries } = chain({ answer })
      const stream = (await serveHttp2(t, handler)).request({ ':method': method }).resume()
      if (method === 'POST') stream.write('start')
      await until(() => entries.length)
      assert.deepEqual(outcomes(entries), [['request completed', status]])
    })
  }

  const ABORTED = {
    'before an answer': ['GET', undefined, {}],
    'before an answer to HEAD': ['HEAD', undefined, {}],
    'in a stream': ['GET', 200, { answer: (_req, res) => res.write('x') }],
    'in a large body': ['GET', 200, { answer: (_req, res) => res.end(Buffer.alloc(5e6)) }],
    'during an earlier middleware': ['GET', undefined, { before: (_req, res) => closed(res) }],
  }
  for (const [when, [method, status, steps]] of Object.entries(ABORTED)) {
    test(`a request that is cancelled ${when} is aborted`, async (t) => {
      const { handler, entries, arrived } = chain(steps)
      const stream = (await serveHttp2(t, handler)).request({ ':method': method })
      await until(() => arrived.length)
      stream.close(constants.NGHTTP2_CANCEL)
      await until(() => entries.length)
      assert.deepEqual(outcomes(entries), [['request aborted', status]])
    })
  }

  test('a request that is reset without an error code, under a large body, is aborted', async (t) => {
    const { handler, entries } = chain({ answer: (_req, res) => res.end(Buffer.alloc(5e6)) })
    const stream = (await serveHttp2(t, handler)).request()
    await once(stream, 'response')
    stream.destroy()
    await until(() => entries.length)
    assert.deepEqual(outcomes(entries), [['request aborted', 200]])
  })

  test('detail has no credential, in the pseudo-headers either', async (t) => {
    const { handler, entries, lines } = chain({ answer: (_req, res) => res.end(), options: { detail: true } })
    await once((await serveHttp2(t, handler)).request({ ':path': '/?token=S3', cookie: 'S3' }).resume(), 'end')
    await until(() => entries.length)
    assert.doesNotMatch(lines[0], /S3/)
    assert.deepEqual([entries[0].fields.address, entries[0].fields.url], ['127.0.0.1', '/?token=[FILTERED]'])
  })

  test('a page gets its entries', async (t) => {
    const { log } = observed()
    const middleware = inPageLogs({ enabled: true })
    const session = await serveHttp2(t, (req, res) =>
      middleware(req, res, () => {
        log.debug('mine')
        res.writeHead(200, { 'content-type': 'text/html', 'content-length': 13 }).end('<body></body>')
      }),
    )
    assert.match(await text(session.request()), /^<body><section.*\[debug\] mine.*<\/body>$/s)
  })
})
