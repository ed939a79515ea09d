// Each way to start a response, behind the middleware and beside plain Node. test/interop runs this on later Nodes too.
import assert from 'node:assert/strict'
import { text } from 'node:stream/consumers'
import { test } from 'node:test'
import { inPageLogs, requestLogger } from 'lslog/http'
import { observed, sendRaw, serve, serveHttp2 } from '../support/http.js'

const ID = 'x-correlation-id'
const BODY = '<body>a</body>'
const DATE = 'Tue, 17 Mar 2026 16:49:32 GMT'
const PARENT = { Inherited: 'no' }

const pairsFor = (type) => [
  ['Set-Cookie', ['a=1', 'b=2']],
  ['Content-Type', type],
  ['set-cookie', 'c=3'],
  ['Location', '/next'],
  ['ETag', '"given"'],
  ['Cache-Control', 'max-age=60'],
  ['Set-Cookie', 'd=4'],
  ['Date', DATE],
]
const FORMS = {
  'an object': (pairs) => Object.fromEntries(pairs),
  'an object with lists': (pairs) => ({
    ...Object.fromEntries(pairs),
    'Set-Cookie': ['a=1', 'b=2'],
    Cookie: ['e', 'f'],
  }),
  'an object that inherits': (pairs) => Object.setPrototypeOf(Object.fromEntries(pairs), PARENT),
  'an object with an undefined value': (pairs) => ({ ...Object.fromEntries(pairs), Vary: undefined }),
  'an object with an empty name': (pairs) => ({ ...Object.fromEntries(pairs), '': 'a' }),
  'a flat list': (pairs) => pairs.flat(),
  'a flat list that lacks a value': (pairs) => [...pairs.flat(), 'Vary'],
  'a list of pairs': (pairs) => pairs,
  'an empty list': () => [],
  'a Map': (pairs) => new Map(pairs),
  null: () => null,
  undefined: () => undefined,
}
const CALLS = {
  '(status, headers)': (headers) => [302, headers],
  '(status, message, headers)': (headers) => [302, 'Elsewhere', headers],
  '(status, null, headers)': (headers) => [302, null, headers],
  '(status, undefined, headers)': (headers) => [302, undefined, headers],
  '(status, headers, undefined)': (headers) => [302, headers, undefined],
  '(status, headers, null)': (headers) => [302, headers, null],
  '(status, others, headers)': (headers) => [302, { Other: 'a' }, headers],
}
const BEFOREHAND = {
  'nothing set': () => {},
  'another header set': (res) => res.setHeader('Server', 'a'),
  'the same headers set': (res) => {
    for (const name of ['Set-Cookie', 'Location', 'ETag', 'Date']) res.setHeader(name, 'earlier')
  },
  'a header set and removed': (res) => {
    res.setHeader('Server', 'a')
    res.removeHeader('Server')
  },
}

/** Each serves the listener, and gives a function that fetches the lines of the head, and the body. */
const PROTOCOLS = {
  async 'HTTP/1'(t, listener) {
    const url = await serve(t, listener)
    return async () => {
      // HTTP/1.0 has no chunks, whose sizes the panel would change.
      const [head, body] = (await text(sendRaw(url, `GET / HTTP/1.0\r\n${ID}: c1\r\n\r\n`))).split('\r\n\r\n')
      return { head: head.split('\r\n'), body }
    }
  },
  async 'HTTP/2'(t, listener) {
    const session = await serveHttp2(t, listener)
    return async () => {
      const stream = session.request({ [ID]: 'c1' })
      const head = []
      stream.on('response', (_headers, _flags, raw) => {
        for (let at = 0; at < raw.length; at += 2) head.push(`${raw[at]}: ${raw[at + 1]}`)
      })
      return { head, body: await text(stream).catch(({ code }) => code) }
    }
  },
}

const plainNode = (_req, _res, next) => next()
const { log } = observed()
const sendId = requestLogger(log, { idHeader: ID })
const addPanel = inPageLogs({ enabled: true })
const showLogs = (req, res, next) =>
  addPanel(req, res, () => {
    log.debug('for the panel')
    next()
  })
const both = (req, res, next) => sendId(req, res, () => showLogs(req, res, next))

