import assert from 'node:assert/strict'
import { test } from 'node:test'
import { quiet, throwing } from '../../support/loggers.js'

const redacted = (redact, fields) => quiet({ redact }).info(fields)

test('a rule is a key in any case, a RegExp or a function', () => {
  assert.equal(redacted('Token', { TOKEN: { a: 1 }, tokens: 2 }), 'TOKEN=[FILTERED] tokens=2')
  assert.equal(redacted(/key$/g, { akey: 1, bkey: 2, keys: 3 }), 'akey=[FILTERED] bkey=[FILTERED] keys=3')
  const lastFour = (key, value) => (key === 'card' ? value.slice(-4) : undefined)
  assert.equal(redacted([lastFour, 'pin'], { a: { card: '12345678', pin: 1 } }), 'a={"card":"5678","pin":"[FILTERED]"}')
})

test('a rule that throws hides the value', () => {
  assert.equal(redacted(throwing('oops'), { a: 'secret' }), 'a=[FILTERED]')
})

test('maps, headers, URLs and what toJSON gives are searched', () => {
  const cases = [
    [new Map([['token', 's']]), '{"token":"[FILTERED]"}'],
    [
      new Map([
        [1, 2],
        ['token', 's'],
      ]),
      '[[1,2],["token","[FILTERED]"]]',
    ],
    [new Headers({ Token: 's' }), '{"token":"[FILTERED]"}'],
    [new URLSearchParams('token=s&token=t'), '{"token":"[FILTERED]"}'],
    [{ toJSON: () => ({ token: 's' }) }, '{"token":"[FILTERED]"}'],
    [
      new URL('https://me:s@a.example/?a=%20&T%6Fken=s&u[token]=s#token=s'),
      '"https://me:[FILTERED]@a.example/?a=%20&T%6Fken=[FILTERED]&u[token]=[FILTERED]#token=[FILTERED]"',
    ],
  ]
  for (const [v, expected] of cases) assert.equal(redacted('token', { v }), `v=${expected}`)
})

test("an instance's toString does not get past redaction", () => {
  class User {
    token = 's'
    toString() {
      return this.token
    }
  }
  assert.equal(quiet({ redact: 'token' }).info('%s', new User()), "User { token: '[FILTERED]' }")
})

test('rules only accumulate, and the object stays as it was', () => {
  const parent = quiet({ redact: 'a' })
  const fields = { a: 1, b: { c: 2 } }
  assert.equal(
    parent.child('', { redact: [] }).child('', { redact: 'c' }).info(fields),
    'a=[FILTERED] b={"c":"[FILTERED]"}',
  )
  assert.equal(parent.info(fields), 'a=[FILTERED] b={"c":2}')
  assert.deepEqual(fields, { a: 1, b: { c: 2 } })
})

test("a form's nested key is matched by its parts, wherever it stands", () => {
  const form = { 'user[password]': 'x', 'user[name]': 'n' }
  const shown = '{"user[password]":"[FILTERED]","user[name]":"n"}'
  assert.equal(
    quiet({ redact: 'password' }).info('m', { form, query: new URLSearchParams(form) }),
    `m form=${shown} query=${shown}`,
  )
})

test("a rule written as another logger's path filters its last key", () => {
  const log = quiet({ redact: ['user.password', '*.token', 'headers["x-key"]', 'card.*'] })
  assert.equal(
    log.info({ user: { password: 1, name: 'n' }, token: 1, 'x-key': 1, card: { number: 1 }, 'user.password': 1 }),
    'user={"password":"[FILTERED]","name":"n"} token=[FILTERED] x-key=[FILTERED] card=[FILTERED] user.password=[FILTERED]',
  )
})

test("a rule for name leaves an error's class, and filters a name that the program assigned", () => {
  class HttpError extends Error {
    name = 'HttpError'
  }
  class Refusal extends TypeError {}
  const log = quiet({ redact: ['user.name', 'class'] })
  const headings = (error) => {
    const { msg, err } = JSON.parse(log.child('', { format: 'json' }).error('%s', error))
    return [log.error(error).split('\n')[1].trim(), msg, err.name, err.stack.split('\n')[0]]
  }
  assert.deepEqual(headings(new TypeError('x')), ['TypeError: x', 'TypeError: x', 'TypeError', 'TypeError: x'])
  assert.deepEqual(headings(new HttpError('x')).slice(0, 3), ['HttpError: x', 'HttpError: x', 'HttpError'])
  assert.equal(headings(new Refusal('x'))[0], 'Refusal [TypeError]: x')
  assert.deepEqual(headings(Object.assign(new Error('x'), { name: 'alice' })), [
    ...['[FILTERED]: x', '[FILTERED]: x'],
    ...['[FILTERED]', '[FILTERED]: x'],
  ])
  assert.match(log.error(new RangeError(), { name: 'RangeError' }), /^RangeError name=\[FILTERED\]\n/)
})
