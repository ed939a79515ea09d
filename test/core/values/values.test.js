import assert from 'node:assert/strict'
import { once } from 'node:events'
import http from 'node:http'
import { PassThrough } from 'node:stream'
import { test } from 'node:test'
import vm from 'node:vm'
import { captureStderr, errorAt, quiet, recording, throwing } from '../../support/loggers.js'
import { run } from '../../support/sandbox.js'

const written = (value) => JSON.parse(quiet({ format: 'json' }).info('m', { value })).value

class Point {
  x = 1
}
class Hidden {}

test('each kind of value is written as its content', () => {
  const cases = [
    [2n ** 64n, '18446744073709551616n'],
    [
      [Number.NaN, Infinity, -Infinity, undefined, -0],
      ['NaN', 'Infinity', '-Infinity', null, -0],
    ],
    [
      [Symbol('s'), function go() {}],
      ['Symbol(s)', '[Function: go]'],
    ],
    [new Map([[1, 2]]), [[1, 2]]],
    [new Map([['a', new Set('ab')]]), { a: ['a', 'b'] }],
    [
      vm.runInNewContext('({ m: new Map([["a", 1]]), d: new Date(0) })'),
      { m: { a: 1 }, d: '1970-01-01T00:00:00.000Z' },
    ],
    [new Date(Number.NaN), 'Invalid Date'],
    [/a"b/gi, '/a"b/gi'],
    [new URL('https://u:p@a.example/?q=1'), 'https://u:p@a.example/?q=1'],
    [new URLSearchParams('a=1&a=2&b=3'), { a: ['1', '2'], b: '3' }],
    [new Headers({ Accept: 'x' }), { accept: 'x' }],
    [{ toJSON: () => ({ as: 1n }) }, { as: '1n' }],
    [Object.assign(new Point(), { toJSON: () => 'point' }), 'point'],
    [{ toJSON: () => new Point() }, { x: 1 }],
    [
      [Buffer.alloc(3), new Float64Array(2), new ArrayBuffer(1)],
      ['[Buffer: 3 bytes]', '[Float64Array: 16 bytes]', '[ArrayBuffer: 1 bytes]'],
    ],
    [
      [new PassThrough(), Promise.resolve(), new WeakMap(), new Hidden(), quiet()],
      ['[PassThrough]', '[Promise]', '[WeakMap]', '[Hidden]', '[Logger]'],
    ],
    [
      [new Point(), Object(1), Object('s')],
      [{ x: 1 }, 1, 's'],
    ],
    [{ gone: undefined, toJSON: 1 }, { toJSON: 1 }],
    [{ toJSON: throwing('no json') }, '[Thrown: no json]'],
    [JSON.parse('{"__proto__":1}'), JSON.parse('{"__proto__":1}')],
  ]
  for (const [value, expected] of cases) assert.deepEqual(written(value), expected)
})

test('an error has its name, message, stack, own properties, cause and errors', () => {
  const inner = errorAt('inner', {}, TypeError)
  const error = Object.assign(new AggregateError([inner, 1], 'outer', { cause: 'why' }), {
    code: 'E',
    toJSON: undefined,
  })
  assert.deepEqual(Object.entries(written(error)), [
    ['name', 'AggregateError'],
    ['message', 'outer'],
    ['stack', error.stack],
    ['code', 'E'],
    ['cause', 'why'],
    ['errors', [{ name: 'TypeError', message: 'inner', stack: inner.stack }, 1]],
  ])
  const { name, message, code } = written(new DOMException('stop', 'AbortError'))
  assert.deepEqual([name, message, code], ['AbortError', 'stop', 20])
})

test('only a true cycle is [Circular]', () => {
  const x = { n: 1 }
  assert.deepEqual(written({ a: x, b: [x, x] }), { a: x, b: [x, x] })
  const error = errorAt('loop')
  error.cause = error
  assert.equal(written(error).cause, '[Circular]')
  const map = new Map()
  assert.deepEqual(written(map.set('self', map)), { self: '[Circular]' })
  x.self = x
  assert.equal(quiet().info('m', x), 'm n=1 self=[Circular]')
})

test('a getter or proxy that throws, among the fields themselves, leaves the rest intact', () => {
  const fields = Object.defineProperty({ a: 1, b: 0, c: 3 }, 'b', { get: throwing('no b') })
  assert.equal(quiet().info('m', fields), 'm a=1 b="[Thrown: no b]" c=3')
  assert.equal(quiet().info('m', new Proxy({}, { ownKeys: throwing('no keys') })), 'm fields="[Thrown: no keys]"')
  const error = new Proxy(new Error('e'), { ownKeys: throwing('no keys') })
  assert.equal(quiet().error(error), 'e\n    Error: [Thrown: no keys]')
  const unreadable = () => {
    throw Object.create(null)
  }
  assert.equal(written({ toJSON: unreadable }), '[Thrown: unreadable]')
})

test('a getter that logs gets its own entry, and one that always does so comes to an end', (t) => {
  const stderr = captureStderr(t)
  const { log, lines } = recording()
  const noisy = Object.defineProperty({}, 'b', { enumerable: true, get: () => log.warn('inner', { x: [1] }).length })
  log.warn('outer', { a: 1, noisy, c: 3 })
  assert.deepEqual(lines, ['inner x=[1]', 'outer a=1 noisy={"b":11} c=3'])
  const endless = Object.defineProperty({}, 'a', { enumerable: true, get: () => log.warn('again', endless) && 1 })
  assert.equal(log.warn('first', endless), 'first a=1')
  assert.match(stderr.join(''), /^lslog: log calls nested more than 4 deep/)
})

test("an HTTP client's request is a short summary, without its token", async (t) => {
  const server = http.createServer((request) => request.socket.destroy()).listen(0, '127.0.0.1')
  t.after(() => server.close())
  await once(server, 'listening')
  const request = http.get(`http://127.0.0.1:${server.address().port}/a?key=T0KEN`, {
    headers: { authorization: 'T0KEN' },
  })
  const [error] = await once(request, 'error')
  assert.match(request._header, /T0KEN/)
  const line = quiet().error(Object.assign(error, { request, socket: request.socket, agent: request.agent }))
  assert.match(line, /request="\[ClientRequest GET 127\.0\.0\.1 \/a\]"/)
  assert.doesNotMatch(line, /T0KEN/)
})

test('64 levels of nesting are written, and the next is cut', () => {
  const nest = (depth, core) => Array.from({ length: depth }).reduce((inner) => [inner], core)
  assert.deepEqual(written(nest(64, 1)), nest(64, 1))
  assert.deepEqual(written(nest(100_000, 1)), nest(64, '[Truncated]'))
})

test('a text of several megabytes, and an object of many keys, are written whole', () => {
  const text = '12,"é",67\r\n'.repeat(500_000)
  assert.ok(written(text) === text && quiet().info('%s', text) === text.replaceAll('\r', '\\r'))
  const wide = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`k${index}`, index]))
  for (const fields of [wide, { ...wide, list: [1n] }, { ...wide, [Symbol('s')]: 1 }]) {
    const entries = []
    quiet({ outputs: [{ write: (given) => entries.push(given) }] }).info('m', fields)
    assert.deepEqual(entries[0].fields, fields.list ? { ...wide, list: ['1n'] } : wide)
    assert.notEqual(entries[0].fields, fields)
  }
})

