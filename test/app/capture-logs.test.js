import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { Logger, output } from 'lslog'
import { captureLogs, withContext } from 'lslog/app'
import { inPageLogs } from 'lslog/http'
import { memory } from 'lslog/outputs'
import { request, serve } from '../support/http.js'
import { fixClock, recording, TIME } from '../support/loggers.js'
import { newPath, read, run } from '../support/sandbox.js'

function capturing(t, options) {
  const logs = captureLogs(options)
  t.after(logs.stop)
  return logs
}
const messagesOf = ({ entries }) => entries.map(({ message }) => message)

test('it takes the entries of loggers made before and after, at every level, redacted', async (t) => {
  fixClock(t)
  const before = new Logger({ name: 'a', redact: 'pin', format: 'json' })
  const earlier = delay(5).then(() => before.child('b').debug('from a timer', { pin: 1 }))
  const logs = capturing(t)
  ;new (createRequire(import.meta.url)('lslog').Logger)().write('plain')
  await earlier
  assert.deepEqual(logs.lines, [`${TIME}[notice] plain`, `${TIME}[debug][a.b] from a timer pin=[FILTERED]`])
  assert.deepEqual(logs.entries[1].fields, { pin: '[FILTERED]' })
})

test('no stream, file, output or backlog gets them, until it stops', () => {
  const [file, kept] = [newPath(), memory()]
  const { log, lines } = recording({ backlog: 5, outputs: [kept, output({ file, display: false })] })
  const logs = captureLogs()
  log.debug('hidden')
  log.error('during')
  assert.equal(existsSync(file) ? read(file) : '', '')
  logs[Symbol.dispose]()
  log.error('after')
  assert.deepEqual(
    [messagesOf(logs), lines, messagesOf(kept), read(file)],
    [['hidden', 'during'], ['after'], ['after'], 'after\n'],
  )
})

test('its level decides what is kept, by name too, and the rest is dropped', (t) => {
  const { log, lines } = recording({ level: 'info' })
  const logs = capturing(t, { level: 'warn,db=debug' })
  log.info('dropped')
  log.warn('kept')
  log.child('db').debug('kept by name')
  log.write('has no level')
  assert.deepEqual([messagesOf(logs), lines], [['kept', 'kept by name', 'has no level'], []])
})

test('a mask and the level off still hide', (t) => {
  const logs = capturing(t)
  new Logger({ level: 'off' }).error('off')
  new Logger({ mask: 1 }).id(2).error('masked')
  assert.deepEqual(logs.entries, [])
})

test('the latest capture takes the entries, and captures stop in any order and more than once', () => {
  const { log, lines } = recording()
  const [first, second, third] = [captureLogs(), captureLogs(), captureLogs()]
  log.warn('third')
  second.stop()
  second.stop()
  log.warn('third again')
  third.stop()
  log.warn('first')
  first.stop()
  log.warn('none')
  assert.deepEqual(
    [...[first, second, third].map(messagesOf), lines],
    [['first'], [], ['third', 'third again'], ['none']],
  )
})

test("entries keep their context's fields, and a context does not keep a capture that has stopped", async () => {
  const { log, lines } = recording()
  const logs = captureLogs()
  const later = withContext({ fields: { job: 1 } }, () => {
    log.warn('during')
    return withContext({}, () => delay(1).then(() => log.warn('after')))
  })
  logs.stop()
  await later
  assert.deepEqual([logs.entries.map(({ fields }) => fields), lines], [[{ job: 1 }], ['after job=1']])
})

test('it takes the entries of a page too', async (t) => {
  const { log, lines } = recording()
  const middleware = inPageLogs({ enabled: true, passthru: false })
  const url = await serve(t, (req, res) => middleware(req, res, () => res.end(void log.warn('mine'))))
  const logs = capturing(t)
  await request(url)
  assert.deepEqual([messagesOf(logs), lines], [['mine'], []])
})

test('at off it keeps nothing and prints nothing', async () => {
  const { stdout } = await run(`import { captureLogs } from 'lslog/app'
    const { entries } = captureLogs({ level: 'off' })
    log.emergency('a')
    log.write('b')
    console.log(entries.length)`)
  assert.equal(stdout, '0\n')
})

test('a mistake throws, and captures nothing', () => {
  assert.throws(() => captureLogs({ level: 'loud' }), /invalid level 'loud'/)
  assert.throws(() => captureLogs({ levl: 7 }), /did you mean level/)
  const { log, lines } = recording()
  log.warn('shown')
  assert.deepEqual(lines, ['shown'])
})
