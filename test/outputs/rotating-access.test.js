// Who may read and write the files that `rotating` makes.
import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { AS_A_USER, inOpenFolder, onLinux } from '../support/faults.js'
import { NOW } from '../support/loggers.js'
import { contents } from '../support/rotated-files.js'
import { folder, run } from '../support/sandbox.js'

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
