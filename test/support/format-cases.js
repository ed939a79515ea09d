// What every format must do, whatever its lines look like.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import vm from 'node:vm'
import { errorAt, quiet, revoked, throwing } from './loggers.js'

const FORGED = 'ok\n[2026-01-01 00:00:00.000][error] forged\r\x1b[2J\x1b]0;title\x07\x9b\x7f\u2028\u2029'
const shared = { mark: 'twice' }
const cycle = { mark: 'once' }
cycle.self = cycle
const secret = () => Object.freeze({ u: Object.freeze([Object.freeze({ PassWord: 'hunter2' })]) })
const failing = Object.defineProperty({ before: 'kept1' }, 'bad', { enumerable: true, get: throwing('no way') })
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ inner }), {})

/** Each case: what is logged, and the texts that the line must have. */
const CONTENT = {
  'a message and its fields': [(log) => log.info('copied', 3, 'files', { to: 'there' }), /copied 3 files/, /there/],
  'text that is not ASCII': [(log) => log.info('café ☕ 𝒳'), /café ☕ 𝒳/],
  'an error, its properties and its causes': [
    (log) => log.error('failed', errorAt('outer', { code: 'E_OUT', cause: errorAt('inner') })),
    /outer/,
    /E_OUT/,
    /inner/,
    /at work \(job\.js:1:1\)/,
  ],
  'an error from vm, deep in a field': [
    (log) => log.info('m', { a: [{ b: vm.runInNewContext('new RangeError("far")') }] }),
    /RangeError: far/,
  ],
  'a BigInt, a Map and a Set': [
    (log) => log.info('m', { n: 2n ** 64n, m: new Map([[1, 2]]), s: new Set('ab') }),
    /18446744073709551616n/,
    /\[\[1,2\]\]/,
    /\["a","b"\]/,
  ],
  'one object twice': [(log) => log.info('m', { a: shared, b: shared }), /twice.*twice/s],
  'a cycle': [(log) => log.info('m', { cycle }), /once.*\[Circular\]/s],
  'the fields around a getter that throws': [
    (log) => log.info('m', { failing, proxy: revoked(), after: 'kept2' }),
    /kept1.*\[Thrown: no way\].*\[Thrown: .*revoked.*kept2/s,
  ],
  'a dump': [(log) => log.dump({ deep: ['value'] }, { name: 'state' }), /state/, /"deep"/, /"value"/],
  'the mark of what is nested too deep': [(log) => log.info('m', nested(100)), /\[Truncated\]/],
  'the mark of what is too long': [
    (log) => log.info('m', { big: 'x'.repeat(17 * 2 ** 20), after: 'kept' }).slice(-300),
    /x\[Truncated\].*kept/s,
  ],
}

const SECRETS = {
  'a field': (log) => log.info('m', secret()),
  'a placeholder': (log) => log.info('%o %j %s %O', secret(), secret(), secret(), secret()),
  'the message': (log) => log.info('m', [secret()], 'end'),
  'a dump': (log) => log.dump(secret()),
  "a child's fields": (log) => log.child(secret()).info('m'),
  "an error's properties": (log) => log.error(errorAt('m', { cause: errorAt('inner', secret()) })),
}

const FORGERIES = {
  message: (log, text) => log.info(text),
  name: (log, text) => log.child(text).info('m'),
  tag: (log, text) => log.child('', { tag: text }).info('m'),
  label: (log, text) => log.log({ message: 'm', label: text }),
  key: (log, text) => log.info('m', { [text]: { [text]: 1 } }),
  value: (log, text) => log.info('m', { a: text, b: [text] }),
  error: (log, text) => log.error(errorAt(text, { name: text, [text]: errorAt(text), cause: text })),
  dump: (log, text) => log.dump({ [text]: text }, { name: text, end: text }),
}

export function testFormat(title, format) {
  const logger = (options) => quiet({ format, display: undefined, name: 'app', ...options })
  const atMargin = (line) => line.split('\n').filter((part) => !/^\s/.test(part)).length

  for (const [what, [write, ...patterns]] of Object.entries(CONTENT)) {
    test(`${title} shows ${what}`, () => {
      const line = write(logger())
      for (const pattern of patterns) assert.match(line, pattern)
    })
  }
  for (const [where, write] of Object.entries(SECRETS)) {
    test(`${title} filters a secret in ${where}`, () => {
      const line = write(logger({ redact: 'password' }))
      assert.match(line, /\[FILTERED\]/)
      assert.doesNotMatch(line, /hunter2/)
    })
  }
  for (const [where, write] of Object.entries(FORGERIES)) {
    test(`${title} lets no ${where} forge an entry or drive a terminal`, () => {
      const line = write(logger(), FORGED)
      assert.equal(atMargin(line), atMargin(write(logger(), 'harmless')))
      assert.doesNotMatch(line, /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]/)
    })
  }
}
