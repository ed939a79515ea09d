import assert from 'node:assert/strict'
import { EventEmitter } from 'node:events'
import { rmSync } from 'node:fs'
import { test } from 'node:test'
import { inspect } from 'node:util'
import { errorAt, quiet, revoked, throwing } from '../../support/loggers.js'
import { folder } from '../../support/sandbox.js'

const written = (value, options) => JSON.parse(quiet({ format: 'json', ...options }).info('m', { value })).value
const hidden = (object, properties) =>
  Object.entries(properties).reduce((all, [key, value]) => Object.defineProperty(all, key, { value }), object)
const blot = (_key, value) => (typeof value === 'string' ? value.replaceAll('s3cret', '***') : undefined)

class Box {
  constructor(properties) {
    Object.assign(this, properties)
  }
}
const showing = (show, properties) =>
  new (class Secret extends Box {
    [inspect.custom]() {
      return show(this)
    }
  })(properties)

test("of an error's hidden properties, the standard ones, numbers and booleans are written", () => {
  const standard = { code: 'E', error: 'first', suppressed: 'second', cause: 'why', errors: [1] }
  const error = hidden(errorAt('e'), {
    options: { token: 't' },
    source: 'query',
    status: 404,
    retry: false,
    ...standard,
  })
  assert.deepEqual(written(error), {
    name: 'Error',
    message: 'e',
    stack: error.stack,
    status: 404,
    retry: false,
    ...standard,
  })
})

test("an error's toJSON or own view chooses its properties, but cannot drop its numbers, stack or cause", () => {
  const cause = errorAt('c')
  const own = { name: 'Error', message: 'e', stack: errorAt('e').stack, status: 503 }
  const make = (method) => hidden(errorAt('e', { status: 503, token: 's3cret', host: 'db' }), method)
  assert.deepEqual(written(make({ cause, toJSON: () => ({ url: '/a', cause: {}, stack: undefined }) })), {
    ...own,
    url: '/a',
    cause: written(cause),
  })
  assert.deepEqual(written(make({ toJSON: () => 'text' })), { ...own, value: 'text' })
  assert.deepEqual(written(make({ toJSON: throwing('no') })), { ...own, value: '[Thrown: no]' })
  const viewed = Object.defineProperty(make({}), inspect.custom, { value: () => 'Error at db' })
  assert.deepEqual(written(viewed), { ...own, host: 'db' })
})

test("an error's class is shown as Node shows it, and is not confused with a property", () => {
  class QuotaExceeded extends Error {}
  class HttpError extends Error {}
  for (const Kind of [QuotaExceeded, HttpError]) {
    const error = new Kind('full')
    assert.equal(quiet().error('m', error).split('\n')[1].trim(), inspect(error).split('\n')[0])
    assert.deepEqual([written(error).name, written(error).class], ['Error', Kind.name])
  }
  assert.equal('class' in written(new TypeError('t')), false)
  assert.equal(
    quiet().error('m', errorAt('e', { class: 'x' })),
    'm\n    Error: e\n      at work (job.js:1:1)\n      class=x',
  )
})

test('a large client inside an instance or an error is only named, and data never is', () => {
  const bulk = 'x'.repeat(5000)
  const client = Object.assign(new EventEmitter(), { password: 's3cret', bulk })
  const engine = new Box({ bulk, options: { hooks: [() => {}] } })
  assert.equal(written(errorAt('e', { client })).client, '[EventEmitter]')
  assert.deepEqual(written(new Box({ list: [engine, engine], small: new Box({ go() {} }) })), {
    list: ['[Box]', '[Box]'],
    small: { go: '[Function: go]' },
  })
  assert.deepEqual(written(new Box({ order: new Box({ bulk, client }) })), {
    order: { bulk, client: '[EventEmitter]' },
  })
  assert.equal(written(new Box({ outer: new Box({ go() {}, password: 's3cret', client }) })).outer, '[Box]')
  assert.equal(written({ plain: new Map([['engine', engine]]) }).plain.engine.bulk, bulk)
})

test('a client is read only as far as it takes to see that it is large', () => {
  let reads = 0
  const counted = () => Object.defineProperty({}, 'text', { enumerable: true, get: () => `${++reads}`.repeat(50) })
  const engine = new Box({ go() {}, parts: Array.from({ length: 10_000 }, counted) })
  assert.deepEqual(new Set(written(new Box({ all: Array(1000).fill(engine) })).all), new Set(['[Box]']))
  assert.ok(reads < 100, `${reads} reads`)
})

