import assert from 'node:assert/strict'
import { test } from 'node:test'
import { fixClock, recording, TIME } from '../../support/loggers.js'

test('the last hidden entries come out before the next error, once, with their own times and values', (t) => {
  fixClock(t)
  const { log, lines } = recording({ backlog: 2, display: { label: false } })
  const state = { step: 1 }
  assert.equal(log.debug('dropped'), undefined)
  log.info('first', state)
  log.child('c').debug(() => 'second')
  state.step = 2
  t.mock.timers.tick(1)
  log.warn('no trigger')
  log.error('failed')
  log.error('again')
  const later = TIME.replace('491', '492')
  assert.deepEqual(lines, [
    `${later} no trigger`,
    `${TIME} first step=1`,
    `${TIME}[c] second`,
    `${later} failed`,
    `${later} again`,
  ])
})

test('level off and the mask hide for good', () => {
  const { log, lines } = recording({ backlog: 5, mask: 1 })
  log.child('', { level: 'off' }).info('off')
  log.id(2).info('masked')
  log.child('', { backlog: 0 }).info('opted out')
  log.id(2).error('masked error')
  assert.deepEqual([lines, log.isEnabled('info')], [[], false])
  log.error('failed')
  assert.deepEqual(lines, ['failed'])
})
