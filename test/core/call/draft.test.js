// A line is the same whether the walk feeds it directly, or it is written from the `Entry`.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import fc from 'fast-check'
import { errorAt, fixClock, quiet } from '../../support/loggers.js'

const key = fc.oneof(
  fc.constantFrom('a', 'b', 'c', 'pin', 'a b', '"', 'é', '', '7', '1', '__proto__', 'constructor', 'name', 'message'),
  fc.constantFrom('time', 'level', 'logger', 'tag', 'msg', '_msg', 'err', 'stack', 'objects', 'ids'),
  fc.string({ maxLength: 3 }),
)
const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('x\ny', '12', 'true', '\x1b[1mb', '    at f (a.js:1:1)'),
)
const { value, fields } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.double(),
    fc.constantFrom(undefined, null, true, -0, 2n, new Date(0), new Map([['pin', 1]]), Array(300).fill(-0)),
    fc.constantFrom(errorAt('boom', { code: 'E' }), { name: 'Error', message: 'm', stack: 'Error: m' }),
    fc.array(tie('value'), { maxLength: 3 }),
    tie('fields'),
  ),
  fields: fc.array(fc.tuple(key, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
}))
const options = fc.record({
  format: fc.constantFrom('text', 'json'),
  display: fc.constantFrom(true, false, {}),
  color: fc.boolean(),
  name: fc.constantFrom('', 'app'),
  tag: fc.constantFrom('', 'run'),
  redact: fc.constantFrom(undefined, undefined, ['pin', 'message']),
})
const call = fc.oneof(
  fc.tuple(text, fields),
  fc.array(fc.oneof(fc.constantFrom('%s %d', '%j%%'), value), { maxLength: 4 }),
)

test('a line is the same with and without an output that needs the entry', (t) => {
  fixClock(t)
  fc.assert(
    fc.property(options, fields, fc.array(call, { minLength: 5, maxLength: 6 }), (given, inherited, calls) => {
      const loggers = [[], [{ write() {} }]].map((outputs) => quiet({ ...given, fields: inherited, outputs }))
      for (const args of calls) {
        const [direct, fromEntry] = loggers.map((log) => log.info(...args))
        assert.equal(direct, fromEntry)
      }
    }),
    { seed: 20260317, numRuns: 1000 },
  )
})

test("a child's kept text follows its settings, and leaves out what may change", () => {
  const user = { id: 1 }
  const [fixed, changing] = [quiet().child({ a: 'x y' }), quiet().child({ user })]
  for (let line = 0; line < 5; line++)
    assert.deepEqual([fixed.info('m'), changing.info('m')], ['m a="x y"', 'm user={"id":1}'])
  user.id = 2
  assert.deepEqual(
    [
      changing.info('m'),
      fixed.info('m', { a: 2 }),
      fixed.child('', { format: 'json' }).info('m'),
      fixed.child('', { redact: 'a' }).info('m'),
    ],
    ['m user={"id":2}', 'm a=2', '{"msg":"m","a":"x y"}', 'm a=[FILTERED]'],
  )
})
