// The real SDK, tracer and OTLP/HTTP exporter, against a receiver on the loopback address.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { symlinkSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { test } from 'node:test'
import { LABELS, NOW } from '../support/loggers.js'
import { folder, launch, script } from '../support/sandbox.js'
import { MODULES } from './programs.js'

const SET_UP = `import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-http'
  import { BatchLogRecordProcessor, LoggerProvider } from '@opentelemetry/sdk-logs'
  import { NodeTracerProvider } from '@opentelemetry/sdk-trace-node'
  import { otel, throttled } from 'lslog/outputs'
  const exporter = new OTLPLogExporter({ url: process.argv[2] })
  const provider = new LoggerProvider({ processors: [new BatchLogRecordProcessor({ exporter, scheduledDelayMillis: 1e7 })] })
  const tracing = new NodeTracerProvider()
  tracing.register()
  const inSpan = (work) => tracing.getTracer('test').startActiveSpan('span', async (span) => {
    await null
    work()
    console.log(span.spanContext().traceId, span.spanContext().spanId)
  })
  const logger = (options) => new Logger({ name: 'app', level: 7, print: false, outputs: [otel(provider)], ...options });`

const plain = ({ kvlistValue, arrayValue, ...scalar }) =>
  kvlistValue ? objectOf(kvlistValue.values) : (arrayValue?.values.map(plain) ?? Object.values(scalar)[0])
const objectOf = (pairs) => Object.fromEntries(pairs.map(({ key, value }) => [key, plain(value)]))

/** Runs the script to its end, and gives what it printed and the records that the receiver got. */
async function collect(t, source) {
  const records = []
  const server = createServer(async (req, res) => {
    for (const { scope, logRecords } of (await json(req)).resourceLogs.flatMap(({ scopeLogs }) => scopeLogs)) {
      for (const { body, attributes, ...rest } of logRecords)
        records.push({ ...rest, scope: scope.name, body: plain(body), attributes: objectOf(attributes) })
    }
    res.setHeader('content-type', 'application/json').end('{}')
  }).listen(0, '127.0.0.1')
  t.after(() => server.close())
  await once(server, 'listening')
  const cwd = folder()
  symlinkSync(MODULES, join(cwd, 'node_modules'), 'junction')
  const args = [script(SET_UP + source, join(cwd, 'app.mjs')), `http://127.0.0.1:${server.address().port}/v1/logs`]
  const { code, stdout, stderr } = await launch(process.execPath, args, { cwd }).done
  assert.deepEqual([code, stderr], [0, ''])
  return { records, stdout }
}

test('each level arrives with its severity, scope and time, if a flush comes before process.exit()', async (t) => {
  const { records } = await collect(
    t,
    `const app = logger(), { now } = Date
    Date.now = () => ${NOW}
    for (let level = 0; level < 8; level++) app.child('db').log(level, 'm')
    Date.now = now
    await app.flush(); process.exit()`,
  )
  assert.deepEqual(
    records.map((record) => [record.severityNumber, record.severityText, record.scope, record.timeUnixNano]),
    [21, 19, 18, 17, 13, 10, 9, 5].map((severity, level) => [severity, LABELS[level], 'app.db', `${NOW}000000`]),
  )
})

test('fields and errors arrive as attributes, redacted, before a natural exit', async (t) => {
  const { records } = await collect(
    t,
    `const twice = { n: 1.5 }
    const error = Object.assign(new TypeError('bad', { cause: { password: 'hunter2' } }), { code: 'E', stack: 'frames' })
    logger({ redact: 'password' }).error('failed', error, { user: { password: 'hunter2', tags: ['a', true] }, pair: [twice, twice], big: 2n })`,
  )
  assert.equal(records[0].body, 'failed')
  assert.deepEqual(records[0].attributes, {
    'exception.type': 'TypeError',
    'exception.message': 'bad',
    'exception.stacktrace': 'frames',
    'exception.code': 'E',
    'exception.cause': { password: '[FILTERED]' },
    user: { password: '[FILTERED]', tags: ['a', true] },
    pair: [{ n: 1.5 }, { n: 1.5 }],
    big: '2n',
  })
})

test('a record gets the active span, and one from the backlog that of the error that releases it', async (t) => {
  const { records, stdout } = await collect(
    t,
    `const app = logger({ level: 'warn', backlog: 5 })
    app.warn('outside')
    await inSpan(() => { app.warn('inside'); app.debug('kept') })
    await inSpan(() => app.error('failed'))`,
  )
  const [first, second] = stdout.split('\n')
  assert.deepEqual(
    records.map(({ body, traceId, spanId }) => [body, traceId && `${traceId} ${spanId}`]),
    [
      ['outside', undefined],
      ['inside', first],
      ['kept', second],
      ['failed', second],
    ],
  )
})

test('what a throttle holds arrives before a natural exit', async (t) => {
  const { records } = await collect(
    t,
    `const app = logger({ outputs: [throttled(otel(provider), { max: 1, ms: 1e7 })] })
    for (const i of [1, 2, 3]) app.warn('try', i)`,
  )
  assert.deepEqual(
    records.map(({ body, attributes }) => [body, attributes.repeated]),
    [
      ['try 1', undefined],
      ['try 3', 2],
    ],
  )
})
