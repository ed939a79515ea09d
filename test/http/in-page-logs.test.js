import assert from 'node:assert/strict'
import { test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { withContext } from 'lslog/app'
import { inPageLogs, requestLogger } from 'lslog/http'
import { observed, request, serve } from '../support/http.js'
import { captureStderr } from '../support/loggers.js'
import { numbered } from '../support/sandbox.js'

const PAGE = '<html><body>é</body></html>\n'
const HTML = { 'Content-Type': 'text/html; charset=utf-8' }
const html = (res) => res.setHeader('Content-Type', 'text/html')
const withoutPanel = (text) => text.replace(/<section id="lslog".*<\/section>\n/s, '')
const rowsOf = (text) => [...text.matchAll(/<pre[^>]*>\[[^\]]*\](.*?)<\/pre>/gs)].map((match) => match[1])

async function server(t, handler, options) {
  const seen = observed()
  const middleware = inPageLogs({ enabled: true, ...options })
  const url = await serve(t, (req, res) =>
    middleware(req, res, () => {
      seen.log.debug('hidden elsewhere')
      seen.log.info('<b>&é')
      handler(req, res, seen.log)
    }),
  )
  return { ...seen, url }
}

test('a page gets its entries, escaped, before its closing tags, with headers that stay right', async (t) => {
  const { url, entries } = await server(t, (_req, res) =>
    html(res).setHeader('ETag', '"1"').setHeader('Content-Length', 29).end(PAGE),
  )
  const { text, headers, bytes } = await request(url)
  assert.deepEqual(rowsOf(text), ['[debug] hidden elsewhere', '[info] &lt;b&gt;&amp;&#233;'])
  assert.deepEqual([withoutPanel(text), text.endsWith('</section>\n</body></html>\n')], [PAGE, true])
  assert.deepEqual(
    [headers['content-length'], headers.etag, headers['cache-control']],
    [`${bytes.length}`, undefined, 'no-store'],
  )
  assert.deepEqual(
    entries.map(({ message }) => message),
    ['<b>&é'],
  )
})

const WAYS = {
  'headers as an object': (res) =>
    res.writeHead(200, 'Fine', { ...HTML, 'Content-Length': 29, 'Set-Cookie': ['a', 'b'] }).end(Buffer.from(PAGE)),
  'headers as a flat list': (res) =>
    res.writeHead(200, ['content-type', 'text/html', 'set-cookie', 'a', 'set-cookie', 'b']).end(PAGE, () => {}),
  'an encoding': (res) => html(res).setHeader('Set-Cookie', ['a', 'b']).end(Buffer.from(PAGE).toString('hex'), 'hex'),
  streaming: (res) =>
    html(res)
      .setHeader('Set-Cookie', ['a', 'b'])
      .setHeader('Content-Length', 29)
      .write(PAGE, () => res.end().end()),
}
for (const [way, send] of Object.entries(WAYS)) {
  test(`a page sent with ${way} arrives whole, with its entries`, async (t) => {
    const { text, headers } = await request((await server(t, (_req, res) => send(res))).url)
    assert.deepEqual([withoutPanel(text), rowsOf(text).length, headers['set-cookie']], [PAGE, 2, ['a', 'b']])
  })
}

const OTHERS = {
  JSON: [200, { 'Content-Type': 'application/json' }, '{}'],
  'no type': [200, {}, PAGE],
  compressed: [200, { ...HTML, 'Content-Encoding': 'gzip' }, gzipSync(PAGE)],
  partial: [206, HTML, PAGE],
  'UTF-16': [200, { 'Content-Type': 'text/html; charset=utf-16' }, PAGE],
  bodiless: [302, { ...HTML, 'Content-Length': 0 }, ''],
  304: [304, HTML, ''],
  HEAD: [200, HTML, '', 'HEAD'],
}
for (const [kind, [status, headers, body, method]] of Object.entries(OTHERS)) {
  test(`a ${kind} response is untouched, and its entries go to the log even without passthru`, async (t) => {
    const { url, entries } = await server(
      t,
      (_req, res) => res.writeHead(status, { ...headers, ETag: '"1"' }).end(body),
      { passthru: false },
    )
    const response = await request(url, { method })
    assert.deepEqual([response.bytes, response.headers.etag, entries.length], [Buffer.from(body), '"1"', 1])
  })
}

test('passthru: false keeps what the page shows out of the log; level and caller shape it', async (t) => {
  const handler = (_req, res, log) => {
    html(res).end(PAGE)
    log.info('too late for the page')
  }
  const { url, entries } = await server(t, handler, { passthru: false, level: 'info', caller: true })
  assert.match(rowsOf((await request(url)).text).join(), /^\[info\]\[.*in-page-logs\.test\.js\|\d+\] &lt;b[^,]*$/)
  assert.deepEqual(
    entries.map(({ message }) => message),
    ['too late for the page'],
  )
})

test("an error that was held back for a page still comes after its failed job's entries", async (t) => {
  const handler = async (_req, res, log) => {
    const job = async () => {
      log.debug('step')
      throw new Error('boom')
    }
    await withContext({ backlog: 5 }, job).catch((error) => log.error('job failed', error))
    res.end('no page')
  }
  const { url, entries } = await server(t, handler, { passthru: false, level: 'error' })
  await request(url)
  assert.deepEqual(
    entries.map(({ message }) => message),
    ['<b>&é', 'step', 'job failed'],
  )
})

test('the capture is bounded, and what it leaves out stays in the log', async (t) => {
  const handler = (req, res, log) => {
    for (let i = 0; i < 1200; i++) log.info('x'.repeat(req.url.slice(1)))
    html(res).end(PAGE)
  }
  const { url, entries } = await server(t, handler, { passthru: false })
  assert.match((await request(`${url}/1`)).text, /1000 shown, 202 left out/)
  assert.equal(entries.length, 202)
  const { text } = await request(`${url}/20000`)
  assert.ok(text.length < 600_000 && text.includes('x[Truncated]'))
})

test('each page has only its own entries, in either order with requestLogger', async (t) => {
  const { log } = observed()
  const both = [requestLogger(log), inPageLogs({ enabled: () => true, level: '=debug' })]
  for (const [first, second] of [both, both.toReversed()]) {
    const answer = (req, res) =>
      req.resume().on('end', () => {
        log.debug(req.url)
        html(res).end(PAGE)
      })
    const url = await serve(t, (req, res) => first(req, res, () => second(req, res, () => answer(req, res))))
    const pages = await Promise.all(
      numbered(20).map((id) =>
        request(`${url}/${id}`, { method: 'POST', body: 'x', headers: { 'x-request-id': `r${id}` } }),
      ),
    )
    assert.deepEqual(
      pages.map(({ text }) => rowsOf(text)),
      numbered(20).map((id) => [`[debug] /${id} reqId=r${id}`]),
    )
  }
})

test('enabled is required, and only true turns it on', async (t) => {
  const stderr = captureStderr(t)
  for (const options of [undefined, {}, { enabled: 'yes' }]) assert.throws(() => inPageLogs(options), /invalid enabled/)
  for (const enabled of [false, () => false, async () => false]) {
    assert.equal((await request((await server(t, (_req, res) => html(res).end(PAGE), { enabled })).url)).text, PAGE)
  }
  assert.deepEqual(stderr, ['lslog: the option enabled of inPageLogs is ignored when it gives a promise\n'])
})

test('a response that is ended with nothing stays empty', async (t) => {
  const { url } = await server(t, (_req, res) => res.setHeader('Content-Type', 'text/html').end())
  assert.equal((await request(url)).text, '')
})
