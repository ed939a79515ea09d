import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, test } from 'node:test'
import { rotating } from 'lslog/outputs'
import { AS_A_USER, inOpenFolder, OWN_CLOCK, onLinux } from '../support/faults.js'
import { captureStderr, fixClock, NOW, quiet, setEnv } from '../support/loggers.js'
import { allLines, contents } from '../support/rotated-files.js'
import { folder, linesOf, newPath, numbered, read, run, shell } from '../support/sandbox.js'

const DAY = 86_400_000
const rotated = (options) => quiet({ outputs: [rotating({ display: false, ...options })] })
const setUp = (options) => `import { rotating } from 'lslog/outputs'
  import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads'
  import { once } from 'node:events'
  const app = new Logger({ print: false, outputs: [rotating({ file: 'app.log', display: false, ...${options} })] });`
const accessOf = (file) => {
  const { mode, uid, gid } = fs.statSync(file)
  return { mode: mode & 0o777, uid, gid }
}

test('in a folder that cannot be listed it replaces nothing, writes on, and warns once', onLinux, async () => {
  const place = inOpenFolder()
  fs.chmodSync(place.cwd, 0o333)
  const { stderr } = await run(
    `${AS_A_USER} ${setUp(`{ size: '1k' }`)} for (let i = 0; i < 5000; i++) app.warn(i)`,
    place,
  )
  fs.chmodSync(place.cwd, 0o755)
  assert.match(stderr, /^lslog: cannot rotate .*EACCES.*\n$/)
  assert.ok(allLines(place.cwd).join() === numbered(5000).sort().join())
})

test('a file that the listing missed is not replaced', (t) => {
  fixClock(t)
  captureStderr(t)
  const file = newPath()
  const log = rotated({ file, size: 2 })
  for (const message of 'ab') log.info(message)
  t.mock.method(fs, 'readdirSync', () => [], { times: 1 })
  for (const message of 'cd') log.info(message)
  assert.deepEqual(allLines(dirname(file)), ['a', 'b', 'c', 'd'])
})