/** Gives a function that answers one request behind a middleware, and tells what the client and the program saw. */
async function exchanges(t, protocol) {
  let listener
  const fetchOne = await PROTOCOLS[protocol](t, (req, res) => listener(req, res))
  return async (middleware, answer) => {
    let outcome
    listener = (req, res) =>
      middleware(req, res, () => {
        try {
          outcome = { result: answer(res) }
        } catch ({ name }) {
          outcome = { thrown: name }
          res.destroy()
        }
      })
    const { head, body } = await fetchOne()
    if (outcome.thrown) return { head: [], ...outcome }
    const withoutClock = head.map((line) => (line.includes(DATE) ? line : line.replace(/^(date:).*GMT$/i, '$1 now')))
    return { head: withoutClock, body, ...outcome }
  }
}

function* answers(type) {
  for (const [state, prepare] of Object.entries(BEFOREHAND)) {
    for (const [call, argsWith] of Object.entries(CALLS)) {
      for (const [form, headersOf] of Object.entries(FORMS)) {
        const answer = (res) => {
          const args = argsWith(headersOf(pairsFor(type)))
          prepare(res)
          res.writeHead(...args).end(BODY)
          return args
        }
        yield [`${call} with ${form}, and ${state}`, answer]
      }
    }
  }
}

const without = (pattern, seen) => ({ ...seen, head: seen.head.filter((line) => !pattern.test(line)) })
const linesLike = (pattern, { head }) => head.filter((line) => pattern.test(line)).map((line) => line.toLowerCase())
const ID_LINE = /^x-correlation-id:/i
const CACHE_LINE = /^(etag|cache-control):/i

for (const protocol of Object.keys(PROTOCOLS)) {
  test(`in ${protocol}, idHeader adds its header to each form of writeHead, and changes nothing else`, async (t) => {
    const exchange = await exchanges(t, protocol)
    for (const [name, answer] of answers('text/plain')) {
      const plain = await exchange(plainNode, answer)
      const ours = await exchange(both, answer)
      assert.deepEqual({ name, ...without(ID_LINE, ours) }, { name, ...plain })
      assert.deepEqual(linesLike(ID_LINE, ours), plain.head.length ? [`${ID}: c1`] : [], name)
    }
  })

  test(`in ${protocol}, inPageLogs changes only the caching and the panel of a page, in each form of writeHead`, async (t) => {
    const exchange = await exchanges(t, protocol)
    for (const [name, answer] of answers('text/html')) {
      const plain = await exchange(plainNode, answer)
      const ours = await exchange(showLogs, answer)
      if (linesLike(/text\/html/, plain).length === 0) assert.deepEqual({ name, ...ours }, { name, ...plain })
      else {
        const [before, after] = ours.body.split(/<section id="lslog".*<\/section>\n/s)
        assert.deepEqual(
          { name, ...without(CACHE_LINE, ours), body: before + after },
          { name, ...without(CACHE_LINE, plain) },
        )
        assert.deepEqual(linesLike(CACHE_LINE, ours), ['cache-control: no-store'], name)
      }
    }
  })

  test(`in ${protocol}, an id that the program gives to writeHead in a list is the only one sent`, async (t) => {
    const exchange = await exchanges(t, protocol)
    for (const given of [['X-Correlation-ID', 'own'], [['X-Correlation-ID', 'own']]]) {
      const answer = (res) => void res.writeHead(200, null, given).end()
      assert.deepEqual(await exchange(sendId, answer), await exchange(plainNode, answer))
    }
  })

  test(`in ${protocol}, the answer that follows a page which Node refused gets no panel`, async (t) => {
    const exchange = await exchanges(t, protocol)
    const { body } = await exchange(showLogs, (res) => {
      assert.throws(() => res.writeHead(200, { 'Content-Type': 'text/html', Vary: undefined }))
      res.writeHead(500, { 'Content-Type': 'application/json' }).end('{}')
    })
    assert.equal(body, '{}')
  })

  test(`in ${protocol}, a partial page whose status is given as text is untouched`, async (t) => {
    const exchange = await exchanges(t, protocol)
    const answer = (res) => void res.writeHead('206', { 'Content-Type': 'text/html', ETag: '"1"' }).end(BODY)
    assert.deepEqual(await exchange(showLogs, answer), await exchange(plainNode, answer))
  })
}

test('a page keeps its trailers', async (t) => {
  const url = await serve(t, (req, res) =>
    showLogs(req, res, () => {
      res.setHeader('Content-Type', 'text/html').setHeader('Trailer', 'Server-Timing')
      res.addTrailers({ 'Server-Timing': 'db' })
      res.end(BODY)
    }),
  )
  const received = await text(sendRaw(url, 'GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n'))
  assert.match(received, /<\/section>\n<\/body>\r\n0\r\nServer-Timing: db\r\n\r\n$/)
})
