import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { rotating } from 'lslog/outputs'
import { testDestination } from '../support/destination-cases.js'
import { captureStderr, fixClock, quiet, setEnv } from '../support/loggers.js'
import { allLines, contents } from '../support/rotated-files.js'
import { folder, linesOf, newPath, numbered, run } from '../support/sandbox.js'

const IMPORT = `import { rotating } from 'lslog/outputs'`
const HOUR = 3_600_000
const rotated = (options) => quiet({ outputs: [rotating({ display: false, ...options })] })
const script = (options, body) =>
  `${IMPORT}; const app = new Logger({ print: false, outputs: [rotating({ file: 'app.log', display: false, ...${options} })] }); ${body}`

for (const mode of [{}, { fileMode: 'single' }, { sync: false }]) {
  test(`by size, with ${JSON.stringify(mode)}: no file is past the size, but for one long entry`, async (t) => {
    fixClock(t)
    const file = newPath()
    const log = rotated({ file, size: 8, ...mode })
    for (const message of ['aaa', 'bbb', 'éé', 'ccc', 'a long entry', 'd']) log.info(message)
    await log.close()
    assert.deepEqual(contents(dirname(file)), {
      'app.log': 'd\n',
      'app.log.2026-03-17.001': 'aaa\nbbb\n',
      'app.log.2026-03-17.002': 'éé\n',
      'app.log.2026-03-17.003': 'ccc\n',
      'app.log.2026-03-17.004': 'a long entry\n',
    })
  })

  test(`by hour, with ${JSON.stringify(mode)}: an old file is named after its hour`, async (t) => {
    fixClock(t)
    const file = newPath()
    const log = rotated({ file, every: 'hour', size: '1k', ...mode })
    for (const [message, wait] of [
      ['a', 1000],
      ['b', HOUR],
      ['c', 30 * HOUR],
      ['d', 0],
    ]) {
      log.info(message)
      t.mock.timers.tick(wait)
    }
    await log.close()
    assert.deepEqual(contents(dirname(file)), {
      'app.log': 'd\n',
      'app.log.2026-03-17T16.001': 'a\nb\n',
      'app.log.2026-03-17T17.001': 'c\n',
    })
  })
}

test('the 23- and 25-hour days of a clock change give one file each', (t) => {
  setEnv(t, 'TZ', 'Europe/Berlin')
  fixClock(t)
  for (const [day, offset, hours] of [
    ['2025-03-30', '+01:00', 23],
    ['2025-10-26', '+02:00', 25],
  ]) {
    const root = folder()
    t.mock.timers.setTime(Date.parse(`${day}T00:00${offset}`))
    const logs = [
      rotated({ file: join(root, 'app.log'), every: 'day' }),
      rotated({ file: join(root, 'd-%Y-%m-%d.log') }),
    ]
    for (let hour = 0; hour <= hours; hour++, t.mock.timers.tick(HOUR)) for (const log of logs) log.info(hour)
    const files = contents(root)
    assert.equal(Object.keys(files).length, 4)
    for (const name of [`app.log.${day}.001`, `d-${day}.log`]) assert.deepEqual(linesOf(files[name]), numbered(hours))
  }
})

test('keep removes the oldest of its own files, and no others', (t) => {
  fixClock(t)
  const root = folder()
  const others = [
    'app-notes.log',
    'app-2026-13-01.log',
    'app-2026-03-01.log.bak',
    'app-2026-03-01.log.1',
    'app-2027-01-01.log',
  ]
  for (const name of [...others, 'app-2026-02-01.log']) fs.writeFileSync(join(root, name), 'old')
  const log = rotated({ file: join(root, 'app-%Y-%m-%d.log'), size: 2, keep: 2 })
  for (const message of 'abc') log.info(message)
  t.mock.timers.tick(24 * HOUR)
  log.info('d')
  assert.deepEqual(contents(root), {
    ...Object.fromEntries(others.map((name) => [name, 'old'])),
    'app-2026-03-17.log.002': 'b\n',
    'app-2026-03-17.log': 'c\n',
    'app-2026-03-18.log': 'd\n',
  })
})

test('keep orders by date and number whatever the name is, and reaches into dated folders', (t) => {
  fixClock(t)
  const cases = {
    'a+(1).log': ['a+(1).log', 'a+(1).log.2026-01-01.001'],
    '%d.%m.%Y.log': ['01.01.2026.log', '02.01.2026.log'],
    '%Y/%m/app-%d.log': ['2026/01/app-01.log', '2026/01/app-02.log'],
    'day-%d.log': ['day-01.log', 'day-02.log'],
  }
  for (const [name, expected] of Object.entries(cases)) {
    const root = folder()
    t.mock.timers.setTime(Date.UTC(2025, 11, 30, 12))
    const log = rotated({ file: join(root, name), every: 'day', keep: 1 })
    for (let day = 0; day < 4; day++, t.mock.timers.tick(24 * HOUR)) {
      log.info(day)
      for (const [file, text] of Object.entries(contents(root)))
        fs.utimesSync(join(root, file), 2e9, 2e9 + Number(text))
    }
    assert.deepEqual(Object.keys(contents(root)), expected)
  }
})

test('a process that is kept out by a claim does not rotate', (t) => {
  captureStderr(t)
  const file = newPath()
  fs.writeFileSync(file, 'owner\n')
  fs.writeFileSync(`${file}.lock`, `${process.ppid}\n`)
  rotated({ file, size: 1 }).info('m')
  assert.deepEqual(Object.keys(contents(dirname(file))), ['app.log', 'app.log.lock'])
})