test('a dated folder that cannot be listed is said, and keep still works in the others', onLinux, async () => {
  const place = inOpenFolder()
  fs.mkdirSync(join(place.cwd, '2001'), 0)
  const source = `${setUp(`{ file: '%Y/app.log', size: 2, keep: 1 }`)} for (const message of 'abcd') app.warn(message)`
  const { stderr } = await run(AS_A_USER + source, place)
  fs.chmodSync(join(place.cwd, '2001'), 0o755)
  assert.match(stderr, /^lslog: cannot rotate .*EACCES.*2001'\n$/)
  assert.deepEqual(allLines(place.cwd), ['c', 'd'])
})

describe('the lock of a rotation', { concurrency: 2 }, () => {
  test('that a terminated worker left is not waited for, and is taken over', async () => {
    const cwd = folder()
    const { stdout, stderr } = await run(
      `${setUp('{ size: 2 }')}
       if (isMainThread) {
         const worker = new Worker(new URL(import.meta.url))
         await once(worker, 'message')
         await worker.terminate()
         let now = fs.statSync('app.log.rotate.lock').mtimeMs + 100, waits = 0
         Date.now = () => Math.round(now)
         Atomics.wait = () => waits++
         for (const message of 'bc') app.warn(message)
         now += 4000
         app.warn('d')
         console.log(waits)
       } else {
         app.warn('a')
         fs.renameSync = () => { parentPort.postMessage('rotating'); for (;;); }
         app.warn('never returns')
       }`,
      { cwd },
    )
    assert.deepEqual([stdout, stderr], ['0\n', ''])
    assert.deepEqual(Object.values(contents(cwd)).filter(Boolean), ['d\n', 'a\nb\nc\n'])
  })

  test('is removed though the descriptors have run out meanwhile', onLinux, async () => {
    const cwd = folder()
    await shell(
      'ulimit -n 64; app',
      `${setUp('{ size: 2 }')}
       const { renameSync } = fs
       fs.renameSync = (...args) => { renameSync(...args); try { for (;;) fs.openSync('/dev/null') } catch {} }
       app.warn('a'); app.warn('b')`,
      { cwd, env: { NODE_V8_COVERAGE: '' } },
    )
    assert.deepEqual(Object.values(contents(cwd)), ['a\n'])
  })
})

describe('keep removes the files that were written first', () => {
  for (const name of ['app.log', 'app-%Y-%m-%d.log']) {
    const ways = {
      'the clock goes back': (t) => t.mock.timers.setTime(NOW - DAY),
      'TZ goes back': (t) => setEnv(t, 'TZ', 'Etc/GMT+12'),
    }
    for (const [way, goBack] of Object.entries(ways)) {
      test(`when ${way}, for ${name}`, (t) => {
        fixClock(t, way.startsWith('TZ') ? NOW - DAY / 2 : NOW)
        const root = folder()
        const log = rotated({ file: join(root, name), size: 2, keep: 2 })
        for (const message of 'abc') log.info(message)
        // The system's clock also stamps the files, so the earlier ones then seem to be from the future.
        const tomorrow = new Date(fs.statSync(root).mtimeMs + DAY)
        if (!way.startsWith('TZ'))
          for (const old of fs.readdirSync(root)) fs.utimesSync(join(root, old), tomorrow, tomorrow)
        goBack(t)
        for (const message of 'defgh') log.info(message)
        // The file that is named after tomorrow is yet to be written to.
        assert.deepEqual(allLines(root), name === 'app.log' ? ['f', 'g', 'h'] : ['c', 'f', 'g', 'h'])
      })
    }
  }
})

describe('threads that share a single file', { concurrency: 2 }, () => {
  for (const sync of [true, false]) {
    test(`write to the live file after another has rotated it, with sync: ${sync}`, async () => {
      const cwd = folder()
      const { stderr } = await run(
        `${OWN_CLOCK} ${setUp(`{ size: 1000, keep: 1, fileMode: 'single', sync: ${sync} }`)}
         if (isMainThread) {
           now -= now % 1000
           app.error('first')
           await once(new Worker(new URL(import.meta.url)), 'exit')
           now += 1
           app.warn('last')
         } else for (let i = 0; i < 35; i++) app.warn('x'.repeat(99))`,
        { cwd },
      )
      assert.deepEqual([stderr, linesOf(read(join(cwd, 'app.log'))).at(-1)], ['', 'last'])
    })
  }

  test('keep to the size when they take turns', async () => {
    const cwd = folder()
    await run(
      `${setUp(`{ size: 1600, fileMode: 'single' }`)}
       const other = isMainThread ? new Worker(new URL(import.meta.url)) : parentPort
       for (let i = 0; i < 200; i++) {
         if (!isMainThread) await once(other, 'message')
         for (let line = 0; line < 5; line++) app.warn('x'.repeat(19))
         other.postMessage('yours')
         if (isMainThread) await once(other, 'message')
       }`,
      { cwd },
    )
    assert.equal(allLines(cwd).length, 2000)
    assert.ok(Object.values(contents(cwd)).every((text) => text.length <= 1600 + 2 * 100))
  })

  test('end with every line once when they all write at a time', async () => {
    const cwd = folder()
    const { stderr } = await run(
      `${setUp(`{ size: '4k', fileMode: 'single' }`)}
       if (isMainThread) for (const id of '012') new Worker(new URL(import.meta.url), { workerData: id })
       else for (let i = 0; i < 5000; i++) app.warn(workerData + ':' + i)`,
      { cwd },
    )
    const expected = numbered(3).flatMap((id) => numbered(5000, `${id}:`))
    assert.equal(stderr, '')
    assert.ok(allLines(cwd).join() === expected.sort().join())
  })
})

describe('the mode and the owner', { ...onLinux, concurrency: 3 }, () => {
  for (const [name, mode] of [
    ['app.log', 0o600],
    ['app.log', 0o666],
    ['%Y/app-%m-%d.log', 0o640],
  ]) {
    test(`${mode.toString(8)} of ${name} carry over to new and compressed files`, async () => {
      const cwd = folder()
      const first = join(cwd, name === 'app.log' ? name : '2026/app-03-17.log')
      fs.mkdirSync(dirname(first), { recursive: true })
      fs.writeFileSync(first, '')
      fs.chmodSync(first, mode)
      if (process.getuid() === 0) fs.chownSync(first, 1234, 4321)
      const access = accessOf(first)
      const source = `let now = ${NOW}; Date.now = () => now; ${setUp(`{ file: '${name}', size: 2, gzip: true }`)}
        app.warn('a'); app.warn('b'); now += ${365 * DAY}; app.warn('c')`
      assert.equal((await run(source, { cwd })).stderr, '')
      const names = Object.keys(contents(cwd))
      assert.equal(names.filter((name) => name.endsWith('.gz')).length, 2)
      assert.deepEqual(
        names.map((name) => accessOf(join(cwd, name))),
        [access, access, access],
      )
    })
  }

  test('the mode carries over, without a warning, where the owner may not', async () => {
    const place = inOpenFolder()
    const file = join(place.cwd, 'app.log')
    fs.writeFileSync(file, 'a\n')
    fs.chmodSync(file, 0o606)
    const { stderr } = await run(`${AS_A_USER} ${setUp('{ size: 2 }')} app.warn('b')`, place)
    assert.deepEqual([stderr, read(file), accessOf(file).mode], ['', 'b\n', 0o606])
  })
})

test('a single file whose folder is removed is carried on at once', (t) => {
  fixClock(t)
  const file = newPath()
  const log = rotated({ file, size: '1k', fileMode: 'single' })
  log.info('a')
  fs.rmSync(dirname(file), { recursive: true })
  t.mock.timers.tick(1)
  log.info('b')
  assert.equal(read(file), 'b\n')
})

test('through a symbolic link it rotates the real file, wherever the link points by then', onLinux, (t) => {
  fixClock(t)
  for (const fileMode of ['multi', 'single']) {
    const [link, root] = [newPath('link.log'), folder()]
    fs.symlinkSync(join(root, 'one%d.log'), link)
    const log = rotated({ file: link, size: 2, keep: 1, fileMode })
    for (const message of 'abc') log.info(message)
    fs.unlinkSync(link)
    fs.symlinkSync(join(root, 'two.log'), link)
    t.mock.timers.tick(1000)
    for (const message of 'def') log.info(message)
    log.close()
    assert.deepEqual(fs.readdirSync(dirname(link)), ['link.log'])
    assert.deepEqual(contents(root), {
      'one%d.log': 'c\n',
      'one%d.log.2026-03-17.002': 'b\n',
      'two.log': 'f\n',
      'two.log.2026-03-17.002': 'e\n',
    })
  }
})
