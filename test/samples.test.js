// The files in samples/ are in released formats. Every later release must read them, so they never change.
import assert from 'node:assert/strict'
import { copyFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { lslog } from './support/cli.js'
import { folder, linesOf, read, run, until } from './support/sandbox.js'
import { tcpServer } from './support/syslog-server.js'

const sample = (name) => join(import.meta.dirname, 'samples', name)
const parsed = (text) => linesOf(text).map((line) => JSON.parse(line))

test('a JSON log of format 1 is read whole', async () => {
  assert.equal(await lslog(['--json', sample('json-1.log')]), read(sample('json-1.log')))
  // In JSON, a dump is a field like any other.
  const text = read(sample('text-1.log')).replace(/\n {4}\{.*END DUMP state/s, ' objects=[{"a":[1]}]')
  assert.equal(await lslog([sample('json-1.log')]), text)
})

test('a text log of format 1 is read whole', async () => {
  assert.equal(await lslog(['-l', 'all', sample('text-1.log')]), read(sample('text-1.log')))
  const expected = parsed(read(sample('json-1.log')))
  // Text has an error's causes only as lines, and no level for a custom label.
  const { err } = expected.find((entry) => entry.err)
  delete err.cause
  err.stack =
    'Error: outer\n  at work (job.js:1:1)\n  code=E_OUTER\ncaused by: TypeError: inner\n  at work (job.js:1:1)'
  delete expected.at(-1).level
  assert.deepEqual(parsed(await lslog(['--json', sample('text-1.log')])), expected)
})

test('a text log with marked messages and the classes of errors is read whole', async () => {
  assert.equal(await lslog(['-l', 'all', sample('text-2.log')]), read(sample('text-2.log')))
  const entries = parsed(await lslog(['--json', sample('text-2.log')]))
  const bob = 'bob\n  TypeError: x\n    at y (z.js:1:1)'
  assert.deepEqual(
    entries.map(({ msg, a, err }) => [msg, a, err && [err.name, err.class, err.message, err.code]]),
    [
      [bob, 1, undefined],
      [bob, undefined, undefined],
      ['failed:\n  SELECT 1', 1, ['Error', undefined, 'boom', 'E']],
      ['path:\n\\  x', 1, undefined],
      ['ends in x="', 'b c', undefined],
      ['upload', 1, ['Error', 'QuotaExceeded', 'over quota', 'E']],
      ['no frames', undefined, ['Error', 'QuotaExceeded', 'over quota', undefined]],
      ['in a field', undefined, ['Error', 'QuotaExceeded', 'over quota', undefined]],
      ['request', undefined, ['HttpError', undefined, 'not found', undefined]],
      ['parse', undefined, ['TypeError', undefined, 'Invalid URL', 'ERR_INVALID_URL']],
    ],
  )
})

test('logs with ids, timers, classes and repeats are read whole', async () => {
  assert.equal(await lslog(['--json', sample('json-3.log')]), read(sample('json-3.log')))
  assert.equal(await lslog([sample('json-3.log')]), read(sample('text-3.log')))
  const withoutStacks = (text) => parsed(text).map(({ err, ...entry }) => [entry, { ...err, stack: undefined }])
  assert.deepEqual(
    withoutStacks(await lslog(['--json', sample('text-3.log')])),
    withoutStacks(read(sample('json-3.log'))),
  )
})

test('a configuration file of format 1 sets every option and output', async (t) => {
  const cwd = folder()
  const { port, messages } = await tcpServer(t)
  copyFileSync(sample('config-1.json'), join(cwd, 'log.json'))
  const { stdout, stderr } = await run(
    `import { getLogger, watchConfig } from 'lslog/app'
    watchConfig('log.json')
    getLogger('app').info('kept')
    getLogger('app.db').id(4).error('masked')
    getLogger('app.db').error('failed', { password: 'x' })`,
    { cwd, env: { WORKER: 'w1', SYSLOG_PORT: `${port}`, LS_LEVEL: 'off' } },
  )
  const failed = 'failed worker=w1 password=[FILTERED]'
  const json = (start) => [
    `{${start(30)}"msg":"kept","worker":"w1"}`,
    `{${start(50)}"msg":"failed","worker":"w1","password":"[FILTERED]"}`,
  ]
  const logs = readdirSync(join(cwd, 'logs')).map((name) => [name, linesOf(read(join(cwd, 'logs', name)))])
  assert.deepEqual(Object.fromEntries(logs), {
    'w1.log': ['[info][app][run1] kept worker=w1', `[error][app.db][run1] ${failed}`],
    'pattern.log': [`ERROR app.db ${failed}`],
    'tabs.log': ['kept worker=w1', failed],
    'pino.log': json((level) => `"level":${level},`),
    'json.log': json(() => ''),
  })
  assert.deepEqual([linesOf(stdout).length, stderr], [2, ''])
  assert.match(await until(() => messages[0]), /^<131>1 \S+ \S+ app \d+ - - \[app\.db\]\[run1\] failed/)
})

test('logs with shortened values, marks and renamed fields are read whole', async () => {
  assert.equal(await lslog(['--json', sample('json-4.log')]), read(sample('json-4.log')))
  assert.equal(await lslog(['-l', 'all', sample('text-4.log')]), read(sample('text-4.log')))
  const facts = (text) =>
    parsed(text).map(({ level, logger, msg, user, list, err }) => [level, logger, msg, user, list, err?.code])
  assert.deepEqual(facts(await lslog(['--json', sample('text-4.log')])), facts(read(sample('json-4.log'))))
})
