import assert from 'node:assert/strict'
import { once } from 'node:events'
import http from 'node:http'
import { test } from 'node:test'
import { withContext } from 'lslog/app'
import { inPageLogs, requestLogger } from 'lslog/http'
import { observed, request, serve } from '../support/http.js'
import { errorAt, throwing } from '../support/loggers.js'
import { numbered, run, until } from '../support/sandbox.js'

async function server(t, handler, options, loggerOptions) {
  const seen = observed(loggerOptions)
  const middleware = requestLogger(seen.log, options)
  return { ...seen, url: await serve(t, (req, res) => middleware(req, res, () => handler(req, res, seen.log))) }
}

test('a request is logged once when it ends: 5xx as an error, else as info', async (t) => {
  const { url, entries } = await server(t, (req, res) => res.writeHead(Number(req.url.slice(1, 4))).end())
  for (const status of [404, 503]) await request(`${url}/${status}?a=1`, { headers: { 'x-request-id': 'abc-1' } })
  assert.deepEqual(
    entries.map(({ label, message, fields }) => [label, message, { ...fields, ms: typeof fields.ms }]),
    [
      ['info', 404],
      ['error', 503],
    ].map(([label, status]) => [
      label,
      'request completed',
      { reqId: 'abc-1', method: 'GET', url: `/${status}?a=1`, status, ms: 'number' },
    ]),
  )
})

test("under load every entry has its own request's id and level, also from the body's events", async (t) => {
  const handler = (req, res, log) =>
    req.resume().on('end', () => {
      log.debug(req.headers['x-request-id'])
      req.log.info(req.headers['x-request-id'])
      res.end()
    })
  const { url, entries } = await server(t, handler, { level: (req) => req.headers['x-level'] })
  const agent = new http.Agent({ keepAlive: true, maxSockets: 8 })
  const headers = (id) => ({ 'x-request-id': id, 'x-level': id % 4 ? 'nonsense' : 'debug' })
  await Promise.all(
    numbered(100).map((id) => request(url, { agent, method: 'POST', body: 'x'.repeat(2e5), headers: headers(id) })),
  )
  const own = entries.filter(({ fields }) => !fields.url)
  assert.equal(own.length, 125)
  for (const { message, fields, level } of own)
    assert.ok(fields.reqId === message && (level === 6 || message % 4 === 0))
})

test('an id that is long or odd is replaced', async (t) => {
  const { url, entries } = await server(t, (_req, res) => res.end())
  for (const id of ['x'.repeat(129), 'a b', '<b>', '']) await request(url, { headers: { 'x-request-id': id } })
  assert.equal(new Set(entries.map(({ fields }) => fields.reqId.match(/^[\da-f-]{36}$/)[0])).size, 4)
})

test('a request that is cut off is logged as such, with a status only if one was sent', async (t) => {
  const answers = {
    '/silent': () => {},
    '/streaming': (res) => res.write('x'),
    '/large': (res) => res.end(Buffer.alloc(5e7)),
  }
  let arrived = 0
  const { url, entries } = await server(t, (req, res) => answers[req.url](res, arrived++))
  for (const [index, path] of Object.keys(answers).entries()) {
    const client = http.get(url + path).on('error', () => {})
    await (index === 0 ? until(() => arrived) : once(client, 'response'))
    client.destroy()
    await until(() => entries.length > index)
  }
  assert.deepEqual(
    entries.map(({ message, fields }) => [message, fields.aborted, fields.status]),
    [undefined, 200, 200].map((status) => ['request aborted', true, status]),
  )
})