test('a rotation that fails is said once, and the log goes on', (t) => {
  const stderr = captureStderr(t)
  const file = newPath('x'.repeat(242))
  const log = rotated({ file, size: 2 })
  for (const message of 'abc') log.info(message)
  assert.deepEqual(allLines(dirname(file)), ['a', 'b', 'c'])
  assert.match(stderr.join(''), /^lslog: cannot rotate .*ENAMETOOLONG.*\n$/)
})

test('a mistake in set-up throws', () => {
  const file = newPath()
  const cases = [
    [{ file }, /use size, every, or a date/],
    [{ size: 1 }, /invalid file undefined/],
    [{ file: 'stdout', size: 1 }, /a path to rotate/],
    [{ file, size: 'big' }, /size 'big'/],
    [{ file, size: 0 }, /size 0/],
    [{ file, every: 'week' }, /hour, day/],
    [{ file, size: 1, keep: -1 }, /keep -1/],
    [{ file, sise: 1 }, /did you mean size/],
  ]
  for (const [options, message] of cases) assert.throws(() => rotating(options), { name: 'TypeError', message })
})

describe('with real processes', { concurrency: 3 }, () => {
  testDestination(
    'a rotating file',
    `{ print: false, outputs: [rotating({ file: path, size: '1.5GB', display: false })] }`,
    { imports: IMPORT },
  )

  test('four processes that write and rotate one file end with every line exactly once', async () => {
    const cwd = folder()
    const source = script(
      `{ size: '8k', gzip: true, sync: process.argv[2] % 2 }`,
      `for (let i = 0; i < 4000; i++) { app.warn(process.argv[2] + ':' + i); if (i % 50 === 0) await new Promise((go) => setTimeout(go, 25)) }`,
    )
    const results = await Promise.all(numbered(4).map((id) => run(source, { cwd, args: [id] })))
    assert.equal(results.map(({ stderr }) => stderr).join(''), '')
    assert.deepEqual(
      allLines(cwd),
      numbered(4)
        .flatMap((id) => numbered(4000, `${id}:`))
        .sort(),
    )
    const old = Object.keys(contents(cwd)).slice(1)
    assert.ok(old.length >= 9 && old.length <= 14 && old.every((name) => /\.\d{3}\.gz$/.test(name)), old.join())
  })

  test('a job that lives for a second rotates, and compresses, what an earlier day left', async () => {
    const cwd = folder()
    fs.writeFileSync(join(cwd, 'app.log'), 'old\n', { mode: 0o600 })
    fs.utimesSync(join(cwd, 'app.log'), new Date('2020-05-06T12:00Z'), new Date('2020-05-06T12:00Z'))
    await run(script(`{ every: 'day', gzip: true }`, `app.warn('new')`), { cwd })
    assert.deepEqual(contents(cwd), { 'app.log': 'new\n', 'app.log.2020-05-06.001.gz': 'old\n' })
    assert.equal(fs.statSync(join(cwd, 'app.log.2020-05-06.001.gz')).mode & 0o777, 0o600)
  })

  const STEPS = {
    'before the rename': ['renameSync', 'from.endsWith("app.log")'],
    'after the rename': ['unlinkSync', 'from.endsWith("rotate.lock")'],
    'while compressing': ['write', 'true'],
    'before the copy gets its name': ['renameSync', 'from.endsWith(".part")'],
    'before the original is removed': ['unlinkSync', 'from.endsWith("001")'],
  }
  for (const [step, [method, condition]] of Object.entries(STEPS)) {
    test(`a kill ${step} loses nothing, and the next run finishes the job`, async () => {
      const cwd = folder()
      const options = '{ size: 2, gzip: true }'
      const killer = `const real = fs.${method}; fs.${method} = (from, ...rest) => ${condition} ? process.kill(process.pid, 'SIGKILL') : real(from, ...rest)`
      const { signal } = await run(script(options, `${killer}; app.warn('a'); app.warn('b')`), { cwd })
      await run(script(options, `app.warn('c'); await app.close(); process.exit()`), { cwd })
      assert.equal(signal, 'SIGKILL')
      assert.deepEqual(allLines(cwd), step.endsWith('the rename') ? ['a', 'c'] : ['a', 'b', 'c'])
      assert.deepEqual(
        Object.keys(contents(cwd)).filter((name) => !name.endsWith('.gz')),
        ['app.log'],
      )
    })
  }

  test('a dated file that comes back after it was compressed does not replace its first copy', async () => {
    const cwd = folder()
    fs.writeFileSync(join(cwd, '2020.log.gz'), gzipSync('first\n'))
    fs.writeFileSync(join(cwd, '2020.log'), 'late\n')
    await run(script(`{ file: '%Y.log', gzip: true }`, `app.warn('now')`), { cwd })
    assert.deepEqual(allLines(cwd), ['first', 'late', 'now'])
    assert.equal(contents(cwd)['2020.log.001.gz'], 'late\n')
  })
})

test('a % in the name of a folder that exists is not a date', (t) => {
  fixClock(t)
  const root = folder()
  fs.mkdirSync(join(root, 'my%data'))
  rotated({ file: join(root, 'my%data/%Y/app-%d.log') }).warn('m')
  assert.deepEqual(contents(root), { [join('my%data/2026/app-17.log')]: 'm\n' })
})
