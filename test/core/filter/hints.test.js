// A level does what was meant, or stderr says what would. Each hint is tested by following it.
import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { Logger } from 'lslog'
import { linesOf, run } from '../../support/sandbox.js'

const SCRIPT = `const backup = new Logger({ name: 'backup', display: false })
  for (let i = 0; i < 3; i++) backup.child('scan').child('file' + i).debug('shown')`

const under = (LS_LEVEL, source = SCRIPT) => run(source, { env: { LS_LEVEL } })
const hintIn = (warning) => /\(did you mean (.*)\?\)$/m.exec(warning)?.[1]

describe('LS_LEVEL', { concurrency: 2 }, () => {
  const HINTS = {
    'scan=debug': 'backup.scan=debug',
    'warn,SCAN.*=7': 'backup.scan.*=7',
    'backup:scan=debug': 'backup.scan=debug',
    'backup/scan=debug': 'backup.scan=debug',
    'backup:*=debug': 'backup.*=debug',
    'backup:*': 'backup.*=debug',
    'backup:scan': 'backup.scan=debug',
    'backup:debug': 'backup=debug',
    backup: 'backup=debug',
    scan: 'debug',
    '*': '*=debug',
    verbose: 'debug',
    true: 'debug',
    degub: 'debug',
    10: 'debug',
    'backup=verbose': 'backup=debug',
    'wran,backup.scan=debg': 'warn,backup.scan=debug',
    'scan:debug': '*scan=debug',
    'scan=verbose': '*scan=debug',
    'warn;scan=debug': 'warn,*scan=debug',
    'debug=backup': 'backup=debug',
    '*,-mail': '*=debug,*mail=off',
    'err+debug': '=err+debug',
    '>=debug': 'debug',
  }
  for (const [text, hint] of Object.entries(HINTS)) {
    test(`${text} gets one short warning, whose hint works`, async () => {
      const { stdout, stderr } = await under(text)
      assert.deepEqual([stdout, linesOf(stderr).length, hintIn(stderr)], ['', 1, hint])
      assert.ok(stderr.length < 140, stderr)
      assert.deepEqual(await under(hint), { code: 0, signal: null, stdout: 'shown\n'.repeat(3), stderr: '' })
    })
  }

  test('a word that is near a level, or that means none, suggests that', async () => {
    const hints = ['inof', 'warnings', 'errors', 'false'].map(async (text) => hintIn((await under(text)).stderr))
    assert.deepEqual(await Promise.all(hints), ['info', 'warning', 'error', 'off'])
  })

  test('a hint for a logger with a colon in its own name works too', async () => {
    const source = `new Logger({ name: 'app:db', display: false }).debug('shown')`
    const hint = hintIn((await under('db=debug', source)).stderr)
    assert.deepEqual([hint, (await under(hint, source)).stdout], ['app:db=debug', 'shown\n'])
  })

  test('a pattern in the manner of debug gets a hint that works, however the logger got its name', async () => {
    const loggers = [`new Logger('app:db')`, `new Logger('app').child('db')`, `log.child('app:db')`]
    for (const logger of loggers) {
      for (const text of ['app:*', 'app:db']) {
        const source = `const db = ${logger}; db.display(false); db.debug('shown')`
        const { stdout, stderr } = await under(hintIn((await under(text, source)).stderr), source)
        assert.deepEqual([stdout, stderr], ['shown\n', ''], `${text} ${logger}`)
      }
    }
  })

  test('a rule that matches, changes nothing, or is for another program stays silent', async () => {
    const results = await Promise.all([
      ...['mail=debug', 'can=debug', 'backup.scan=info', 'debug,scan=debug'].map((text) => under(text)),
      under('scan=debug', `new Logger('scan'); ${SCRIPT}`),
      under('scan=debug', `log.child('scan').level(); ${SCRIPT}`),
    ])
    assert.deepEqual(
      results.map(({ stderr }) => stderr),
      Array(6).fill(''),
    )
  })
})

test('a rule in code that just misses a logger gets the same warning', async () => {
  const { stderr } = await run(`new Logger({ name: 'backup', level: 'scan=debug' }).child('scan').debug('m')`)
  assert.equal(
    stderr,
    "lslog: level 'scan=debug' has a rule that misses the logger backup.scan (did you mean backup.scan=debug?)\n",
  )
})

test('a child is named after a bound function as after the function itself', () => {
  const job = { run() {} }
  assert.equal(new Logger('backup').child(job.run.bind(job).bind(job)).name(), 'backup.run')
})

test('among a thousand rules, each still matches, and a near miss is still found', async () => {
  const rules = Array.from({ length: 1000 }, (_, index) => `backup.job${index}.*=debug`)
  const source = `const backup = new Logger({ name: 'backup', display: false })
    for (const name of ['job7.a', 'job999.b', 'job1000.c', 'scan']) backup.child(name).debug(name)`
  const { stdout, stderr } = await under(`${rules},scan=debug`, source)
  assert.deepEqual([stdout, hintIn(stderr)], ['job7.a\njob999.b\n', 'backup.scan=debug'])
})
