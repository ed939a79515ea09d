import assert from 'node:assert/strict'
import { test } from 'node:test'
import { inspect } from 'node:util'
import { Logger } from 'lslog'
import { withLabels } from 'lslog/app'
import { captureStderr, quiet, recording, throwing } from '../support/loggers.js'

const base = (options) => quiet({ level: 'info', display: { time: false }, ...options })

test('each label is a method at its level, which children keep and the original does not get', () => {
  const original = base()
  const log = withLabels(original, { cacheHit: 'debug', security: 'alert' })
  const { security } = log.child('c').id(1)
  assert.deepEqual([security('m'), log.cacheHit('m'), original.security], ['[security][c] m', undefined, undefined])
  assert.equal(log.child('', { format: 'json' }).security('m'), '{"level":"alert","label":"security","msg":"m"}')
  const more = withLabels(log, { audit: 5 }, { upperCase: true }).child()
  assert.deepEqual([more.audit('m'), more.security('m'), more.info('m')], ['[AUDIT] m', '[security] m', '[info] m'])
})

test('with other, any name logs, and the logger can still be awaited, inspected and logged', async () => {
  const { log: inner, lines } = recording({ name: 'n', display: { time: false } })
  const log = await Promise.resolve(withLabels(inner, {}, { other: 'warn' }).child('c'))
  assert.deepEqual(
    [inspect(log), base().info({ log }), JSON.stringify(log), log instanceof Logger],
    ['Logger(n.c)', '[info] log=[Logger]', '{}', true],
  )
  log.deploy('m')
  new Logger({ file: log, display: false }).warn('as a stream')
  log.level = 'error'
  log.deploy('hidden')
  assert.deepEqual(lines, ['[deploy][n.c] m', '[notice][n.c] as a stream'])
})

test('a function given as other is told of the unknown name', (t) => {
  const stderr = captureStderr(t)
  const names = []
  assert.equal(withLabels(base(), {}, { other: (name) => names.push(name) }).typo('m'), undefined)
  withLabels(base(), {}, { other: throwing('no') }).typo('m')
  assert.deepEqual([names, stderr], [['typo'], ['lslog: the handler of the unknown method typo failed: no\n']])
})

test('a mistake in set-up throws', () => {
  assert.throws(() => withLabels(base(), { child: 1 }), /label 'child'/)
  assert.throws(() => withLabels(base(), { a: 'loud' }), /level 'loud'/)
  assert.throws(() => withLabels(base(), {}, { other: 'loud' }), /level 'loud'/)
  assert.throws(() => withLabels(console, {}), /invalid logger/)
})

test('log and dump take a label as the level', () => {
  const log = withLabels(base(), { audit: 'debug', security: 'alert' }).child()
  assert.deepEqual([log.log('audit', 'x'), log.log({ level: 'audit', message: 'x' })], [undefined, undefined])
  assert.equal(log.dump(1, { level: 'audit' }), undefined)
  assert.equal(log.log('security', 'x'), '[security] x')
})
