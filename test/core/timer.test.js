import assert from 'node:assert/strict'
import { test } from 'node:test'
import { transformSync } from 'esbuild'
import { withLabels } from 'lslog/app'
import { errorAt, fixClock, quiet, revoked } from '../support/loggers.js'
import { run } from '../support/sandbox.js'

function handClock(t) {
  const clock = { now: 1000 }
  t.mock.method(performance, 'now', () => clock.now)
  return clock
}

test('a timer logs its subject, ms and what done is given, whatever the date does', (t) => {
  const clock = handClock(t)
  const log = quiet({ display: { time: false } })
  const [done, bare, detail] = [log.time('copy 5%s'), log.time(), log.time('scan', 'debug')]
  fixClock(t, 0)
  clock.now += 12.44
  assert.deepEqual(
    [done({ files: 3 }), done('of %d', 2, { ms: 1 }), bare(), detail()],
    [
      '[info] copy 5%s ms=12.4 files=3',
      '[info] copy 5%s of 2 ms=12.4 _ms=1',
      '[info] done ms=12.4',
      '[debug] scan ms=12.4',
    ],
  )
  assert.equal(bare(errorAt('lost')), '[info] lost ms=12.4\n    Error: lost\n      at work (job.js:1:1)')
  assert.match(done(revoked()), /^\[info\] copy/)
  assert.match(log.time(revoked())(), /^\[info\] \[Thrown: /)
})

test('a timer obeys the level in force when it ends, and a wrong level is a mistake', () => {
  const log = quiet({ level: 'warn' })
  const done = log.time('t')
  assert.equal(done(), undefined)
  log.level('info')
  assert.match(done(), /^t ms=[\d.]+$/)
  assert.throws(() => log.time('t', 'loud'), /invalid level 'loud'/)
})

test('the end of a using block logs, unless done was called', async () => {
  const source = `const app = new Logger({ name: 'backup', level: 'info', display: { time: false } })
    function scan() { using _ = app.child(scan).time() }
    function copy() { using done = app.time('copy'); done({ files: 3 }) }
    scan(); copy()`
  const { stdout } = await run(transformSync(source, { target: 'node20' }).code)
  assert.match(stdout, /^\[info\]\[backup\.scan\] done ms=[\d.]+\n\[info\]\[backup\] copy ms=[\d.]+ files=3\n$/)
})

test('withLabels keeps time as a log method where it was one', () => {
  const log = quiet({ display: { time: false } })
  assert.equal(withLabels(log, { time: 'info' }).child().time('m'), '[time] m')
  assert.equal(withLabels(log, {}, { other: 'info' }).child().time('m'), '[time] m')
  assert.match(withLabels(log, { audit: 'info' }).time('m')(), /^\[info\] m ms=/)
})
