import assert from 'node:assert/strict'
import { test } from 'node:test'
import { testFormat } from '../../support/format-cases.js'
import { errorAt, fixClock, LABELS, quiet, setEnv, TIME } from '../../support/loggers.js'
import { newPath, read, run } from '../../support/sandbox.js'

testFormat('text', 'text')

const labelled = (options) => quiet({ display: { time: false }, ...options })

test('the tags come in order, and one that is off or empty leaves nothing behind', (t) => {
  fixClock(t)
  let runs = 0
  const log = quiet({ name: 'backup', tag: () => `run${++runs}`, display: { pid: true } })
  assert.equal(log.info('m'), `${TIME}[info][backup][run1][${process.pid}] m`)
  assert.equal(log.child('', { display: { name: 0, pid: 0 } }).info(), `${TIME}[info]`)
  assert.equal(log.child('', { display: false }).info('a\nb'), 'a\nb')
  assert.equal(quiet({ display: undefined, tag: () => undefined }).info({ a: 1 }), `${TIME}[info] a=1`)
})

test('time is local and follows TZ, daylight saving and fake timers', (t) => {
  fixClock(t, Date.UTC(2026, 2, 29, 0, 59, 59, 999))
  const log = quiet()
  assert.equal(log.timestamp(), '2026-03-29 00:59:59.999')
  setEnv(t, 'TZ', 'Europe/Berlin')
  assert.equal(log.timestamp(), '2026-03-29 01:59:59.999')
  t.mock.timers.tick(1)
  assert.equal(log.timestamp(), '2026-03-29 03:00:00.000')
  t.mock.timers.setTime(7)
  assert.equal(log.timestamp(), '1970-01-01 01:00:00.007')
})

test('a string is quoted only where it could be taken for something else', () => {
  const bare = ['2G', 'é/a:b', '[FILTERED]', '1.2.3', 'a[0]']
  const quoted = ['', 'a b', 'a=b', 'a"b', 'a\\b', '12', '-1e3', 'true', 'null', 'undefined', '[1]', '{}', 'a\tb']
  for (const v of bare) assert.equal(quiet().info({ v }), `v=${v}`)
  for (const v of quoted) assert.equal(quiet().info({ v }), `v=${JSON.stringify(v)}`)
  assert.equal(quiet().info({ 'a b': null, '': [1], u: undefined }), '"a b"=null ""=[1] u=undefined')
})

test('further lines are indented and other control characters shown', () => {
  assert.equal(
    labelled({ name: 'a\nb' }).info('x\ty\r\nz\x07\x9b', { k: '\x7f' }),
    '[info][a\\nb] x\ty\\r\n  z\\u0007\\u009b k="\\u007f"',
  )
})