test('a large error does not repeat its message in its stack, and the errors deep in it are brief', () => {
  const deep = errorAt('y'.repeat(2000), { code: 'E', issues: [1], cause: 'why' })
  assert.equal(written(errorAt('e', { c: [{ deep }] })).c[0].deep.message, deep.message)
  const large = written(errorAt('z'.repeat(70_000), { c: [{ deep }], cause: errorAt(deep.message) }))
  const stack = 'Error\n    at work (job.js:1:1)'
  const brief = { name: 'Error', message: '[Truncated]', stack, code: 'E', more: '[Truncated]', cause: 'why' }
  assert.deepEqual([large.stack, large.c], [stack, [{ deep: brief }]])
  assert.equal(large.cause.message, deep.message)
})

test("an object's own view of itself is written in its place", () => {
  const secret = showing(() => 'Secret(***)', { value: 's3cret' })
  for (const redact of [undefined, 'other']) assert.equal(written(secret, { redact }), 'Secret(***)')
  assert.equal(quiet().info('m', [secret], secret), 'm [ Secret(***) ] Secret(***)')
  assert.deepEqual(written(showing(({ id }) => ({ id }), { id: 1, value: 's3cret' })), { id: 1 })
  assert.equal(quiet().info('m', { value: 's3cret', [inspect.custom]: () => 'hidden' }), 'm fields=hidden')
  assert.equal(written(showing(throwing('no'), { value: 's3cret' })), '[Thrown: no]')
})

test("an object's own view never brings back what a rule filters", () => {
  const state = { user: 'ann', password: 's3cret', hidden: 'other' }
  const redact = 'password'
  const url = ({ user, password }) => `pg://${user}:${password}@db`
  assert.deepEqual(written(showing(url, state), { redact }), { user: 'ann', password: '[FILTERED]' })
  assert.deepEqual(
    written(
      showing((self) => ({ user: self.user, url: url(self) }), state),
      { redact },
    ),
    { user: 'ann' },
  )
  assert.equal(
    written(
      showing(({ login }) => btoa(login.password), { login: state }),
      { redact },
    ),
    '[Secret]',
  )
  assert.equal(
    written(
      showing(() => `Login { password: 's3cret' }`),
      { redact },
    ),
    '[Secret]',
  )
  assert.equal(
    written(
      showing(() => 'key s3cret'),
      { redact: blot },
    ),
    'key ***',
  )
})

test("the web's objects show what names them, and no headers, query or content", () => {
  const form = new FormData()
  for (const key of ['a', 'b', 'a']) form.append(key, 's3cret')
  const request = new Request('https://a.example/b?key=s3cret', { method: 'PUT', headers: { key: 's3cret' } })
  assert.deepEqual(
    written([
      request,
      new Response('s3cret', { status: 404 }),
      form,
      new Blob(['abc'], { type: 'a/b' }),
      AbortSignal.abort('late'),
    ]),
    [
      '[Request PUT https://a.example/b]',
      '[Response 404]',
      '[FormData: a, b]',
      { type: 'a/b', size: 3 },
      { aborted: true, reason: 'late' },
    ],
  )
  const event = Object.assign(new Event('error'), { error: errorAt('lost') })
  assert.deepEqual(written(event), { type: 'error', error: written(event.error) })
  assert.equal(quiet().error(event), quiet().error(event.error))
})

test('a toJSON that gives null for an invalid value says so, and otherwise stays null', () => {
  const nothing = (more) => new Box({ toJSON: () => null, ...more })
  const values = [nothing({ toString: () => 'Invalid date' }), nothing({ isValid: false }), nothing()]
  assert.deepEqual(written(values), ['Invalid date', 'Invalid Box', null])
})

test('an object in a message is shown as console.log shows it', () => {
  const values = [
    [undefined, Number.NaN, 1n, -0, Symbol('s'), null, function go() {}, new Date(0), /a/g],
    new Map([
      [{ a: 1 }, new Set([1, 'b'])],
      ['u', undefined],
    ]),
    new Box({ inner: new Box({ a: undefined }), [Symbol('key')]: 1 }),
    new Box({ [Symbol('only')]: 1 }),
    [new Int16Array([1, -2])],
    new Uint8Array(300),
    Object.assign([1], { 2: 3 }),
    Object.assign([1, undefined], { named: { a: 1 }, [Symbol('s')]: 2 }),
    Array(3),
  ]
  for (const value of values)
    assert.equal(quiet().info('v', value), `v ${inspect(value, { compact: true, breakLength: Infinity, depth: 9 })}`)
  assert.equal(quiet().info('%s', Buffer.from('café'), [Buffer.alloc(2)]), 'café [ [Buffer: 2 bytes] ]')
  assert.equal(quiet().info('v', Array(30_000).fill('ab')), `v ${JSON.stringify(Array(30_000).fill('ab'))}`)
})

