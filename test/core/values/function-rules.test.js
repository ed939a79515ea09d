// A `redact` function sees every string that is written as a value, whatever the other rules did.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { quiet, throwing } from '../../support/loggers.js'

const CARD = '4111111111111111'
const scan = (_key, value) => (typeof value === 'string' ? value.replaceAll(CARD, '****') : undefined)
const written = (redact, cards) => JSON.parse(quiet({ format: 'json', redact }).info('m', { cards })).cards

const HOLDERS = {
  'a list': [() => [CARD, [CARD]], ['****', ['****']]],
  'a Set': [() => new Set([CARD]), ['****']],
  'a URL': [() => new URL(`https://a.example/${CARD}`), 'https://a.example/****'],
  'a Map': [() => new Map([[1, CARD]]), [[1, '****']]],
  "a toJSON's text": [() => ({ toJSON: () => CARD }), '****'],
  'the mark of a toJSON that throws': [() => ({ toJSON: throwing(CARD) }), '[Thrown: ****]'],
}
const OTHERS = {
  'throws at a string': (key, value) => (key === 'cards' && typeof value === 'string' ? value.map(String) : undefined),
  'copies a list': (_key, value) => (Array.isArray(value) ? value.slice(0, 10) : undefined),
}

for (const [holder, [make, expected]] of Object.entries(HOLDERS)) {
  for (const [does, other] of Object.entries(OTHERS)) {
    test(`a card in ${holder} is masked, beside a rule that ${does}`, () => {
      assert.deepEqual([written([scan, other], make()), written([other, scan], make())], [expected, expected])
    })
  }
}

test('text that another rule makes of a list is seen too', () => {
  const join = (_key, value) => (Array.isArray(value) ? value.join() : undefined)
  assert.deepEqual([written([scan, join], [CARD, 'a']), written([join, scan], [CARD, 'a'])], ['****,a', '****,a'])
})

test('the mark of fields that cannot be listed is seen', () => {
  const fields = new Proxy({}, { ownKeys: throwing(CARD) })
  assert.equal(quiet({ redact: scan }).info('m', fields), 'm fields="[Thrown: ****]"')
})

test('no function is given its own replacement', () => {
  const wrap = (_key, value) => (typeof value === 'string' ? `<${value}>` : undefined)
  const wrapAll = (_key, value) => (Array.isArray(value) ? value.map((item) => `<${item}>`) : wrap('', value))
  const mixed = new Map([[1, 'a']]).set('key', 'b')
  assert.deepEqual(written([wrapAll, scan], ['a', CARD]), ['<a>', '<****>'])
  assert.deepEqual(written(wrap, mixed), [
    [1, '<a>'],
    ['<key>', '<b>'],
  ])
  assert.deepEqual(written(wrap, { 'user[name]': 'a' }), { 'user[name]': '<a>' })
})

test('a function with two answers for the parts of a key lets neither through', () => {
  const rule = (key, value) => (key === 'password' ? '***' : scan(key, value))
  assert.deepEqual(written(rule, { 'user[password]': `hunter2 ${CARD}`, 'old[password]': 'hunter2' }), {
    'user[password]': '[FILTERED]',
    'old[password]': '***',
  })
})
