// An output with `always` gets those entries whatever the logger's level says.
import assert from 'node:assert/strict'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { Logger, output } from 'lslog'
import { captureLogs, withContext } from 'lslog/app'
import { forward, memory, otel, rotating, syslog, throttled } from 'lslog/outputs'
import { captureStderr, quiet, recording, setEnv } from '../support/loggers.js'
import { folder, linesOf, newPath, read, run, until } from '../support/sandbox.js'
import { tcpServer } from '../support/syslog-server.js'

const messagesOf = (kept) => kept.entries.map(({ message }) => message)

describe('a full file and a quiet screen', { concurrency: 2 }, () => {
  const SCRIPT = `const app = new Logger('backup', { display: false, backlog: 100, file: ['stdout', { file: 'backup.log', always: 'debug' }] })
    app.child('scan').debug('scan'); app.child('copy').info('copy')
    if (process.env.FAIL) app.error('failed')
    app.debug('end')`
  const RUNS = {
    'a good run prints nothing': [{}, ''],
    'a failing run prints the error after what led to it': [{ FAIL: '1' }, 'scan\ncopy\nfailed\n'],
    'LS_LEVEL shows one function': [{ LS_LEVEL: 'backup.scan=debug' }, 'scan\n'],
    'LS_LEVEL=off prints not even the error': [{ LS_LEVEL: 'off', FAIL: '1' }, ''],
    'LS_WATCH steers the screen': [{ LS_WATCH: 'level' }, 'copy\n'],
  }
  for (const [title, [env, screen]] of Object.entries(RUNS)) {
    test(`${title}, and the file has each entry once, in order`, async () => {
      const cwd = folder()
      writeFileSync(join(cwd, 'level'), 'info')
      const { stdout, stderr } = await run(SCRIPT, { cwd, env })
      const all = ['scan', 'copy', ...(env.FAIL ? ['failed'] : []), 'end']
      assert.deepEqual([stdout, stderr, linesOf(read(join(cwd, 'backup.log')))], [screen, '', all])
    })
  }
})

test('rules by name work, a name that none matches gets nothing extra, and level keeps its meaning', () => {
  const { lines, file } = recording()
  const log = quiet({
    level: 'info',
    outputs: [{ file, display: false, level: 'error', always: 'db=debug,db.pool=warn' }],
  })
  for (const name of ['db', 'db.pool', 'web'])
    for (const level of ['debug', 'warn', 'error']) log.child(name)[level](name, level)
  assert.deepEqual(lines, ['db debug', 'db warn', 'db error', 'db.pool warn', 'db.pool error', 'web error'])
})

test('a mask still hides, rules apply, a lazy message is called once, and a hidden entry returns no line', () => {
  const [a, b] = [recording(), recording()]
  const file = [
    { file: a.file, always: 'debug' },
    { file: b.file, always: 'debug', format: 'json' },
  ]
  const log = new Logger({ file, display: false, redact: 'pin', mask: 1 })
  let calls = 0
  assert.deepEqual(
    [log.id(2).debug('masked'), log.debug({ pin: 1 }), log.debug(() => ++calls)],
    Array(3).fill(undefined),
  )
  assert.deepEqual(
    [a.lines, b.lines],
    [
      ['pin=[FILTERED]', '1'],
      ['{"msg":"","pin":"[FILTERED]"}', '{"msg":"1"}'],
    ],
  )
})

test('isEnabled is true if any output would take the entry, and level() stays the logger’s', () => {
  const log = quiet({ level: 'off', outputs: [memory({ always: 'info' })] })
  assert.deepEqual([log.isEnabled('info'), log.isEnabled('debug'), log.level()], [true, false, -1])
})

test('print: false silences file, and under captureLogs no real file is written', () => {
  const path = newPath()
  const file = { file: path, always: 'debug' }
  const silent = new Logger({ file, print: false })
  silent.debug('m')
  const { stop } = captureLogs()
  for (const level of ['warn', 'off']) new Logger({ file, level }).debug('m')
  stop()
  assert.deepEqual([existsSync(path), silent.isEnabled('debug')], [false, false])
})