test('an object in a message is redacted, by symbols and keys of maps too', () => {
  const value = new Box({ map: new Map([['pin', 1]]), [Symbol('pin')]: 2, set: new Set(['s3cret']) })
  assert.equal(
    quiet({ redact: ['pin', blot] })
      .info('v', value)
      .replace(/\[(Symbol\(pin\))\]/, '$1'),
    `v Box { map: Map(1) { 'pin' => '[FILTERED]' }, set: Set(1) { '***' }, Symbol(pin): '[FILTERED]' }`,
  )
})

test('each argument keeps its own place, and text that only looks like a placeholder stays', () => {
  const cases = [
    [['%d rows in %s', undefined, 'users'], 'undefined rows in users'],
    [['%dms, %f, %i', null, [1], 'x'], 'nullms, [ 1 ], x'],
    [['%d of %s', { n: 1 }, 'users'], '{ n: 1 } of users'],
    [['%d rows', { table: 'users' }], '%d rows table=users'],
    [['GET /%d0%b0/%f0', 'slow'], 'GET /%d0%b0/%f0 slow'],
    [['100%done', 'now'], '100%done now'],
  ]
  for (const [args, line] of cases) assert.equal(quiet().info(...args), line)
})

test('a tagged template is filled in', () => {
  const log = quiet()
  assert.deepEqual(
    [log.info`copied ${3} files, 5%s of ${{ a: 1 }}`, log.info`100%%`, log.info`C:\users`, log.info(['a'], 1)],
    ['copied 3 files, 5%s of { a: 1 }', '100%%', 'C:\\users', "[ 'a' ] 1"],
  )
  assert.match(log.info(revoked()), /^\[Thrown/)
})

test("a redact function reaches an error's message wherever it is quoted, and the strings of a list", () => {
  const log = quiet({ redact: blot, format: 'json' })
  const error = errorAt('bad key s3cret')
  const messages = [[error], ['got %s', error], [`failed: ${error.message}`, error]].map(
    (args) => JSON.parse(log.error(...args)).msg,
  )
  assert.deepEqual(messages, ['bad key ***', 'got Error: bad key ***', 'failed: bad key ***'])
  assert.equal(
    log.info('m', ['s3cret'], { argv: ['--key', ['s3cret']] }),
    `{"msg":"m [ '***' ]","argv":["--key",["***"]]}`,
  )
  const first = (key, value) => (key === 'argv' ? value.slice(0, 1) : undefined)
  assert.equal(quiet({ redact: first }).info('m', { argv: ['git', 'push'] }), 'm argv=["git"]')
})

test("a request's body in an error is filtered if it is a form, and summarised if it is JSON with a secret", () => {
  const bodies = [
    'a=1&user%5Bpassword%5D=s3cret',
    '{"user":{"Password" : "s3cret"}}',
    '{password:s3cret,',
    '{"a":"b"}',
    'a = b',
  ]
  assert.deepEqual(
    bodies.map((body) => written(errorAt('e', { config: { body } }), { redact: 'password' }).config.body),
    ['a=1&user%5Bpassword%5D=[FILTERED]', '[Text: 32 characters]', '[Text: 17 characters]', '{"a":"b"}', 'a = b'],
  )
  assert.equal(written(bodies[1], { redact: 'password' }), bodies[1])
})

test('a view brings back no secret from a Set or from a URL inside it', () => {
  class Users extends Set {
    [inspect.custom]() {
      return `Users(${[...this].map((user) => user.password)})`
    }
  }
  const pools = showing(({ urls }) => `${urls.get('main')}`, { urls: new Map([['main', new URL('pg://u:s3cret@h/')]]) })
  const log = quiet({ redact: 'password' })
  assert.equal(log.info('m', pools, { users: new Users([{ password: 's3cret' }]) }), 'm [Secret] users=[Users]')
})

test('views inside views are each read a few times, and written whole', () => {
  let calls = 0
  const show = ({ next }) => ++calls && { next }
  const chain = Array.from({ length: 22 }).reduce((next) => showing(show, { next }), 'end')
  assert.match(JSON.stringify(written(chain, { redact: 'password' })), /^(\{"next":){22}"end"/)
  assert.equal(calls, 22)
})

test('the view counts for a list, a boxed string, and an instance given as fields', () => {
  const masked = (Base) =>
    class extends Base {
      [inspect.custom]() {
        return '***'
      }
    }
  assert.deepEqual(written([new (masked(Array))('s3cret'), new (masked(String))('s3cret')]), ['***', '***'])
  assert.equal(quiet({ fields: showing(() => '***', { key: 's3cret' }) }).info('m'), 'm fields=***')
})

test("Node's own errors keep what they compared, and their info", () => {
  const { actual, expected } = written(new assert.AssertionError({ actual: { id: 1 }, expected: 'a\nb' }))
  assert.deepEqual([actual, expected], [{ id: 1 }, 'a\nb'])
  assert.throws(
    () => rmSync(folder()),
    (error) => written(error).info.code === 'EISDIR',
  )
})

test('an event and an event target keep their own data', () => {
  const job = Object.assign(new (class Job extends EventTarget {})(), { id: 5 })
  const paid = Object.assign(new (class PaidEvent extends Event {})('paid'), { order: 5 })
  assert.deepEqual(written([job, paid]), [{ id: 5 }, { type: 'paid', order: 5 }])
})

test('a dump names no client, and leaves out no repeat', () => {
  const rows = Array(9000).fill('abcdefgh')
  const dumped = (value) => JSON.parse(quiet({ format: 'json' }).dump(value)).objects[0]
  assert.deepEqual(dumped(new Box({ inner: new Box({ run() {}, rows }) })).inner.rows, rows)
  assert.deepEqual(dumped(errorAt('e', { first: rows, second: rows })).second, rows)
})

test('a function that was written for a list does not cost its strings', () => {
  const redact = (key, list) => (key === 'value' && list.some((tag) => tag === 'secret') ? '***' : undefined)
  assert.deepEqual(written(['a', 'b'], { redact }), ['a', 'b'])
})

test('in an error, a URL and the bodies in a list are filtered too', () => {
  const error = errorAt('e', { url: 'https://u:s3cret@h/a', args: ['{"password":"s3cret"}', 'password=s3cret'] })
  const { url, args } = written(error, { redact: 'password' })
  assert.deepEqual([url, args], ['https://u:[FILTERED]@h/a', ['[Text: 21 characters]', 'password=[FILTERED]']])
})

test('an object that has only symbol keys is shown in the message', () => {
  assert.equal(quiet().info('v', { [Symbol('gt')]: 5 }), 'v { [Symbol(gt)]: 5 }')
  assert.equal(quiet().info('v', {}), 'v')
})

class Outcome extends Error {
  #output
  constructor(output) {
    super('exit code 3')
    this.#output = output
  }
  get output() {
    return this.#output
  }
  get token() {
    return 's3cret'
  }
  get unnamed() {
    throw new Error('this getter must not run')
  }
  toString() {
    return this.#output
  }
  [inspect.custom]() {
    return `Outcome { output: ${inspect(this.#output)}, token: *** }`
  }
}

test("an error's hidden property is written if its view names it and shows its value", () => {
  const { stack, ...rest } = written(new Outcome('one\ntwo\n'))
  assert.deepEqual(rest, { name: 'Error', class: 'Outcome', message: 'exit code 3', output: 'one\ntwo\n' })
})

test("%s gives an error's name and message if its toString throws", () => {
  const firstLine = (more) =>
    quiet()
      .warn('got %s', Object.assign(new Error('boom'), more))
      .split('\n')[0]
  assert.equal(firstLine({ toString: () => assert.fail() }), 'got Error: boom')
  assert.equal(firstLine({ name: Symbol('odd') }), 'got Symbol(odd): boom')
})

test("%s gives what an error's own toString says, unless a rule covers anything in the error", () => {
  const firstLine = (redact, output) => quiet({ redact }).warn('got %s', new Outcome(output)).split('\n')[0]
  assert.deepEqual([firstLine(undefined, 'hello\n'), firstLine('password', 'hello\n')], ['got hello', 'got hello'])
  for (const [redact, output] of [
    ['output', 'hunter2'],
    ['password', 'password=hunter2'],
    [blot, 's3cret'],
  ]) {
    assert.equal(firstLine(redact, output), 'got Error: exit code 3')
    assert.doesNotMatch(quiet({ redact }).warn('got %s', new Outcome(output)), /hunter2|s3cret/)
  }
})
