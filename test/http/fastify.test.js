import assert from 'node:assert/strict'
import { test } from 'node:test'
import { fastifyLogger } from 'lslog/http'
import { observed, request, serve } from '../support/http.js'
import { captureStderr, errorAt, revoked, setEnv, throwing } from '../support/loggers.js'
import { run } from '../support/sandbox.js'

test("the adapter takes pino's calls, with serializers on fields and bindings", () => {
  const { log, entries } = observed({ display: { proc: true } })
  const serializers = { user: (user) => user.id, bad: throwing('no') }
  const child = fastifyLogger(log)
    .child({ user: { id: 1 } }, { serializers })
    .child({ b: 2 })
  child.info({ bad: 1 }, 'done')
  child.warn({ user: { id: 2 } }, 'got %d', 3)
  child.fatal({ err: errorAt('boom') }, undefined)
  child.error('plain')
  child.trace({ user: null }, 'hidden')
  child.silent('never')
  assert.deepEqual(
    entries.map(({ level, message, fields, error }) => [level, message, fields, error?.message]),
    [
      [6, 'done', { user: 1, b: 2, bad: '[Thrown: no]' }, undefined],
      [4, 'got 3', { b: 2, user: 2 }, undefined],
      [2, 'boom', { user: 1, b: 2 }, 'boom'],
      [3, 'plain', { user: 1, b: 2 }, undefined],
    ],
  )
  assert.match(entries[0].caller.file, /fastify\.test\.js$/)
})

test("its level has pino's names, and a child's is its own", () => {
  const adapter = fastifyLogger(observed().log)
  const levels = Object.keys(adapter.levels.values).map((level) => adapter.child({}, { level }).level)
  assert.deepEqual(
    [levels.join(), adapter.child({}, { level: '' }).level],
    ['debug,debug,info,warn,error,fatal,silent', 'info'],
  )
})

/** An adapter, and its lines without their times. */
function adapted(options) {
  const { log, lines, entries } = observed(options)
  return { log, entries, adapter: fastifyLogger(log), lines: () => lines.map((line) => line.replace(/^\[.*?\]/, '')) }
}

test('inherited serializers apply, and an error by itself goes through that of err', () => {
  const { adapter, lines } = adapted()
  const serializers = Object.create({ user: (user) => user.id, err: (err) => err.name, pin: () => undefined })
  const child = adapter.child({}, { serializers })
  child.info({ user: { id: 1, password: 'S3' }, pin: 'S3' }, 'm')
  child.error(errorAt('boom', { token: 'S3' }))
  assert.deepEqual(lines(), ['[info] m user=1', '[error] boom err=Error'])
})

test('a message with no values after it is not a template', () => {
  const { adapter, entries } = adapted()
  adapter.error({ err: errorAt('100%s %%') }, '100%s %%')
  adapter.info({ a: 1 }, '100%j %%')
  assert.deepEqual(
    entries.map(({ message }) => message),
    ['100%s %%', '100%j %%'],
  )
})

test('the first argument may be an instance, null or fields with msg, and the rest is read as by any logger', () => {
  const { adapter, lines } = adapted()
  const child = adapter.child({}, { msgPrefix: 'a: ' })
  child.info(Object.assign(new (class Job {})(), { id: 1 }), 'm')
  child.info(null, 'got %d', 1)
  child.info(null)
  child.info({ msg: 'm', id: 2 })
  child.info({ msg: { nested: 1 } })
  child.info('m', 'more', { id: 3 })
  child.info([1, 2])
  child.info(() => 'lazy')
  assert.deepEqual(
    lines().map((line) => line.slice('[info] '.length)),
    ['a: m id=1', 'a: got 1', 'null', 'm id=2', 'msg={"nested":1}', 'a: m more id=3', '[ 1, 2 ]', 'lazy'],
  )
})

test('a request or a response in first place is written without its headers', async (t) => {
  const { adapter, entries, lines } = adapted()
  const url = await serve(t, (req, res) => {
    adapter.info(req, 'm')
    adapter.info(res.setHeader('Set-Cookie', 'S3').end(), 'm')
  })
  await request(`${url}/a`, { headers: { cookie: 'S3' } })
  assert.deepEqual([entries[0].fields.req.url, entries[1].fields], ['/a', { res: { statusCode: 200 } }])
  assert.doesNotMatch(lines().join(), /S3/)
})

