import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { configure, getLogger, withContext } from 'lslog/app'
import { recording } from '../support/loggers.js'
import { numbered, run } from '../support/sandbox.js'

const firstLines = (lines) => lines.map((line) => line.split('\n')[0])

/** Three steps, between which the other jobs run. */
async function steps(log, job) {
  for (const step of [1, 2, 3]) {
    log.debug(`${job}.${step}`)
    await nextTurn()
  }
}

test("an error in a job writes that job's entries, from any logger, and busy neighbours do not push them out", async () => {
  const { log, lines, file } = recording()
  const other = recording({ file }).log
  const job = (n) =>
    withContext({ backlog: 4 }, async () => {
      await steps(log, n)
      withContext({}, () => other.info(`${n} inside`))
      if (n === '3') log.error('failed')
    })
  await Promise.all(numbered(16).map(job))
  assert.deepEqual(lines, ['3.1', '3.2', '3.3', '3 inside', 'failed'])
})

test("beside the logger's backlog, an error in a job leaves the neighbours' entries for an error outside", async () => {
  const { log, lines } = recording({ backlog: 50 })
  log.debug('before')
  const job = (n) => withContext({ backlog: 50 }, () => steps(log, n).then(() => n === 'a' && log.error('a failed')))
  await Promise.all(['a', 'b'].map(job))
  log.error('outside')
  log.error('again')
  assert.deepEqual(lines, ['before', 'a.1', 'a.2', 'a.3', 'a failed', 'b.1', 'b.2', 'b.3', 'outside', 'again'])
})

test('an error in an inner job also writes what led to that job, and not what its siblings did', () => {
  const { log, lines } = recording()
  withContext({ backlog: 9 }, () => {
    log.debug('outer')
    withContext({ backlog: 9 }, () => log.debug('sibling'))
    withContext({ backlog: 9 }, () => [log.debug('inner'), log.error('inner failed')])
    log.error('outer failed')
  })
  assert.deepEqual(lines, ['outer', 'inner', 'inner failed', 'sibling', 'outer failed'])
})

const WAYS_TO_LOG = {
  'as the error': (log, { reason }) => log.error('failed', reason),
  'in a field, as a warning': (log, result) => log.warn('failed', result),
  'as a cause': (log, { reason }) => log.error('failed', new Error('outer', { cause: reason })),
}
for (const [way, logIt] of Object.entries(WAYS_TO_LOG)) {
  for (const [kind, make] of Object.entries({ 'an error': (n) => new Error(n), 'a string': (n) => `no ${n}` })) {
    test(`when ${kind} that a job threw is logged outside it ${way}, the job's entries come just before`, async () => {
      const { log, lines } = recording()
      const job = (n) =>
        withContext({ backlog: 2 }, () => steps(log, n).then(() => n === 'good' || Promise.reject(make(n))))
      const [a, , b] = await Promise.allSettled(['a', 'good', 'b'].map(job))
      log.error('unrelated', new Error('other'))
      for (const result of [b, a, a]) logIt(log, result)
      assert.deepEqual(
        lines.map((line) => line.split(/\s/)[0]),
        ['unrelated', 'b.2', 'b.3', 'failed', 'a.2', 'a.3', 'failed', 'failed'],
      )
    })
  }
}

test("a synchronous job throws the very error, and with the logger's backlog no entry is written twice", () => {
  const { log, lines } = recording({ backlog: 2 })
  const error = new Error('x')
  const job = () => {
    for (const step of numbered(3, 'step ')) log.debug(step)
    throw error
  }
  assert.throws(
    () => withContext({ backlog: 5 }, job),
    (thrown) => thrown === error,
  )
  log.debug('after')
  log.error('failed', error)
  assert.deepEqual(firstLines(lines), ['step 0', 'step 1', 'step 2', 'after', 'failed'])
})

test('a backlog does not make isEnabled true, and a result that is more than a promise is returned as it is', () => {
  const { log } = recording()
  const subprocess = Object.assign(Promise.resolve(), { pid: 7 })
  assert.deepEqual(
    [
      withContext({ backlog: 5 }, () => log.isEnabled('debug')),
      withContext({ backlog: 5 }, () => subprocess) === subprocess,
    ],
    [false, true],
  )
  assert.throws(() => withContext({ backlog: -1 }, () => {}), /invalid backlog -1/)
})

test("rules that are configured later apply once to a job's entries", () => {
  const { lines, file } = recording()
  const wrap = (key, value) => (key === 'pin' ? `<${value}>` : undefined)
  configure({ file, display: false, backlog: 5 })
  withContext({ backlog: 5 }, () => {
    getLogger('job').debug('kept', { pin: 1 })
    configure({ file, display: false, backlog: 5, redact: wrap })
    getLogger('job').error('failed')
  })
  assert.deepEqual(lines, ['kept pin=<1>', 'failed'])
})

test("a rejection that nobody handles is still unhandled, and captureProcess logs it after the job's entries", async () => {
  const { code, stdout } = await run(`import { captureProcess, withContext } from 'lslog/app'
    log.display(false); captureProcess(log)
    withContext({ backlog: 5 }, async () => { log.debug('step'); throw new Error('lost') })`)
  assert.deepEqual([code, stdout.split('\n').slice(0, 2)], [1, ['step', 'unhandled rejection: lost']])
})

test('jobs leave nothing behind, whether they pass, fail unseen or start each other', async () => {
  const { stdout } = await run(
    `import { withContext } from 'lslog/app'
     const job = (n, next) => withContext({ backlog: 50 }, async () => { log.debug('x'.repeat(500), n); next?.(); if (n % 2) throw new Error('x') }).catch(() => {})
     for (let n = 0; n < 20_000; n++) await job(n)
     await new Promise((resolve) => { const tick = (n) => n < 20_000 ? job(0, () => setImmediate(tick, n + 1)) : resolve(); tick(0) })
     gc()
     console.log(process.memoryUsage().heapUsed)`,
    { flags: ['--expose-gc'] },
  )
  assert.ok(stdout > 0 && stdout < 12e6, stdout)
})
