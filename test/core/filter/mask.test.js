import assert from 'node:assert/strict'
import { test } from 'node:test'
import { quiet, setEnv } from '../../support/loggers.js'

test('each of the 32 bits lets through its own id and no other', () => {
  for (let bit = 0; bit < 32; bit++) {
    const log = quiet({ mask: 2 ** bit })
    for (let id = 0; id < 32; id++) assert.equal(log.id(1 << id).info('m'), id === bit ? 'm' : undefined)
    assert.equal(log.mask(), 2 ** bit)
  }
  assert.equal(quiet({ mask: 0xffff }).id(0x10000).info('m'), undefined)
})

test('an entry must pass both the level and the mask', () => {
  const log = quiet({ level: 4, mask: 0b01 })
  assert.equal(log.id(0b11).warn('m'), 'm')
  assert.equal(log.id(0b01).info('m'), undefined)
  assert.equal(log.child('net', { id: 0b10 }).child('deeper').warn('m'), undefined)
  assert.equal(log.id(0b10).isEnabled('warn'), false)
})

test('only mask 0 hides an entry with no id, and id 0 passes no mask', () => {
  assert.equal(quiet({ mask: 8 }).info('m'), 'm')
  assert.equal(quiet({ mask: 0 }).info('m'), undefined)
  assert.equal(quiet().id(0).info('m'), undefined)
})

test('LS_MASK replaces the mask for entries with an id, while it is set', (t) => {
  const log = quiet({ mask: 1 })
  const passing = () => [1, 2, 4].filter((id) => log.id(id).info('m')).join()
  setEnv(t, 'LS_MASK', '')
  for (const [text, ids] of [
    ...['6', '0x6', '0B110', '"6"\r'].map((six) => [six, '2,4']),
    ['-1', '1,2,4'],
    ['', '1'],
    ['0', ''],
  ]) {
    process.env.LS_MASK = text
    assert.equal(passing(), ids, text)
  }
  assert.deepEqual([log.info('m'), log.mask(), log.id(1).mask()], ['m', 1, 0])
})