test('detail has the request and the response, and no credential in any of it', async (t) => {
  const handler = (req, res) => {
    req.body =
      req.method === 'PUT' ? 'password=S3' : { user: { newPassword: 'S3', author: 'al', keyword: 'k' }, ssn: 'S3' }
    res.locals = { apiKey: 'S3' }
    req.log.info('own', { from: req.url })
    res.setHeader('Set-Cookie', 'a=S3').setHeader('Location', 'https://u:S3@a.example/#access_token=S3').end()
  }
  const { url, entries, lines } = await server(t, handler, { detail: true, redact: 'ssn' }, { redact: /^pin$/ })
  const secrets = [
    'password',
    'pwd',
    'api_key',
    'KEY',
    'client_secret',
    'auth',
    'X-Amz-Signature',
    'user[pass]',
    '%74oken',
    'ssn',
    'pin',
  ]
  const query = `q=1&${secrets.map((key) => `${key}=S3`).join('&')}&next=%2Fb%3Ftoken%3DS3&deep=${'/?a='.repeat(500)}S3`
  const headers = {
    authorization: 'S3',
    'proxy-authorization': 'S3',
    cookie: 'S3',
    'x-api-key': 'S3',
    referer: 'https://a.example/?token=S3',
  }
  for (const method of ['POST', 'PUT']) await request(`${url}/a?${query}`, { method, headers })
  assert.doesNotMatch(lines.join(), /S3/)
  const { fields } = entries[1]
  assert.match(fields.url, /^\/a\?q=1&password=\[FILTERED\]&pwd=/)
  assert.deepEqual(
    [
      fields.address,
      fields.query.q,
      fields.body.user,
      fields.headers.cookie,
      fields.responseHeaders['set-cookie'],
      fields.locals,
    ],
    [
      '127.0.0.1',
      '1',
      { newPassword: '[FILTERED]', author: 'al', keyword: 'k' },
      '[FILTERED]',
      '[FILTERED]',
      { apiKey: '[FILTERED]' },
    ],
  )
})

test('res.err is the error of a 5xx or of a response that is cut off, and is left out of the others', async (t) => {
  const { url, entries } = await server(t, (req, res) => {
    res.err = req.url === '/text' ? 'no %s' : errorAt('boom', { token: 'S3' })
    if (req.url === '/cut') res.destroy()
    else res.writeHead(req.url === '/400' ? 400 : 500).end()
  })
  for (const path of ['/500', '/text', '/400', '/cut']) await request(url + path).catch(() => {})
  await until(() => entries.length === 4)
  const error = { name: 'Error', message: 'boom', stack: errorAt('boom').stack, token: '[FILTERED]' }
  assert.deepEqual(
    entries.map(({ message, error, fields }) => [message, error, fields.err]),
    [
      ['request completed', error, undefined],
      ['request completed', undefined, 'no %s'],
      ['request completed', undefined, undefined],
      ['request aborted', error, undefined],
    ],
  )
})

test("skip is asked at the end, and leaves out only the request's own entry", async (t) => {
  const handler = (req, res) => {
    req.log.info('checking')
    res.writeHead(Number(req.url.slice(1))).end()
  }
  const { url, lines } = await server(t, handler, { skip: (req, res) => req.method === 'GET' && res.statusCode < 400 })
  for (const status of [200, 503]) await request(`${url}/${status}`, { headers: { 'x-request-id': `r${status}` } })
  assert.deepEqual(
    lines.map((line) => line.replace(/^\[.*?\]| ms=.*/g, '')),
    [
      '[info] checking reqId=r200',
      '[info] checking reqId=r503',
      '[error] request completed reqId=r503 method=GET url=/503 status=503',
    ],
  )
})

test('both middlewares give what next gives, and let through what it throws', async (t) => {
  const all = [requestLogger(observed().log), inPageLogs({ enabled: true }), inPageLogs({ enabled: false })]
  const url = await serve(t, async (req, res) => {
    const fail = () => Promise.reject(new Error('no'))
    const given = all.map((middleware) => middleware(req, res, () => 'yes'))
    const failed = await Promise.all(all.map(async (middleware) => middleware(req, res, fail).catch(String)))
    res.end([...given, ...failed].join())
  })
  assert.equal((await request(url)).text, 'yes,yes,yes,Error: no,Error: no,Error: no')
})

