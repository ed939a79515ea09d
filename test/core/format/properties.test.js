import assert from 'node:assert/strict'
import { test } from 'node:test'
import fc from 'fast-check'
import { errorAt, quiet, revoked, throwing } from '../../support/loggers.js'

const SEEDED = { seed: 20260317, numRuns: 400 }
const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'\n\r\x1b[m0%sdjo"\\ =\x85\u2028', '\ud800', 'msg', 'level', '_') }),
)
const traps = ['get', 'has', 'ownKeys', 'getPrototypeOf', 'getOwnPropertyDescriptor', 'apply']
// Each is a function that makes the value, as fast-check itself would not survive looking at one.
const hostile = fc.oneof(
  fc.constant(revoked),
  fc
    .tuple(
      fc.constantFrom({ a: 1 }, [1], new Error('e'), new Map(), () => {}),
      fc.constantFrom(...traps),
    )
    .map(
      ([target, trap]) =>
        () =>
          new Proxy(target, { [trap]: throwing(trap) }),
    ),
  fc.tuple(text, fc.anything(), fc.anything()).map(
    ([message, name, cause]) =>
      () =>
        Object.assign(errorAt(message), { name, cause }),
  ),
  fc
    .constantFrom('Map', 'Date', 'URL', 'Headers', 'Number')
    .map((kind) => () => Object.assign(new (class {})(), { [Symbol.toStringTag]: kind })),
)
const kinds = {
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withTypedArray: true,
  withSparseArray: true,
}
const ordinary = fc
  .oneof(text, fc.anything({ ...kinds, key: text, values: [text, fc.double()], maxDepth: 3 }))
  .map((value) => () => value)
const place = fc.constantFrom(
  (v) => v,
  (v) => v,
  (v) => ({ v }),
  (v) => [new Map([[v, v]])],
  (v) => ({ message: 'm', level: v, objects: v }),
)
const argument = fc.tuple(fc.oneof(ordinary, hostile), place).map(
  ([make, put]) =>
    () =>
      put(make()),
)
const call = [fc.constantFrom('error', 'write', 'log', 'dump'), fc.array(argument, { maxLength: 4 }), text]
const holds = (check) =>
  fc.assert(
    fc.property(...call, (method, args, name) =>
      check(
        method,
        args.map((make) => make()),
        name,
      ),
    ),
    SEEDED,
  )

test('whatever the arguments, a JSON line is written and parses', () => {
  holds((method, args, name) => {
    const line = quiet({ format: 'json', display: undefined, name, redact: 'a' })[method](...args)
    assert.equal(typeof JSON.parse(line).msg, 'string')
    assert.doesNotMatch(line, /[\0-\x1f\x7f-\x9f\u2028\u2029]/)
  })
})

test('whatever the arguments, a text entry with tags has no second line at the margin and no control character', () => {
  holds((method, args, name) => {
    assert.doesNotMatch(
      quiet({ display: undefined, name })[method](...args),
      /\n(?! {2})|[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]/,
    )
  })
})

test('JSON gives back any plain JSON value that went in', () => {
  const log = quiet({ format: 'json' })
  fc.assert(
    fc.property(fc.json({ stringUnit: 'binary' }), (source) => {
      assert.deepEqual(JSON.parse(log.info('m', { value: JSON.parse(source) })).value, JSON.parse(source))
    }),
    SEEDED,
  )
})
