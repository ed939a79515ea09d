import assert from 'node:assert/strict'
import { test } from 'node:test'
import fc from 'fast-check'
import { errorAt, quiet, revoked, throwing } from '../../support/loggers.js'
import { numbered, run } from '../../support/sandbox.js'

class Money {
  cents = 150
  toString() {
    return '$1.50'
  }
}

const CASES = [
  [[], ''],
  [['copied', 3, 'files', { to: 'a b' }], 'copied 3 files to="a b"'],
  [[{ a: 1 }, 'from %s', 'x', { b: 2 }], 'from x a=1 b=2'],
  [[{ a: 1 }], 'a=1'],
  [['m', { a: 1 }, { b: 2 }], 'm { a: 1 } b=2'],
  [['m', Object.assign(Object.create(null), { a: 1 })], 'm a=1'],
  [
    ['m', [1, 'a'], null, undefined, true, -0, 2n, Symbol('s'), Number.NaN],
    "m [ 1, 'a' ] null undefined true -0 2n Symbol(s) NaN",
  ],
  [['GET /men%c3%ba', { ms: 4 }], 'GET /men%c3%ba ms=4'],
  [['GET /caf%c3%a9/%d0%b0/%f0', { user: 1 }], 'GET /caf%c3%a9/%d0%b0/%f0 user=1'],
  [['%d %i %f %d %i', '12', 3.9, '1.5', 4n, -2.5], '12 3 1.5 4n -2'],
  [['%d items', 'many', ' '], 'many items  '],
  [['%j %o %O %s', { a: 1 }, { b: [2] }, 'text', { c: 3 }], `{"a":1} { b: [ 2 ] } 'text' { c: 3 }`],
  [['100%% of %s %s', 'it'], '100% of it %s'],
  [['100%%'], '100%%'],
  [['%s', '%s', 'x'], '%s x'],
  [['%s %j', '$&', undefined], '$& undefined'],
  [['%s or', new Money(), new Money()], '$1.50 or Money { cents: 150 }'],
  [[new Date(0), new URL('https://a.example/b')], '1970-01-01T00:00:00.000Z https://a.example/b'],
  [[() => 'lazy %s'], 'lazy %s'],
  [[() => ({ a: 1 })], 'a=1'],
  [[throwing('not now')], '[Thrown: not now]'],
  [[function add(_a) {}], '[Function: add]'],
  [[Money], '[Function: Money]'],
  [['m', () => 'not called'], 'm [Function]'],
]

test('arguments make the message and the fields', () => {
  for (const [args, line] of CASES) assert.equal(quiet().info(...args), line)
  assert.match(quiet().info('m', revoked()), /^m \[Thrown: .*revoked\]$/)
})

test("an error in any place is the entry's error, and alone gives the message", () => {
  const error = errorAt('boom')
  const err = { name: 'Error', message: 'boom', stack: error.stack }
  const entry = (...args) => JSON.parse(quiet({ format: 'json' }).error(...args))
  assert.deepEqual(entry(error), { msg: 'boom', err })
  assert.deepEqual(entry(error, { a: 1 }), { msg: 'boom', err, a: 1 })
  assert.deepEqual(entry(error, 'at %d', 2), { msg: 'at 2', err })
  assert.deepEqual(entry('m', { a: 1 }, error), { msg: 'm', err, a: 1 })
  assert.deepEqual(entry('m', error, 'n'), { msg: 'm n', err })
  assert.deepEqual(entry('got %s', error), { msg: 'got Error: boom', err })
  assert.equal(entry('m', error, errorAt('second')).err2.message, 'second')
  assert.equal(entry(new TypeError()).msg, 'TypeError')
})

test("a call's field replaces a child's, which replaces a parent's", () => {
  let calls = 0
  const log = quiet({ fields: () => ({ n: ++calls, a: 0 }) })
    .child({ a: 1, b: 1, c: 1 })
    .child('', { fields: { b: 2, c: 2 } })
  assert.equal(log.info('m', { c: 3 }), 'm n=1 a=1 b=2 c=3')
  assert.equal(log.info('m'), 'm n=2 a=1 b=2 c=2')
})

test('a child keeps the fields that it was given', () => {
  const fields = Object.defineProperty({ a: 1 }, 'b', { enumerable: true, get: throwing('no') })
  const child = quiet().child(fields)
  fields.a = 2
  assert.equal(child.info('m'), 'm a=1 b="[Thrown: no]"')
})

test('a tag or fields function that fails does not cost the entry', () => {
  const log = quiet({ display: { time: false, label: false }, tag: throwing('no tag'), fields: throwing('no fields') })
  assert.equal(log.info('m'), '[[Thrown: no tag]] m fields="[Thrown: no fields]"')
})