test('an honest array of 50,000 rows is written whole', () => {
  const rows = Array.from({ length: 50_000 }, (_, id) => ({ id, name: `row é ${id}`, tags: ['a', 'b'] }))
  assert.deepEqual(written(rows), rows)
  assert.equal(quiet().dump(rows).match(/"id"/g).length, 50_000)
})

test('a list that is nearly all holes is short, and keeps its items, in every format and in a dump', () => {
  const list = Object.assign([], { 5e6: 'x' })
  assert.deepEqual([written(list), written(new Array(2 ** 31))], [{ 5e6: 'x', length: 5e6 + 1 }, { length: 2 ** 31 }])
  assert.equal(
    quiet().info('%j', list, list, { list }).replaceAll('{"5000000":"x","length":5000001}', 'JSON'),
    "JSON [ <5000000 empty items>, 'x' ] list=JSON",
  )
  assert.match(quiet().dump(list), /^BEGIN DUMP\s+\{\s+"5000000": "x",\s+"length": 5000001\s+\}\s+END DUMP$/)
  assert.deepEqual(written(Object.assign([1], { 2: 3 })), [1, null, 3])
})

test("logging runs none of the program's constructors", () => {
  let runs = 0
  const counting = (Base, ...args) =>
    new (class extends Base {
      constructor(...given) {
        super(...given)
        runs++
      }
    })(...args)
  const values = [counting(Array, 1, 2), counting(Int8Array, 2), counting(Map), counting(Set), counting(RegExp, 'a')]
  const value = Object.assign(new Point(), { inner: Object.assign(new Point(), { values, run() {} }) })
  const log = quiet({ redact: 'password' })
  assert.match(log.info('%s %j', value, value, { value }) + log.dump(value), /values: \[ \[ 1, 2 \], Int8Array\(2\)/)
  assert.equal(runs, values.length)
})

test('a flood of huge fields or arguments ends with a mark, as valid JSON', () => {
  const big = 'x'.repeat(2 ** 20)
  const fields = Object.fromEntries(Array.from({ length: 1000 }, (_, i) => [`k${i}`, big]))
  const entry = JSON.parse(quiet({ format: 'json' }).info('m', fields))
  assert.deepEqual([entry.k0 === big, Object.values(entry).at(-1)], [true, '[Truncated]'])
  assert.match(
    quiet()
      .info(...Object.values(fields))
      .slice(-20),
    /\[Truncated\]$/,
  )
})

test('toJSON speaks for an object of fields too, and for a Map or a Set', () => {
  const user = { secret: 'x', toJSON: () => ({ id: 1 }) }
  const log = quiet()
  const lines = [
    log.info('m', user),
    log.info(user, 'm'),
    log.info('%s', 'm', user),
    log.child(user).info('m'),
    quiet({ fields: () => user }).info('m'),
  ]
  assert.deepEqual(new Set(lines), new Set(['m id=1']))
  const [map, set] = [new Map([['secret', 'x']]), new Set('x')].map((all) =>
    Object.assign(all, { toJSON: () => all.size }),
  )
  assert.equal(log.info('m', { map, set }), 'm map=1 set=1')
  assert.equal(log.info('m', { secret: 'x', toJSON: () => 'text' }), 'm fields=text')
})

test("no setting of inspect's defaultOptions changes a line", async () => {
  const source = (options) => `import { inspect } from 'node:util'; import { pretty } from 'lslog/layouts'
    Object.assign(inspect.defaultOptions, ${options})
    class Card { number = 4111; [inspect.custom](_, given) { return inspect({ z: 1000, a: 1 }, given) } }
    const values = [new Date(0), new URL('http://a.test/'), new Card(), [1000, new Map([[1, 2n]])], new Uint8Array(2)]
    new Logger({ display: false }).warn('%o', 'text', ...values, { card: new Card() })
    new Logger({ display: false, format: pretty }).warn({ long: { z: 'z'.repeat(60), list: [1000], a: { b: 1 } } })
    try { new Logger({ level: [1000] }) } catch ({ message }) { console.log(message) }`
  const changed = `{ customInspect: false, showHidden: true, showProxy: true, getters: true, colors: true, sorted: true,
    numericSeparator: true, depth: 0, maxArrayLength: 0, maxStringLength: 1, compact: false, breakLength: 1 }`
  const [usual, other] = await Promise.all([run(source('{}')), run(source(changed))])
  assert.match(usual.stdout, /^'text' 1970-01-01T00:00:00.000Z http:\/\/a.test\/ \{ z: 1000, a: 1 \} /)
  assert.deepEqual(other, usual)
})