test("redact takes pino's paths, into whatever lslog would write out, and changes no value", () => {
  const { adapter, entries } = adapted()
  const paths = ['list[0]', '*["x.y"]', 'map.pin', 'headers.cookie', 'err.cause.pin', 'stream.*', 'bytes.*', '']
  const fields = {
    list: ['S3', 2],
    user: { 'x.y': 'S3', pin: 1 },
    map: new Map([['pin', 'S3']]),
    headers: new Headers({ cookie: 'S3' }),
    stream: new (class Feed {
      pin = 'S3'
      pipe() {}
      on() {}
    })(),
    bytes: Buffer.from('S3'),
    err: new DOMException('boom', { name: 'AbortError', cause: errorAt('inner', { pin: 'S3' }) }),
  }
  adapter.child({}, { redact: paths }).info(fields)
  assert.deepEqual(entries[0].fields, {
    list: ['[Redacted]', 2],
    user: { 'x.y': '[Redacted]', pin: 1 },
    map: { pin: '[Redacted]' },
    headers: { cookie: '[Redacted]' },
    stream: '[Feed]',
    bytes: '[Buffer: 2 bytes]',
  })
  const { name, message, cause } = entries[0].error
  assert.deepEqual([name, message, cause.pin], ['AbortError', 'boom', '[Redacted]'])
  assert.deepEqual([fields.list[0], fields.user['x.y'], fields.err.cause.pin], ['S3', 'S3', 'S3'])
})

test("a child's redact adds to its parent's, and a censor that throws still hides", () => {
  const { adapter, lines } = adapted()
  adapter
    .child({}, { redact: { paths: ['a'], remove: true } })
    .child({}, { redact: { paths: ['b'], censor: throwing('no') } })
    .child({}, { redact: { paths: ['c', 'msg'], censor: (value, path) => `${path}:${value.length}` } })
    .info({ a: 'S3', b: 'S3', c: 'S3' }, 'S3')
  assert.deepEqual(lines(), ['[info] msg:2 b=[Redacted] c=c:2'])
})

test('no argument, binding or serializer makes a call throw or lose its entry', async () => {
  const { adapter, entries } = adapted()
  const child = adapter.child(
    { bad: revoked() },
    { redact: ['*.a.b'], serializers: { late: async () => throwing('no')() } },
  )
  const getters = new Proxy({ a: 1 }, { get: throwing('no') })
  const values = [
    revoked(),
    getters,
    { a: revoked() },
    { a: { a: getters } },
    { err: getters },
    { late: 1 },
    Symbol('s'),
  ]
  for (const logger of [child, child.child({}, { formatters: { log: (fields) => fields } })]) {
    for (const value of values) logger.info(value)
    for (const value of values) logger.info('got %o', value)
  }
  await new Promise(setImmediate)
  assert.equal(entries.length, values.length * 4)
})

test('formatters.log also sees the objects after the message, unless %j or %o asks for them', () => {
  const { adapter, lines } = adapted()
  const child = adapter.child({}, { formatters: { log: ({ id, err }) => ({ id, kind: err?.name }) } })
  child.info({ id: 1 }, 'm', { pin: 'S3' })
  child.info('100%%j', new Map([['pin', 'S3']]), errorAt('S3'))
  child.info('%s, %j, %s', errorAt('boom'), { a: 1 }, { id: 2, pin: 'S3' })
  assert.deepEqual(lines(), ['[info] m id=1', '[info] 100%j kind=Error', '[info] Error: boom, {"a":1}, { id: 2 }'])
})

test('a formatter that fails lets none of the fields through, and the message is still written', async () => {
  const { adapter, lines } = adapted()
  for (const fail of [throwing('no'), async () => throwing('no')()]) {
    adapter.child({}, { formatters: { log: fail } }).info({ pin: 'S3' }, 'm')
    adapter.child({ pin: 'S3' }, { formatters: { bindings: fail } }).info('m')
  }
  await new Promise(setImmediate)
  assert.deepEqual(lines(), [
    ...Array(2).fill('[info] m fields="[Thrown: no]"'),
    ...Array(2).fill('[info] m fields="[Thrown: a formatter cannot be async]"'),
  ])
})