test('a backlog keeps nothing of a logger that is off, and still serves the other outputs inside an output', (t) => {
  const [screen, full] = [recording(), recording()]
  const log = new Logger({
    backlog: 5,
    display: false,
    file: output({ file: [screen.file, output({ file: full.file, always: 'debug' })] }),
  })
  setEnv(t, 'LS_LEVEL', 'off')
  log.debug('while off')
  process.env.LS_LEVEL = 'warn'
  withContext({ backlog: 5 }, () => [log.debug('kept'), log.error('failed')])
  assert.deepEqual(
    [screen.lines, full.lines],
    [
      ['kept', 'failed'],
      ['while off', 'kept', 'failed'],
    ],
  )
})

test('it works on every kind of output', async (t) => {
  const always = 'debug'
  const { port, messages } = await tcpServer(t)
  const [kept, throttledKept, spread] = [memory({ always }), memory({ always }), memory()]
  const seen = []
  const note = (kind) => () => void seen.push(kind)
  const path = newPath()
  const log = quiet({
    level: 'off',
    outputs: [
      ...[kept, throttled(throttledKept), { ...spread, always }],
      rotating({ file: path, size: '1m', display: false, fileMode: 'single', always }),
      syslog({ port, protocol: 'tcp', always }),
      otel({ getLogger: () => ({ emit: note('otel') }), forceFlush() {} }, { always }),
      forward({ error() {}, warn() {}, info() {}, debug: note('forward') }, { always }),
      { always, write: note('own') },
      throttled({ always, write: note('throttled own') }),
      { write: note('without always') },
    ],
  })
  log.debug('m')
  await log.close()
  assert.deepEqual([kept, throttledKept, spread].map(messagesOf), Array(3).fill(['m']))
  assert.deepEqual([read(path), seen], ['m\n', ['otel', 'forward', 'own', 'throttled own']])
  assert.match(await until(() => messages[0]), / m$/)
})

test('it works in a config file, and on journald', async () => {
  const cwd = folder()
  const outputs = [
    { file: 'all.log', always: 'debug', display: false },
    { type: 'journald', always: 'info' },
  ]
  writeFileSync(join(cwd, 'log.json'), JSON.stringify({ print: false, outputs }))
  const { stdout, stderr } = await run(
    `import { watchConfig } from 'lslog/app'; watchConfig('log.json'); log.debug('d'); log.info('i')`,
    { cwd },
  )
  assert.deepEqual([read(join(cwd, 'all.log')), stdout.replace(/^\[.*?\]/, ''), stderr], ['d\ni\n', '[info] i\n', ''])
})

test('a script can fail if it logged an error, even with the level off', async () => {
  const source = (call) =>
    `new Logger({ outputs: [{ always: 'error', write(entry) { if (entry.level <= 3) process.exitCode = 1 } }] }).${call}('m')`
  const codes = await Promise.all(['error', 'warn'].map((call) => run(source(call), { env: { LS_LEVEL: 'off' } })))
  assert.deepEqual(
    codes.map(({ code }) => code),
    [1, 0],
  )
})

test("a mistake in it throws, but only warns as a property of a program's own output", (t) => {
  const stderr = captureStderr(t)
  assert.throws(() => output({ always: 'loud' }), /invalid always 'loud'/)
  assert.throws(
    () => new Logger({ always: 'debug' }),
    /invalid option 'always'; use file, for example: .* always: 'debug'/,
  )
  const kept = memory()
  quiet({ level: 'warn', outputs: [{ ...kept, always: true }] }).warn('m')
  assert.deepEqual(messagesOf(kept), ['m'])
  assert.match(stderr.join(), /^lslog: invalid always true.*It is ignored\n$/)
})

test('the warning that an output only narrows offers always', (t) => {
  const stderr = captureStderr(t)
  new Logger({ file: { file: newPath(), level: 'info' } }).info('m')
  assert.match(stderr.join(), /only narrows .* write: always: 'info';/)
})