test('a backslash marks the end of a message only where it could pass for a block', () => {
  const written = (message, options) => labelled(options).info(message, { a: 1 })
  assert.equal(written('m\n  Error\n    y'), '[info] m\n    Error\n  \\    y a=1')
  assert.equal(written('m\n  SELECT *\n  FROM t'), '[info] m\n    SELECT *\n    FROM t a=1')
  assert.match(labelled().info('m\n  SELECT *', errorAt('e')), /^\[info\] m\n {2}\\ {2}SELECT \*\n {4}Error: e/)
  assert.equal(written('m\n\\  x'), '[info] m\n  \\\\  x a=1')
  assert.match(written('m\n\x1b[1m  1', { color: true }), /\n {2}\\.\[1m {2}1/)
  assert.equal(written('Error: e\n    at y'), '[info] Error: e\n      at y a=1')
  assert.equal(written('{\n  "x": 1\n}'), '[info] {\n    "x": 1\n  } a=1')
  assert.equal(quiet().info('m\n  x'), 'm\n  x')
})

test('an error is written under its entry, with its properties, inner errors and causes', () => {
  const cause = errorAt('all failed', { errors: [errorAt('one'), errorAt('two')], cause: { status: 502 } })
  assert.equal(
    labelled().error('sync failed', errorAt('no\nluck', { code: 'EIO', cause }, TypeError), { try: 2 }),
    `[error] sync failed try=2
    TypeError: no
      luck
      at work (job.js:1:1)
      code=EIO
    caused by: Error: all failed
      at work (job.js:1:1)
      errors.0: Error: one
        at work (job.js:1:1)
      errors.1: Error: two
        at work (job.js:1:1)
    caused by: {"status":502}`,
  )
})

test('an error in a field or a dump is written under the entry, with its place', () => {
  const below = (place) => `\n    ${place}Error: e\n      at work (job.js:1:1)`
  assert.equal(labelled().info('m', { err: errorAt('e'), a: 1 }), `[info] m a=1${below('err: ')}`)
  assert.equal(labelled().info({ err: errorAt('e') }), `[info] e${below('err: ')}`)
  assert.equal(labelled().info('m', { a: { b: [errorAt('e')] } }), `[info] m a={"b":["[Error]"]}${below('a.b.0: ')}`)
  assert.equal(labelled().dump(errorAt('e')), `[notice] BEGIN DUMP${below('')}\n    END DUMP`)
})

test('an error that was changed after it was made shows its new name and message', () => {
  const heading = (change) =>
    labelled()
      .error('m', Object.assign(errorAt('old'), change))
      .split('\n')
      .slice(1)
  assert.deepEqual(heading({ name: 'Timeout' }), ['    Timeout: old', '      at work (job.js:1:1)'])
  assert.deepEqual(heading({ message: 'new' }), ['    Error: new', '      Error: old', '      at work (job.js:1:1)'])
  assert.deepEqual(heading({ stack: undefined }), ['    Error: old'])
})

test('each level has a colour of its own', () => {
  const codes = LABELS.map(
    (label) =>
      labelled({ color: true })
        [label]('m')
        .match(/^\x1b\[([\d;]+)m\[\w+\]\x1b\[0m m$/)[1],
  )
  assert.equal(new Set(codes).size, 8)
})

test("a message's colour codes are kept where colour is on, and removed where it is off", () => {
  const message = '\x1b[31mred\x1b[2J'
  assert.equal(quiet({ color: true }).info(message), '\x1b[31mred\\u001b[2J\x1b[0m')
  assert.equal(quiet({ color: false }).info(message), 'red\\u001b[2J')
  assert.equal(quiet({ color: true, format: 'json' }).info(message), '{"msg":"red\\u001b[2J"}')
})

test('colour is automatic on a terminal, obeys NO_COLOR and FORCE_COLOR, and is never automatic in a file', async () => {
  const file = newPath()
  const isColored = async (isTTY, env) => {
    const source = `process.stdout.isTTY = ${isTTY}; log.warn('m'); new Logger({ file: process.argv[2] }).warn('m')`
    return (await run(source, { env: { TERM: 'xterm', ...env }, args: [file] })).stdout.includes('\x1b')
  }
  const cases = [
    [true],
    [false],
    [true, { NO_COLOR: '1' }],
    [false, { FORCE_COLOR: '1' }],
    [true, { FORCE_COLOR: '0' }],
    [true, { TERM: 'dumb' }],
  ]
  assert.deepEqual(await Promise.all(cases.map((args) => isColored(...args))), [true, false, false, true, false, false])
  assert.doesNotMatch(read(file), /\x1b/)
})

test('entries of one millisecond each get their own tags and colour', (t) => {
  fixClock(t)
  let count = 0
  const log = quiet({ display: { time: false }, tag: () => `t${count++ >> 1}` })
  const colored = log.child(undefined, { color: true })
  assert.deepEqual(
    [log.info('m'), colored.info('m'), colored.info('m'), log.info('m')],
    ['[info][t0] m', '\x1b[32m[info]\x1b[0m[t0] m', '\x1b[32m[info]\x1b[0m[t1] m', '[info][t1] m'],
  )
})

test('an object is shown as an error if it is one or has a real stack, and not for its keys alone', () => {
  const bare = Object.assign(new Error('no frames'), { name: 'ann', stack: 'web' })
  const { name, message, stack } = errorAt('copied')
  for (const outputs of [[], [{ write() {} }]]) {
    const log = quiet({ outputs })
    assert.equal(
      log.info({ commit: { name: 'ann', message: 'fix typo', stack: 'web' } }),
      'commit={"name":"ann","message":"fix typo","stack":"web"}',
    )
    assert.equal(
      log.info('m', { job: [{ bare }] }),
      'm job=[{"bare":"[Error]"}]\n    job.0.bare: ann: no frames\n      web',
    )
    assert.equal(
      log.info('m', { job: { copy: { name, message, stack } } }),
      'm job={"copy":"[Error]"}\n    job.copy: Error: copied\n      at work (job.js:1:1)',
    )
  }
})
