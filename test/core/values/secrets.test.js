// Redaction never fails open.
import assert from 'node:assert/strict'
import { IncomingMessage } from 'node:http'
import { test } from 'node:test'
import { inspect } from 'node:util'
import fc from 'fast-check'
import { Logger, output } from 'lslog'
import { block, pattern, pinoJson, pretty, tabs } from 'lslog/layouts'
import { forward, memory, throttled } from 'lslog/outputs'
import { captureStderr, errorAt, quiet } from '../../support/loggers.js'

const blot = (key, value) => (key === 'message' ? value.replaceAll('hunter2', '***') : undefined)
const json = (redact, ...args) => JSON.parse(quiet({ format: 'json', redact }).error(...args))
const request = (url) => Object.assign(new IncomingMessage(), { method: 'GET', url })
const viewed = (object, show) => Object.defineProperty(object, inspect.custom, { value: show })

test('an invalid rule or output beside a name is left out with a warning, and the valid ones hold', (t) => {
  const stderr = captureStderr(t)
  const kept = memory()
  const options = { print: false, display: false, redact: ['password', undefined, ['pin'], 7], outputs: [null, kept] }
  assert.equal(new Logger('api', options).warn({ password: 1, pin: 2 }), 'password=[FILTERED] pin=[FILTERED]')
  assert.equal(kept.entries.length, 1)
  assert.deepEqual(
    stderr.map((line) => line.split(';')[0]),
    ['lslog: invalid redact rule undefined', 'lslog: invalid redact rule 7', 'lslog: invalid outputs [ null ]'],
  )
})

