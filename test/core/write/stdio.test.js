import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { asPlatform, onLinux } from '../../support/faults.js'
import { linesOf, numbered, run, shell } from '../../support/sandbox.js'

const BARE = 'log.display(false);'
const FLOOD = `for (let i = 0; i < 20000; i++) log.warn('a line of some length ' + i);`
const FLOODED = numbered(20000, 'a line of some length ')
const SLOW_READER = 'app | (sleep 1; cat)'
const unblock = 'process.stdout._handle.setBlocking(false);'

describe('a real pipe', { concurrency: 4, skip: process.platform === 'win32' }, () => {
  const endings = {
    'process.exit()': 'process.exit()',
    'an uncaught error': `throw new Error('crash')`,
    SIGKILL: `process.kill(process.pid, 'SIGKILL')`,
  }
  for (const [ending, statement] of Object.entries(endings)) {
    test(`a slow reader gets every line before ${ending}`, async () => {
      assert.deepEqual(linesOf((await shell(SLOW_READER, BARE + FLOOD + statement)).stdout), FLOODED)
    })
  }

  test('a descriptor made non-blocking loses nothing, and is waited on without spinning', async () => {
    const { stdout, stderr } = await shell(
      SLOW_READER,
      `${BARE} log.warn('first'); ${unblock}
       let refused = 0, paused = 0
       const { writeSync } = fs, { wait } = Atomics
       fs.writeSync = (...args) => { try { return writeSync(...args) } catch (error) { refused++; throw error } }
       Atomics.wait = (...args) => { paused++; return wait(...args) }
       log.warn('€𝒳'.repeat(600000)); ${FLOOD}
       writeSync(2, String(refused > 0 && paused >= refused / 2)); ${endings.SIGKILL}`,
    )
    assert.ok(stdout === `first\n${'€𝒳'.repeat(600000)}\n${FLOODED.join('\n')}\n`)
    assert.match(stderr, /^true/)
  })

  test('calls that alternate with console.log come out in order', async () => {
    const source = `${BARE} for (let i = 0; i < 20000; i++) (i % 2 ? console.log : log.warn)('a line of some length ' + i)`
    assert.deepEqual(linesOf((await shell(SLOW_READER, source)).stdout), FLOODED)
  })

  test('after the first entry, what console.log prints between entries survives process.exit() too', async () => {
    const source = `${BARE} for (let i = 0; i < 20000; i++) (i % 100 ? console.log : log.warn)('a line of some length ' + i); process.exit()`
    assert.deepEqual(linesOf((await shell(SLOW_READER, source)).stdout), FLOODED)
  })

  test("an entry behind console.log's queue survives process.exit()", async () => {
    const source = `${BARE} console.log('x'.repeat(1e6)); log.warn('kept'); process.on('exit', () => log.warn('last')); process.exit()`
    assert.deepEqual(
      linesOf((await shell(SLOW_READER, source)).stdout)
        .slice(1)
        .filter(Boolean),
      ['kept', 'last'],
    )
  })

  const variants = {
    directly: '',
    'in batches': 'log.file(false, { sync: false });',
    'through a wrapped write': 'process.stdout.write = process.stdout.write.bind(process.stdout);',
  }
  for (const [how, setUp] of Object.entries(variants)) {
    test(`writing ${how} into head ends quietly with code 0`, async () => {
      const result = await shell('app | head -1', BARE + setUp + FLOOD)
      assert.deepEqual(result, { code: 0, signal: null, stdout: `${FLOODED[0]}\n`, stderr: '' })
    })
  }

  test('the lines of worker threads all arrive unspliced, batched or not', async () => {
    const { stdout } = await shell(
      SLOW_READER,
      `import { Worker, isMainThread, workerData } from 'node:worker_threads'
       if (isMainThread) {
         let left = 4
         for (const id of 'abcd') new Worker(new URL(import.meta.url), { workerData: id }).on('exit', () => --left || process.exit())
       } else {
         const app = new Logger({ display: false, sync: workerData < 'c' })
         for (let i = 0; i < 300; i++) app.warn(workerData + i, 'é'.repeat(i % 2 ? 2040 : 600))
       }`,
    )
    for (const id of 'abcd') {
      const expected = numbered(300, id).map((start, i) => `${start} ${'é'.repeat(i % 2 ? 2040 : 600)}`)
      assert.ok(
        linesOf(stdout)
          .filter((line) => line[0] === id)
          .join() === expected.join(),
      )
    }
  })

  test('a full stdout sends entries to stderr', { skip: process.platform !== 'linux' }, async () => {
    const { code, stderr } = await shell('app > /dev/full', `${BARE} log.warn('a'); log.warn('b')`)
    assert.match(stderr, /^lslog: cannot write to stdout: ENOSPC.*\na\nb\n$/)
    assert.equal(code, 0)
  })
})

test('a replaced process.stdout.write sees the entries, before or after the first', async () => {
  const { stdout } = await run(`${BARE}
    const seen = [], { write } = process.stdout
    const replace = () => { process.stdout.write = (text) => seen.push(text) }
    replace(); log.warn('a')
    process.stdout.write = write; log.warn('b')
    replace(); log.warn('c')
    delete process.stdout.write; log.warn(seen.join('').replaceAll('\\n', '.'))`)
  assert.equal(stdout, 'b\na.c.\n')
})

test('a replaced process.stdout sees the entries', async () => {
  const { stdout, stderr } = await run(`${BARE} import { Writable } from 'node:stream'
    Object.defineProperty(process, 'stdout', { value: new Writable({ write: (chunk, _, done) => done(void fs.writeSync(2, chunk)) }) })
    log.warn('a')`)
  assert.deepEqual([stdout, stderr], ['', 'a\n'])
})

test('what a wrapped write fails to deliver goes to stderr, even if onError logs', onLinux, async () => {
  const { code, stderr } = await shell(
    'app > /dev/full',
    `process.stdout.write = process.stdout.write.bind(process.stdout)
     const app = new Logger({ display: false, onError: (error) => app.warn(error.code) })
     app.warn('a')`,
  )
  assert.deepEqual([code, linesOf(stderr).filter((line) => !line.startsWith('lslog: '))], [0, ['a', 'ENOSPC']])
})

test("an entry that cannot be written past console.log's queue goes to stderr", onLinux, async () => {
  const { stderr } = await shell(
    SLOW_READER,
    `${BARE} console.log('x'.repeat(1e6))
     const { writeSync } = fs
     fs.writeSync = (fd, ...rest) => { if (fd === 1) throw new Error('broken'); return writeSync(fd, ...rest) }
     log.warn('kept'); process.exit()`,
  )
  assert.equal(stderr, 'lslog: cannot write to stdout: broken; entries go to stderr\nkept\n')
})

test('a batch for a pipe is no more than the platform keeps whole', async () => {
  const source = `${BARE} log.file(false, { sync: false })
    const { writeSync } = fs
    let most = 0
    fs.writeSync = (...args) => { most = Math.max(most, args[3]); return writeSync(...args) }
    for (let i = 0; i < 1000; i++) log.warn('1234567')
    log.flush(); writeSync(2, String(most))`
  const most = async (platform) => (await run(source, { flags: ['--import', asPlatform(platform)] })).stderr
  assert.deepEqual([await most('linux'), await most('darwin')], ['4096', '512'])
})
