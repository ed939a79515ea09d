import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import { test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { withContext } from 'lslog/app'
import { quiet, recording, shown } from '../support/loggers.js'

test("a thousand interleaved tasks never see each other's fields or level", async () => {
  const log = quiet({ level: 4 })
  const task = (id) =>
    withContext({ fields: { id }, level: id % 2 ? 'debug' : undefined }, async () => {
      await delay((id * 7) % 13)
      const first = log.warn('a')
      await delay((id * 5) % 11)
      return [first, log.child('c').debug('b')]
    })
  const results = await Promise.all(Array.from({ length: 1000 }, (_, id) => task(id)))
  assert.deepEqual(
    results,
    results.map((_, id) => [`a id=${id}`, id % 2 ? `b id=${id}` : undefined]),
  )
  assert.deepEqual([log.warn('outside'), log.debug('outside')], ['outside', undefined])
})

test("contexts nest, across import and require, under a logger's own fields", () => {
  const log = quiet({ level: 0, fields: { c: 'own' } })
  withContext({ fields: { a: 1, b: 1, c: 1 }, level: '=info' }, () => {
    createRequire(import.meta.url)('lslog/app').withContext({ fields: { b: 2 }, level: 'db=2' }, () => {
      assert.equal(log.info('m'), 'm a=1 b=2 c=own')
      assert.deepEqual([shown(log), shown(log.child('db')), log.level(), log.isEnabled(6)], ['06', '0126', 6, true])
    })
    assert.equal(log.info('m'), 'm a=1 b=1 c=own')
  })
})

test('a context opens neither a logger that is off nor the mask', () => {
  withContext({ level: 'all' }, () => {
    assert.deepEqual(
      [shown(quiet({ level: 'off' })), quiet({ level: 'off' }).level(), shown(quiet({ mask: 1, id: 2 }))],
      ['', -1, ''],
    )
  })
  assert.throws(() => withContext({ field: {} }, () => {}), /did you mean fields/)
})

test('a context does not divide the backlog', () => {
  const { log, lines } = recording({ backlog: 5 })
  withContext({ fields: { job: 1 } }, () => log.debug('first'))
  withContext({ fields: { job: 2 } }, () => log.error('second'))
  assert.deepEqual(lines, ['first job=1', 'second job=2'])
})
