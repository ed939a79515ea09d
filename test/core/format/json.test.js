import assert from 'node:assert/strict'
import { test } from 'node:test'
import { testFormat } from '../../support/format-cases.js'
import { errorAt, fixClock, quiet } from '../../support/loggers.js'

testFormat('JSON', 'json')

const json = (options) => quiet({ format: 'json', ...options })

test('an entry is one object, whose own keys display switches', (t) => {
  fixClock(t)
  const log = json({ name: 'backup', display: undefined })
  const start = '{"time":"2026-03-17T16:49:32.491Z","level":"info"'
  assert.equal(
    log.info('copied', { files: 3, none: undefined }),
    `${start},"logger":"backup","msg":"copied","files":3}`,
  )
  const all = log.child('', { display: true, tag: 't' }).log({ message: 'm', level: 6, label: 'audit' })
  assert.equal(
    all.replace(/"caller":"[^"]*json\.test\.js\|\d+"/, 'CALLER'),
    `${start},"label":"audit","logger":"backup","tag":"t","pid":${process.pid},CALLER,"msg":"m"}`,
  )
  assert.equal(log.child('', { display: false, tag: 't' }).log({ message: 'm', label: 'x' }), '{"msg":"m"}')
})

test('no key comes twice', () => {
  const log = json({ display: { time: false } })
  assert.equal(log.child({ a: 1 }).info('m', { a: 2, level: 'x' }), '{"level":"info","msg":"m","a":2,"_level":"x"}')
  assert.equal(
    log.info('m', { msg: 1, _msg: 2, pid: 3, err: 4 }),
    '{"level":"info","msg":"m","__msg":1,"_msg":2,"pid":3,"err":4}',
  )
  const own = ['time', 'level', 'label', 'logger', 'tag', 'pid', 'caller', 'msg']
  const fields = Object.fromEntries(own.map((key) => [key, 0]))
  const line = json({ display: true, name: 'n', tag: 't' }).log({ ...fields, level: 'x', label: 'l', message: 'm' })
  assert.deepEqual(Object.keys(JSON.parse(line)), [
    ...own,
    ...own.filter((key) => key !== 'label').map((key) => `_${key}`),
  ])
  assert.equal(JSON.parse(log.error(errorAt('e'), { err: 1 }))._err, 1)
})

test('a line follows a change of name, tags, level or time since the last one', (t) => {
  fixClock(t, 0)
  const log = json({ name: 'a', display: undefined })
  const lines = [
    log.info('m'),
    log.warn('m'),
    log.child('b').warn('m'),
    log.child('b', { display: { name: 0 } }).warn('m'),
  ]
  t.mock.timers.tick(1)
  lines.push(log.warn('m'))
  assert.deepEqual(
    lines.map((line) => Object.values(JSON.parse(line)).join().slice(20)),
    ['000Z,info,a,m', '000Z,warning,a,m', '000Z,warning,a.b,m', '000Z,warning,m', '001Z,warning,a,m'],
  )
})