test('a field is not lost to a second error, a dump or the call stack, nor they to it', () => {
  const log = quiet({ format: 'json', stack: 'error', fields: { objects: 1, _objects: 2 } })
  const { err2, stack, ...others } = JSON.parse(log.error('m', new Error('a'), new Error('b'), { err2: 3, stack: 4 }))
  assert.deepEqual([err2.message, stack.startsWith('    at '), others._err2, others._stack], ['b', true, 3, 4])
  assert.deepEqual(JSON.parse(log.dump(5)), { msg: 'BEGIN DUMP', objects: [5], _objects: 1, __objects: 2 })
})

test("%s uses a plain object's own toString, and write takes a lone chunk of bytes as text", () => {
  assert.deepEqual(
    [quiet().info('%s', { toString: () => 'own' }), quiet().write(Buffer.from('café\n'))],
    ['own', 'café'],
  )
})

test('after fields or an error, the undefined that a wrapper passes on does not count', () => {
  const log = quiet({ format: 'json' })
  const wrapper = (a, b, c, d) => log.warn(a, b, c, d)
  const error = errorAt('boom')
  for (const args of [
    ['saved', { id: 1 }],
    [{ id: 1 }, 'saved'],
    [{ id: 1 }],
    [error],
    ['m', error],
    ['%s', 1, { id: 1 }],
  ])
    assert.equal(wrapper(...args), log.warn(...args))
  assert.deepEqual(
    [
      quiet().info('found', undefined),
      quiet().info({ id: 1 }, 'is %s', undefined),
      quiet().info('m', undefined, { id: 1 }),
    ],
    ['found undefined', 'is undefined id=1', 'm undefined id=1'],
  )
})

test("a call without a message takes the first words of its error, also of one among the call's fields", () => {
  const messageOf = (...args) =>
    JSON.parse(quiet({ format: 'json', fields: { old: errorAt('old') } }).error(...args)).msg
  const err = errorAt('boom')
  assert.deepEqual(
    [
      [{ err }],
      [{ id: 1, error: err }],
      [{ err }, 'm'],
      [{ id: 1 }],
      [errorAt('\n\nInvalid call:\nwhy')],
      [errorAt('\n')],
    ].map((args) => messageOf(...args)),
    ['boom', 'boom', 'm', '', 'Invalid call:\nwhy', 'Error'],
  )
})

test('a template and its values give the same line with a level and without', () => {
  const text = fc.string({ unit: fc.constantFrom('%', '%s', '%d', '%%', 'a', '0', ' ') })
  const values = fc.array(fc.oneof(text, fc.double()), { maxLength: 3 })
  const last = fc.constantFrom([], [{ id: 1 }], [errorAt('boom')])
  fc.assert(
    fc.property(text, values, last, (template, middle, end) => {
      const args = [template, ...middle, ...end]
      assert.equal(quiet().notice(...args), quiet().write(...args))
    }),
    { seed: 20260317, numRuns: 1000 },
  )
})

test('an async function for the message, the fields or the tag cannot end the process by rejecting', async () => {
  const { code, stdout } = await run(`const fail = async () => { throw new Error('late') }
    new Logger({ display: false, fields: fail, tag: fail }).warn(fail)`)
  assert.deepEqual([code, stdout], [0, '[Promise]\n'])
})

test('each getter among the fields runs once, however many fields there are', () => {
  for (const count of [1, 30]) {
    let runs = 0
    const fields = Object.fromEntries(numbered(count, 'k').map((key) => [key, [1]]))
    quiet().info('m', Object.defineProperty(fields, 'counted', { enumerable: true, get: () => ++runs }))
    assert.equal(runs, 1)
  }
})

test('%c drops a style, as in Node, and stays where it is text', () => {
  const cases = [
    [['%c%s rows', 'color: green', 'many'], 'many rows'],
    [['%cdone%c: %d', 'font-weight:bold; color:#f00', '', 3], 'done: 3'],
    [['GET /caf%c3%a9', 'status: 200'], 'GET /caf%c3%a9 status: 200'],
    [['100%cpu at', 'https://a.example'], '100%cpu at https://a.example'],
    [['%c', 5], '%c 5'],
  ]
  for (const [args, line] of cases) assert.equal(quiet().warn(...args), line)
})

test('a method whose name starts with class is a lazy message, and a class is not', () => {
  const sorter = {
    classify() {
      return 'method'
    },
  }
  assert.deepEqual(
    [sorter.classify, class {}, class Job {}].map((value) => quiet().warn(value)),
    ['method', '[Function]', '[Function: Job]'],
  )
})