test('a star in a key stands for any text, and a RegExp may be written as text', (t) => {
  const stderr = captureStderr(t)
  const keys = ['token', 'accessToken', 'tokens', 'x-api-key', 'password', 'db.password', 'user']
  const filteredBy = (redact) => {
    const line = json(redact, Object.fromEntries(keys.map((key) => [key, 1])))
    return keys.filter((key) => line[key] === '[FILTERED]').join()
  }
  const cases = {
    '*token': 'token,accessToken',
    'TOKEN*': 'token,tokens',
    'x-*-key': 'x-api-key',
    'headers.*token': 'token,accessToken',
    '*.password': 'password,db.password',
    'token\nuser': 'token,user',
    '.': '',
    '*': keys.join(),
    '/token$/i': 'token,accessToken',
    '/^t.{1,4}$/, user; *key': 'token,x-api-key,user',
  }
  for (const [rule, filtered] of Object.entries(cases)) assert.equal(filteredBy(rule), filtered, rule)
  assert.deepEqual(stderr, [])
  assert.equal(filteredBy('/(/, user'), 'user')
  assert.match(stderr.join(), /^lslog: the redact rule \/\(\/ is taken for a key: .*\n$/)
})

test('a stack shows the message that the rules have cleaned, in causes and in a list of errors too', () => {
  const error = errorAt('a hunter2', { cause: errorAt('b hunter2'), errors: [errorAt('c\n    at hunter2')] })
  const { err } = json(blot, 'failed', error)
  assert.deepEqual(
    [err.stack, err.cause.stack, err.errors[0].stack],
    ['a ***', 'b ***', 'c\n    at ***'].map((message) => errorAt(message).stack),
  )
  const { name, message, stack } = errorAt('a hunter2')
  for (const copy of [{ stack, message }, { err: { name, message, stack } }])
    assert.match(quiet({ redact: blot }).error('m', copy), /^(?!.*hunter2).*at work/s)
  assert.equal(json('message', { message: 'hi', stack: 'MERN' }).stack, 'MERN')
  const reworded = Object.assign(errorAt('old hunter2'), { message: 'new' })
  assert.equal(json(blot, 'failed', reworded).err.stack, errorAt('new').stack)
  assert.equal(json(blot, 'failed', errorAt('clean')).err.stack, errorAt('clean').stack)
})

test('whatever is derived from a filtered value is filtered', () => {
  const error = errorAt('hunter2')
  const messages = [
    [error],
    [{ error }],
    ['got %s', error],
    [`got ${error.message}`, { error }],
    [`got ${error.message}`, errorAt('outer', { cause: error })],
    ['failed: e', errorAt('e')],
  ].map((args) => json('message', ...args).msg)
  assert.deepEqual(
    messages,
    ['', '', 'got Error: ', 'got ', 'got ', 'failed: '].map((start) => `${start}[FILTERED]`),
  )
  assert.deepEqual(json('err', { err: error }), { msg: '', err: '[FILTERED]' })
  assert.doesNotMatch(quiet({ redact: 'name' }).error(errorAt('', { name: 'hunter2' })), /hunter2/)
})

test('rules reach the parts of a summary, in fields and in a message', () => {
  const req = request('/reset/hunter2')
  const shown = '[IncomingMessage GET [FILTERED]]'
  assert.equal(quiet({ redact: 'url' }).info('%s', req, req, { req }), `${shown} ${shown} req="${shown}"`)
  assert.equal(json('url', { req: new Request('https://a.example/hunter2') }).req, '[Request GET [FILTERED]]')
  const anyText = (_key, value) => (typeof value === 'string' ? value.replace('hunter2', '***') : undefined)
  assert.deepEqual(
    json(anyText, 'm', { url: new URL('https://a.example/hunter2'), text: { toJSON: () => 'hunter2' } }),
    {
      msg: 'm',
      url: 'https://a.example/***',
      text: '***',
    },
  )
})

test("a rule sees the key that the user wrote, also where it clashes with one of lslog's", () => {
  const log = quiet({ redact: 'ids,ms,stack,objects,err2', ids: ['db'], id: 'db', stack: 'error', format: 'json' })
  const fields = { ids: 'hunter2', ms: 'hunter2', stack: 'hunter2', objects: 'hunter2', err2: 'hunter2' }
  const lines = [log.error('m', errorAt('a'), errorAt('b'), fields), log.time()(fields), log.child(fields).dump(1)]
  assert.deepEqual(
    lines.map((line) =>
      line
        .match(/"_\w+":"[^"]*"/g)
        .join()
        .replaceAll(':"[FILTERED]"', ''),
    ),
    ['"_err2","_ids","_stack"', '"_ms","_ids"', '"_ids","_objects"'],
  )
})

test("what an error's own view hides stays hidden, and what it shows is written", () => {
  const make = (more) => errorAt('e', { code: 'hunter2', cause: errorAt('hunter2'), errors: ['hunter2'], ...more })
  const hidden = { name: 'Error', message: 'e', stack: errorAt('e').stack }
  assert.deepEqual(
    json(
      undefined,
      viewed(make(), () => 'Error: e'),
    ).err,
    hidden,
  )
  assert.deepEqual(
    json(
      undefined,
      viewed(make({ toJSON: () => ({ cause: 'hunter2' }) }), () => ({})),
    ).err,
    hidden,
  )
  const cause = errorAt('timed out', { token: 'hunter2' })
  const inWords = viewed(make({ cause }), () => 'e, since it timed out')
  assert.deepEqual(json(undefined, inWords).err.cause, { message: 'timed out' })
  assert.equal(
    json(
      undefined,
      viewed(make({ cause }), () => ({ cause })),
    ).err.cause.token,
    'hunter2',
  )
})

test('the text of an instance with private state is not written if it names a secret', () => {
  class Login {
    toString() {
      return 'user=ann password=hunter2'
    }
  }
  assert.equal(json('password', { login: new Login() }).login, '[Login]')
})

class Box {
  constructor(properties) {
    Object.assign(this, properties)
  }
}

/** Each gives a value that holds the secret under a key that `RULES` covers. */
const PLANTS = [
  (secret) => ({ password: secret }),
  (secret) => ({ accessToken: { deeper: [secret] } }),
  (secret) => ({ 'x-key': secret, 'user[password]': secret }),
  (secret) => ({ ids: secret, ms: secret, objects: secret, err2: secret }),
  (secret) => new Box({ PASSWORD: secret, [Symbol('password')]: secret }),
  (secret) => new Map([['password', secret]]),
  (secret) => new Map([[1, 2]]).set('password', secret),
  (secret) => new Headers({ 'x-key': secret }),
  (secret) => new URLSearchParams({ password: secret }),
  (secret) => new URL(`https://ann:${secret}@a.example/?password=${secret}`),
  (secret) => new Error(secret),
  (secret) => new Error('e', { cause: new TypeError(`\n${secret}`) }),
  (secret) => Object.assign(new Error('e'), { body: `password=${secret}`, data: [`{"password":"${secret}"}`] }),
  (secret) => ({ stack: new Error(secret).stack, message: secret }),
  (secret) => request(`/reset/${secret}`),
  (secret) => new Request(`https://a.example/${secret}`),
  (secret) => Object.assign([1], { password: secret }),
  (secret) => Object.assign([], { 5000: 1, password: secret }),
]
const RULES = ['password', '*token', '/-key$/', 'ids,ms,objects,err2', /^(message|url)$/]

const WRAPPERS = [
  (value) => [0, value],
  (value) => Object.assign([], { 9000: value }),
  (value) => ({ value }),
  (value) => ({ msg: value, level: value, err: value, stack: value }),
  (value) => new Box({ value, run() {} }),
  (value) => new Set([value]),
  (value) => new Map([['value', value]]),
  (value) => new Map([[value, value]]),
  (value) => ({ toJSON: () => value }),
  (value) => Object.assign(new Error('outer'), { value }),
  (value) => new Error('outer', { cause: value }),
  (value) => new AggregateError([value], 'outer'),
  (value) => viewed(new Box({ value }), () => ({ value })),
  (value) => viewed(new Box({ value }), () => inspect(value, { depth: null })),
  (value) => viewed(new Error('outer', { cause: value }), () => inspect(value, { depth: null })),
  (value) => Object.assign(new Event('error'), { error: value }),
  (value) => AbortSignal.abort(value),
]

const CALLS = [
  (log, value) => log.error(value),
  (log, value) => log.error('m', value),
  (log, value) => log.error(value, 'm', errorAt('a'), errorAt('b')),
  (log, value) => log.error('%s %j %o', value, value, value),
  (log, value) => log.error({ value }),
  (log, value) => log.error(() => value),
  (log, value) => log.child({ value }).error('m'),
  (log, value) => log.time('t', 'error')(value),
  (log, value) => log.dump(value),
  (log, value) => log.log({ message: 'm', objects: [value], value }),
]

test('a secret at a random place in a random value is in no format, layout or output', () => {
  const seen = []
  const file = { write: (text) => seen.push(text) }
  const keep = (...args) => seen.push(inspect(args, { depth: null, showHidden: true }))
  const formats = [
    'text',
    'json',
    pretty,
    tabs,
    block,
    pinoJson,
    pattern('%m %X{value}'),
    (entry) => inspect(entry, { depth: null }),
  ]
  const pinoLike = { error: keep, warn: keep, info: keep, debug: keep, child() {} }
  const outputs = [
    ...formats.map((format) => output({ file, format })),
    forward(pinoLike),
    throttled(output({ file }), { max: 1e6 }),
    { write: keep },
  ]
  const [log, unfiltered] = [RULES, undefined].map((redact) => quiet({ redact, outputs, ids: ['db'], id: 'db' }))
  const pick = (list) => fc.nat({ max: list.length - 1 }).map((index) => list[index])
  let shownWithoutRules = 0
  fc.assert(
    fc.property(pick(PLANTS), fc.array(pick(WRAPPERS), { maxLength: 4 }), pick(CALLS), (plant, wrappers, call) => {
      const value = wrappers.reduce((inner, wrap) => wrap(inner), plant('hunter2'))
      call(log, value)
      assert.equal(seen.length, outputs.length)
      assert.doesNotMatch(seen.splice(0).join('\n'), /hunter2/)
      call(unfiltered, value)
      if (seen.splice(0).join().includes('hunter2')) shownWithoutRules++
    }),
    { seed: 20260317, numRuns: 600 },
  )
  assert.ok(shownWithoutRules > 300, `the secret shows without rules in only ${shownWithoutRules} cases`)
})

test('redact in the place of a child’s fields gets a warning, whose advice works', (t) => {
  const stderr = captureStderr(t)
  const log = quiet()
  assert.equal(log.child('', { redact: ['token'] }).warn({ token: 'abc' }), 'token=[FILTERED]')
  assert.deepEqual(stderr, [])
  assert.equal(log.child({ redact: ['token'] }).warn('m'), 'm redact=["token"]')
  assert.deepEqual(stderr, [
    "lslog: child({ redact }) only adds a field; for the option, write: log.child('', { redact: [ 'token' ] })\n",
  ])
})
