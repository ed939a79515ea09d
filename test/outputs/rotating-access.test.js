// Who may read and write the files that `rotating` makes.
import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, test } from 'node:test'
import { runInThisContext } from 'node:vm'
import { gzipSync } from 'node:zlib'
import { configure, watchConfig } from 'lslog/app'
import { rotating } from 'lslog/outputs'
import { AS_A_USER, inOpenFolder, onLinux } from '../support/faults.js'
import { captureStderr, NOW, quiet, setEnv } from '../support/loggers.js'
import { allLines, contents } from '../support/rotated-files.js'
import { folder, newPath, numbered, run } from '../support/sandbox.js'

const DAY = 86_400_000
const DATED = 'app-%Y-%m-%d.log'
const WAYS = [{}, { sync: false }, { fileMode: 'single' }, { writeMode: 'w' }]

/** Runs the body in a new process, in which `app` logs to that rotating file and `now` is the time. */
async function runWith(options, body, place, before = '') {
  const { stdout, stderr } = await run(
    `import { rotating } from 'lslog/outputs'
     let now = ${NOW}; Date.now = () => now; process.umask(0o022); ${before}
     const app = new Logger({ print: false, outputs: [rotating({ display: false, ...${JSON.stringify(options)} })] })
     ${body}`,
    place,
  )
  assert.equal(stderr, '')
  return stdout
}

function accessOf(...path) {
  const { mode, uid, gid } = fs.statSync(join(...path))
  return `${(mode & 0o777).toString(8)} ${uid}:${gid}`
}

/** Makes a file that was last written some days ago. It is another user's, if that can be done. */
function oldFile(root, name, mode, days = 1) {
  const file = join(root, name)
  fs.mkdirSync(dirname(file), { recursive: true })
  fs.writeFileSync(file, name.endsWith('.gz') ? gzipSync('old\n') : 'old\n')
  fs.chmodSync(file, mode)
  if (process.getuid() === 0) fs.chownSync(file, 1000 + days, 2000 + days)
  fs.utimesSync(file, new Date(NOW - days * DAY), new Date(NOW - days * DAY))
  return accessOf(file)
}

describe('a new file gets the mode and the owner of the newest in its set', { ...onLinux, concurrency: 2 }, () => {
  const SETS = [
    [DATED, 'app-2026-03-15.log', 'app-2026-03-16.log', 'app-2026-03-17.log'],
    ['%Y/%m/app.log', '2026/01/app.log', '2026/02/app.log.gz', '2026/03/app.log'],
    ['app.log', 'app.log.2026-03-16.001', 'app.log.2026-03-16.002', 'app.log'],
  ]
  for (const way of WAYS) {
    for (const [file, older, newest, made] of SETS) {
      test(`when a new process makes ${made}, with ${JSON.stringify(way)}`, async () => {
        const cwd = folder()
        oldFile(cwd, older, 0o666, 2)
        const access = oldFile(cwd, newest, 0o660)
        oldFile(cwd, 'other.log', 0o604, 0)
        await runWith({ file, size: '1m', ...way }, `app.warn('new')`, { cwd })
        assert.deepEqual([accessOf(cwd, made), contents(cwd)[made]], [access, 'new\n'])
      })
    }
  }

  test('when that is named after a later date', async () => {
    const cwd = folder()
    const access = oldFile(cwd, 'app-2026-03-18.log', 0o600)
    await runWith({ file: DATED }, `app.warn('new')`, { cwd })
    assert.equal(accessOf(cwd, 'app-2026-03-17.log'), access)
  })

  test("when the process's own last file is gone", async () => {
    const cwd = folder()
    const access = oldFile(cwd, 'app-2026-03-17.log', 0o600)
    const body = `app.warn('a'); fs.renameSync('app-2026-03-17.log', 'app-2026-03-17.log.gz'); now += ${DAY}; app.warn('b')`
    await runWith({ file: DATED }, body, { cwd })
    assert.equal(accessOf(cwd, 'app-2026-03-18.log'), access)
  })

  test('when the set is behind a symbolic link', async () => {
    const cwd = folder()
    const access = oldFile(cwd, 'real/app.log.2026-03-16.001', 0o600)
    fs.symlinkSync('real/app.log', join(cwd, 'link.log'))
    await runWith({ file: 'link.log', size: '1m', fileMode: 'single' }, '', { cwd })
    assert.equal(accessOf(cwd, 'real/app.log'), access)
  })

  test("or, in a folder that cannot be listed, those of the process's last file", async () => {
    const place = inOpenFolder()
    fs.chmodSync(place.cwd, 0o333)
    const body = `app.warn('a'); fs.chmodSync('app-2026-03-17.log', 0o600); now += ${DAY}; app.warn('b')`
    await runWith({ file: DATED }, body, place, AS_A_USER)
    fs.chmodSync(place.cwd, 0o755)
    assert.match(accessOf(place.cwd, 'app-2026-03-18.log'), /^600 /)
  })

  test('and can be written though the old files were made read-only', async () => {
    const place = inOpenFolder()
    oldFile(place.cwd, 'app-2026-03-16.log', 0o440)
    await runWith({ file: DATED }, `app.warn('new')`, place, AS_A_USER)
    assert.match(accessOf(place.cwd, 'app-2026-03-17.log'), /^640 /)
  })

  test('but none is made before it is needed, or by a set-up that throws', async () => {
    const cwd = folder()
    oldFile(cwd, 'app-2026-03-16.log', 0o600)
    const body = `try { rotating({ file: '${DATED}', fileMode: 'single', format: 'jsno' }) } catch ({ name }) { console.log(name) }`
    assert.equal(await runWith({ file: DATED }, body, { cwd }), 'TypeError\n')
    assert.deepEqual(fs.readdirSync(cwd), ['app-2026-03-16.log'])
  })
})