const FAILURES = {
  'throws: no': `() => { throw new Error('no') }`,
  'gives a promise': `async () => { throw new Error('no') }`,
}
for (const [failure, callback] of Object.entries(FAILURES)) {
  test(`a callback that ${failure.split(':')[0]} gets one warning, and its requests are served and logged`, async () => {
    const { code, stdout, stderr } = await run(`import http from 'node:http'
      import { inPageLogs, requestLogger } from 'lslog/http'
      const fail = ${callback}
      const logger = new Logger({ level: 'info', format: (entry) => entry.message })
      const [first, second] = [requestLogger(logger, { level: fail, skip: fail }), inPageLogs({ enabled: fail })]
      const server = http.createServer((req, res) => first(req, res, () => second(req, res, () => res.end())))
      server.listen(0, '127.0.0.1', async () => {
        for (let i = 0; i < 2; i++) await fetch('http://127.0.0.1:' + server.address().port)
        server.close().closeAllConnections()
      })`)
    const warnings = ['level of requestLogger', 'enabled of inPageLogs', 'skip of requestLogger']
    assert.deepEqual(
      [code, stdout, stderr],
      [
        0,
        'request completed\n'.repeat(2),
        warnings.map((what) => `lslog: the option ${what} is ignored when it ${failure}\n`).join(''),
      ],
    )
  })
}

test('a getter of the request that throws costs only its own detail', async (t) => {
  const { log, entries } = observed()
  const middleware = requestLogger(log, { detail: true })
  const url = await serve(t, (req, res) => {
    for (const key of ['ip', 'body']) Object.defineProperty(req, key, { get: throwing(key) })
    middleware(req, res, () => res.end())
  })
  await request(url)
  const { address, body, status } = entries[0].fields
  assert.deepEqual([address, body, status], ['[Thrown: ip]', '[Thrown: body]', 200])
})

test("an error releases its own request's backlog and that from outside any, and no other's", async (t) => {
  const waiting = {}
  const handler = (req, res, log) => {
    withContext({ fields: { step: 1 } }, () => log.debug(`in ${req.url}`))
    waiting[req.url] = res
  }
  const { url, log, entries } = await server(t, handler, {}, { level: 'warn', backlog: 10 })
  withContext({ fields: { job: 1 } }, () => log.debug('outside'))
  const responses = ['/a', '/b', '/c'].map((path) => request(url + path))
  await until(() => Object.keys(waiting).length === 3)
  for (const [at, status] of [200, 500, 500].entries()) {
    waiting[`/${'abc'[at]}`].writeHead(status).end()
    await responses[at]
  }
  assert.deepEqual(
    entries.map(({ message, fields }) => fields.url ?? message),
    ['outside', 'in /b', '/b', 'in /c', '/c'],
  )
})

test("other requests cannot push a request's entries out of its logger's backlog", async (t) => {
  let slow
  const handler = (req, res, log) => {
    log.debug(`in ${req.url}`)
    if (req.url === '/slow') slow = res
    else res.end()
  }
  const { url, entries } = await server(t, handler, {}, { level: 'warn', backlog: 2 })
  const response = request(`${url}/slow`)
  await until(() => slow)
  for (const path of ['/a', '/b', '/c']) await request(url + path)
  slow.writeHead(500).end()
  await response
  assert.deepEqual(
    entries.map(({ message }) => message),
    ['in /slow', 'request completed'],
  )
})

test('a mistake in set-up throws', () => {
  assert.throws(() => requestLogger(observed().log, { skip: '/health' }), /skip '\/health'; use a function/)
  assert.throws(() => requestLogger(), /invalid logger/)
  assert.throws(() => requestLogger(observed().log, { level: 'debug' }), /level 'debug'; use a function/)
})
