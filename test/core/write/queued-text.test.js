// Entries wait behind text that the program has queued, and never land inside it.
import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import fc from 'fast-check'
import { folder, launch, linesOf, numbered, read } from '../../support/sandbox.js'

const REPORT = 'x'.repeat(300_000)
const PRINT = `console.log('x'.repeat(300_000))`
const SLOWLY = '| (sleep 0.7; cat)'

/** Runs the script, which imports nothing but lslog, with that end of a shell's line after it. */
function piped(source, end, cwd = folder(), flags = '') {
  writeFileSync(join(cwd, 'x.mjs'), `import { Logger, log } from 'lslog'; log.display(false); ${source}`)
  return launch('bash', ['-c', `timeout -s KILL 100 "$0" ${flags} x.mjs ${end}`, process.execPath], { cwd }).done
}
const shortened = (text) =>
  linesOf(text).map((line) => (line === REPORT ? 'the report' : line.replace(/^x+$/, 'a part')))

describe('a slow pipe', { concurrency: 4, skip: process.platform === 'win32' }, () => {
  const WAYS = {
    'on stdout': [PRINT, SLOWLY],
    'on stderr': [`log.file('stderr'); ${PRINT.replace('log', 'error')}`, `2>&1 >/dev/null ${SLOWLY}`],
    'in batches': [`log.file(false, { sync: false }); ${PRINT}`, SLOWLY],
    'on stderr, behind stdout in one pipe': [`log.file('stderr'); ${PRINT}`, `2>&1 ${SLOWLY}`],
    'on stdout, behind stderr in one pipe': [PRINT.replace('log', 'error'), `2>&1 ${SLOWLY}`],
    'after a child process has made the pipe non-blocking': [
      `log.raw('')
      const { spawn } = process.getBuiltinModule('child_process')
      const source = 'process.stdout; process.send(1); process.on("disconnect", process.exit)'
      const child = spawn(process.execPath, ['-e', source], { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] })
      await new Promise((resolve) => child.once('message', resolve)); ${PRINT}; child.disconnect()`,
      SLOWLY,
    ],
  }
  const ENDINGS = { 'process.exit()': 'process.exit()', 'a crash': 'null.crash', die: `log.die('c')` }

  for (const [way, [setUp, end]] of Object.entries(WAYS)) {
    test(`${way}, the program's line stays whole and the entries follow it`, async () => {
      const { stdout } = await piped(`${setUp}; log.warn('a'); log.warn('b')`, end)
      assert.deepEqual(shortened(stdout), ['the report', 'a', 'b'])
    })

    for (const [ending, statement] of Object.entries(ENDINGS)) {
      test(`${way}, what waits is written at ${ending}, on lines of its own`, async () => {
        const { stdout } = await piped(`${setUp}; log.warn('a'); log.warn('b'); ${statement}`, end)
        const expected = ['a part', 'a', 'b', ...(ending === 'die' ? ['c'] : [])]
        // Node's report of the crash may follow.
        assert.deepEqual(shortened(stdout).slice(0, ending === 'a crash' ? 3 : undefined), expected)
      })
    }
  }

  for (const ending of [`throw new Error('x')`, 'process.exit(3)']) {
    test(`what waits, and a batch, are written though an earlier exit listener ends with ${ending}`, async () => {
      const cwd = folder()
      const source = `process.on('exit', () => { ${ending} }); ${PRINT}; log.warn('a')
        log.child('', { file: 'app.log', sync: false }).warn('b'); process.exit()`
      const { stdout } = await piped(source, SLOWLY, cwd)
      assert.deepEqual([shortened(stdout), read(join(cwd, 'app.log'))], [['a part', 'a'], 'b\n'])
    })
  }

  for (const options of ['', "file: [{ file: 'stdout', sync: false }]"]) {
    test(`flush resolves once the waiting entries are written, with { ${options} }`, async () => {
      const source = `const app = log.child('', { ${options} }); ${PRINT}; app.warn('a'); app.flush(); app.warn('b')
        await app.flush(); process.kill(process.pid, 'SIGKILL')`
      assert.deepEqual(shortened((await piped(source, SLOWLY)).stdout), ['the report', 'a', 'b'])
    })
  }

  test('flush resolves too if the reader goes away', async () => {
    const { stderr } = await piped(`${PRINT}; log.warn('a'); await log.flush(); console.error('over')`, '| sleep 0.7')
    assert.equal(stderr, 'over\n')
  })

  test('50 MB of entries in many small pieces wait in a heap of 256 MB', async () => {
    const source = `${PRINT}; const app = log.child('', { format: 'json' })
      const rows = (n) => Array.from({ length: 20 }, (_, id) => ({ id, name: 'user' + n, ok: true, tag: 'ab' }))
      for (let n = 0; n < 50_000; n++) app.warn('rows', { rows: rows(n) })`
    const { stdout, stderr } = await piped(source, `${SLOWLY} | grep -c rows`, folder(), '--max-old-space-size=256')
    assert.deepEqual([stdout, stderr], ['50000\n', ''])
  })

  test('an exit from the callback of the queued text writes the entries once', async () => {
    const { stdout } = await piped(`process.stdout.write('${REPORT}\\n', () => process.exit()); log.warn('a')`, SLOWLY)
    assert.deepEqual(shortened(stdout), ['the report', 'a'])
  })

  test('an entry does not cost a stream that has been ended its queue', async () => {
    const { stdout, stderr } = await piped(`process.stdout.end('${REPORT}\\n'); log.warn('a')`, SLOWLY)
    assert.deepEqual(shortened(stdout), ['the report'])
    assert.equal(stderr, 'lslog: cannot write to stdout: it has ended; entries go to stderr\na\n')
  })

  const FLOOD = `${PRINT}; for (let i = 0; i < 70; i++) log.warn(i, 'y'.repeat(2 ** 20))`
  const starts = (text) => shortened(text).map((line) => line.replace(/ y+$/, ''))

  test('past 64 MiB of waiting entries, the next go to stderr', async () => {
    const cwd = folder()
    const { stdout } = await piped(FLOOD, `2>errors ${SLOWLY}`, cwd)
    assert.deepEqual(starts(stdout), ['the report', ...numbered(64)])
    assert.deepEqual(starts(read(join(cwd, 'errors'))), [
      'lslog: cannot write to stdout: 64 MiB of entries wait for its reader; entries go to stderr',
      ...numbered(70).slice(64),
    ])
  })

  test('if stderr is the same pipe, a line says that they are dropped', async () => {
    assert.deepEqual(starts((await piped(FLOOD, `2>&1 ${SLOWLY}`)).stdout), [
      'the report',
      ...numbered(64),
      'lslog: cannot write to stderr: 64 MiB of entries wait for its reader; more are dropped',
    ])
  })

  test('any mix of console.log, write and entries gives the bytes that it gives in a file', async () => {
    const step = fc.tuple(
      fc.constantFrom('console.log', 'process.stdout.write', 'log.warn', 'log.raw'),
      fc.oneof(fc.nat(100), fc.nat(300_000)),
      fc.constantFrom('', '', 'await 0', 'await new Promise((resolve) => setTimeout(resolve, 5))'),
    )
    const programs = fc.sample(fc.array(step, { minLength: 3, maxLength: 12 }), { seed: 20260317, numRuns: 10 })
    const check = async (steps) => {
      const source = steps.map(([call, size, pause], at) => `${call}('${at}é'.repeat(${size} / 3)); ${pause}`).join(';')
      const cwd = folder()
      await piped(source, '> out', cwd)
      assert.ok((await piped(source, SLOWLY)).stdout === read(join(cwd, 'out')), source)
    }
    await Promise.all(programs.map(check))
  })
})

test("node --test keeps a file's results when a test logs after a large failure", async () => {
  const cwd = folder()
  const source = `import assert from 'node:assert/strict'; import { test } from 'node:test'; import log from 'lslog'
    const rows = (word) => Array.from({ length: 6000 }, (_, id) => ({ id, name: word + id }))
    test('fails', () => assert.deepEqual(rows('a'), rows('b')))
    test('logs', async () => { await new Promise((resolve) => setTimeout(resolve)); log.warn('still here') })`
  writeFileSync(join(cwd, 'x.test.mjs'), source)
  const runner = launch(process.execPath, ['--test', '--test-reporter=tap', 'x.test.mjs'], { cwd })
  const timer = setTimeout(() => runner.kill('SIGKILL'), 60_000)
  const { stdout } = await runner.done
  clearTimeout(timer)
  assert.deepEqual(stdout.match(/^(not )?ok .*|still here$/gm)?.sort(), [
    'not ok 1 - fails',
    'ok 2 - logs',
    'still here',
  ])
})