describe('with mode', { ...onLinux, concurrency: 2 }, () => {
  const modesIn = (root) =>
    Object.fromEntries(Object.keys(contents(root)).map((name) => [name, accessOf(root, name).split(' ')[0]]))
  /** Prints the mode that each file has when it first exists. */
  const PRINT_FIRST_MODES = `for (const method of ['openSync', 'writeFileSync']) {
    const real = fs[method]
    fs[method] = (file, ...rest) => {
      const isNew = /app\\.log(\\.[\\d.-]+gz\\.part)?$/.test(file) && !fs.existsSync(file)
      const result = real(file, ...rest)
      if (isNew) console.log((fs.statSync(file).mode & 0o777).toString(8))
      return result
    }
  }`

  for (const way of WAYS) {
    test(`live, old and compressed files have it from the moment they exist, with ${JSON.stringify(way)}`, async () => {
      const cwd = folder()
      const options = { file: 'logs/app.log', size: 2, gzip: true, mode: 0o600, ...way }
      const printed = await runWith(options, `app.warn('a'); app.warn('b')`, { cwd }, PRINT_FIRST_MODES)
      assert.equal(printed, '600\n600\n600\n')
      assert.deepEqual(modesIn(cwd), { 'logs/app.log': '600', 'logs/app.log.2026-03-17.001.gz': '600' })
    })

    test(`a file that is moved away comes back with it, with ${JSON.stringify(way)}`, async () => {
      const cwd = folder()
      const body = `app.warn('a'); await app.flush(); fs.renameSync('app.log', 'moved'); now++; app.warn('b')`
      const options = { file: 'app.log', every: 'day', mode: '600', ...way }
      assert.equal(await runWith(options, body, { cwd }, PRINT_FIRST_MODES), '600\n600\n')
      assert.deepEqual(contents(cwd), { 'app.log': 'b\n', moved: 'a\n' })
    })
  }

  test('a file that a batch had to make anew gets it with the next entry of a later second', async () => {
    const cwd = folder()
    const body = `app.warn('a'); fs.renameSync('app.log', 'moved'); await app.flush(); now += 1000; app.warn('b')`
    await runWith({ file: 'app.log', every: 'day', mode: 0o600, sync: false }, body, { cwd })
    assert.deepEqual(modesIn(cwd), { 'app.log': '600', moved: '600' })
  })

  test('the umask and the old files do not change it, and the owner still carries over', async () => {
    const cwd = folder()
    const owner = oldFile(cwd, 'app-2026-03-16.log', 0o600).split(' ')[1]
    await runWith({ file: DATED, mode: '0660', gzip: true }, `app.warn('a')`, { cwd })
    assert.deepEqual(
      fs.readdirSync(cwd).map((name) => `${name} ${accessOf(cwd, name)}`),
      [`app-2026-03-16.log.gz 660 ${owner}`, `app-2026-03-17.log 660 ${owner}`],
    )
  })

  test('a file that was there before keeps its own', async () => {
    const cwd = folder()
    oldFile(cwd, 'app.log', 0o644, 0)
    await runWith({ file: 'app.log', size: 6, mode: 0o600 }, `app.warn('a'); app.warn('b')`, { cwd })
    assert.deepEqual(modesIn(cwd), { 'app.log': '600', 'app.log.2026-03-17.001': '644' })
  })

  test('a kill just after the rename leaves the next process to make the file with it', async () => {
    const cwd = folder()
    const options = { file: 'app.log', size: 2, mode: 0o640 }
    const killer = `const { renameSync } = fs; fs.renameSync = (...args) => { renameSync(...args); process.kill(process.pid, 'SIGKILL') }`
    await runWith(options, `app.warn('a'); app.warn('b')`, { cwd }, killer)
    await runWith(options, `app.warn('c')`, { cwd })
    assert.deepEqual(contents(cwd), { 'app.log': 'c\n', 'app.log.2026-03-17.001': 'a\n' })
    assert.deepEqual(modesIn(cwd), { 'app.log': '640', 'app.log.2026-03-17.001': '640' })
  })

  test('four processes on one file, with utc and an age too, leave every line once and every file private', async () => {
    const cwd = folder()
    const options = { file: 'app.log', size: '4k', gzip: true, mode: 0o600, utc: true, keep: '1d' }
    const body = (id) => `for (let i = 0; i < 3000; i++) app.warn('${id}:' + i)`
    await Promise.all(numbered(4).map((id) => runWith(options, body(id), { cwd }, 'Date.now = () => +new Date();')))
    const expected = numbered(4).flatMap((id) => numbered(3000, `${id}:`))
    assert.ok(allLines(cwd).join() === expected.sort().join())
    assert.deepEqual([...new Set(Object.values(modesIn(cwd)))], ['600'])
  })

  /** The code that the error of a set-up offers. */
  function offeredBy(setUp) {
    try {
      setUp()
    } catch (error) {
      return error.message.split('; write: ')[1]
    }
    assert.fail('it did not throw')
  }

  test('a mistake throws, and the line that it offers works', () => {
    const cases = [
      [600, 'mode: 0o600', '600'],
      [644, 'mode: 0o644', '644'],
      [755, 'mode: 0o755', '755'],
      [400, 'mode: 0o600', '600'],
      [444, 'mode: 0o644', '644'],
      [0o440, 'mode: 0o640', '640'],
      [-1, 'mode: 0o600', '600'],
      [true, 'mode: 0o600', '600'],
      ['440', '"mode": "640"', '640'],
      ['rw-------', '"mode": "600"', '600'],
    ]
    for (const [mode, line, made] of cases) {
      const options = { file: newPath(), size: '1k' }
      assert.equal(
        offeredBy(() => rotating({ ...options, mode })),
        line,
      )
      quiet({ outputs: [rotating({ ...options, ...runInThisContext(`({ ${line} })`) })] }).info('m')
      assert.deepEqual(modesIn(dirname(options.file)), { 'app.log': made })
    }
    assert.throws(() => rotating({ file: newPath(), size: 1, mode: 600 }), {
      name: 'TypeError',
      message: 'lslog: invalid mode 600; use an octal mode that lets the owner write; write: mode: 0o600',
    })
  })

  test('a config file that gives it to journald, which ignores its options, still loads', (t) => {
    const stderr = captureStderr(t)
    const config = newPath('log.json')
    fs.writeFileSync(config, '{ "outputs": [{ "type": "journald", "mode": 600 }] }')
    watchConfig(config)()
    configure({})
    assert.deepEqual(stderr, [`lslog: ${config}: journald takes no options but always, so mode is ignored\n`])
  })

  test('a config file takes it as text, also from a variable, and offers that for a number', (t) => {
    setEnv(t, 'LOG_MODE', '660')
    const modeFrom = (line) => {
      const config = newPath('log.json')
      const output = `{ "type": "rotating", "file": "logs/a", "size": "1k", "fileMode": "single", ${line} }`
      fs.writeFileSync(config, `{ "outputs": [${output}] }`)
      watchConfig(config)()
      configure({})
      return modesIn(join(dirname(config), 'logs')).a
    }
    const offered = offeredBy(() => modeFrom('"mode": 640'))
    assert.equal(offered, '"mode": "640"')
    assert.deepEqual([offered, '"mode": "600"', `"mode": "\${LOG_MODE}"`].map(modeFrom), ['640', '600', '660'])
  })
})