test("a custom level counts as the nearest of pino's own below it, as a method and as a setting", () => {
  const { adapter, lines } = adapted()
  const child = adapter.child({}, { customLevels: { audit: 45, noise: 5 } }).child({}, { customLevels: { doom: 70 } })
  for (const name of ['audit', 'noise', 'doom']) child[name]({ a: 1 }, name)
  child.child({}, { level: 'noise' }).noise('opened')
  assert.deepEqual(lines(), ['[warning] audit a=1', '[critical] doom a=1', '[debug] opened'])
  assert.deepEqual(
    ['audit', 45, 70].map((level) => child.child({}, { level }).level),
    ['warn', 'warn', 'fatal'],
  )
})

test("a child's option that cannot be honoured gets one warning", (t) => {
  const stderr = captureStderr(t)
  const { adapter, lines } = adapted()
  const options = { formatters: { level: (label) => ({ label }) }, customLevels: { info: 55, child: 35, audit: '35' } }
  adapter.child({}, options).child({}, options).info('m')
  assert.deepEqual(lines(), ['[info] m'])
  assert.deepEqual(stderr, [
    "lslog: fastifyLogger ignores formatters.level: the logger's format writes the level\n",
    'lslog: fastifyLogger ignores customLevels.info: the logger has that name already\n',
    'lslog: fastifyLogger ignores customLevels.child: the logger has that name already\n',
    'lslog: fastifyLogger ignores customLevels.audit: it needs a number\n',
  ])
})

test("children follow a later change of their parent's or the logger's level, unless they have their own", () => {
  const { log, adapter } = adapted()
  const middle = adapter.child({})
  const family = [adapter, middle, middle.child({}), middle.child({}, { level: 'fatal' })]
  const levels = () => family.map(({ level }) => level).join()
  assert.equal(levels(), 'info,info,info,fatal')
  log.level = 'debug'
  assert.equal(levels(), 'debug,debug,debug,fatal')
  middle.level = 'warn'
  adapter.level = 'error'
  assert.deepEqual([levels(), log.level()], ['error,warn,warn,fatal', 3])
  assert.deepEqual(
    ['info', 'warn', 'silent', 'loud'].map((name) => middle.isLevelEnabled(name)),
    [false, true, true, false],
  )
  assert.throws(() => Object.assign(middle, { level: 'loud' }), /invalid level 'loud'/)
})

test('a level given to a child outranks LS_LEVEL, one that is assigned does not, and LS_MASK still hides', (t) => {
  setEnv(t, 'LS_LEVEL', 'info')
  const { adapter, lines } = adapted({ id: 2 })
  adapter.child({}, { level: 'silent' }).child({}).fatal('silent')
  adapter.child({}, { level: 'debug' }).debug('opened')
  Object.assign(adapter.child({}), { level: 'error' }).info('assigned')
  setEnv(t, 'LS_MASK', '1')
  adapter.child({}, { level: 'debug' }).fatal('masked')
  assert.deepEqual(lines(), ['[debug] opened', '[info] assigned'])
})

test('setBindings reaches later children only, and never the logger itself', () => {
  const { log, adapter, lines } = adapted()
  const earlier = adapter.child({ a: 1 })
  adapter.info('m')
  adapter.setBindings({ b: 2 })
  for (const logger of [adapter, earlier, adapter.child({ c: 3 }), log]) logger.info('m')
  assert.deepEqual(lines(), ['[info] m', '[info] m b=2', '[info] m a=1', '[info] m b=2 c=3', '[info] m'])
  assert.deepEqual([adapter.bindings(), earlier.bindings()], [{ b: 2 }, { a: 1 }])
})

test('flush writes what is batched, then calls back', async () => {
  const { stdout } = await run(`import { fastifyLogger } from 'lslog/http'
    const child = fastifyLogger(new Logger({ file: 'a.log', sync: false, display: false })).child({})
    child.warn('m')
    child.flush()
    process.stdout.write(fs.readFileSync('a.log'))
    child.flush(() => console.log('done'))`)
  assert.equal(stdout, 'm\ndone\n')
})
