import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { test } from 'node:test'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { Logger } from 'lslog'
import { captureStderr, fixClock } from '../../support/loggers.js'
import { folder, linesOf, newPath, numbered, read, run, shell } from '../../support/sandbox.js'

const onLinux = { skip: process.platform !== 'linux' }
const bare = (options) => new Logger({ display: false, ...options })

test('a file is appended to, in folders that are made for it', () => {
  const file = join(folder(), 'a/b c/app.log')
  for (const target of [file, pathToFileURL(file), pathToFileURL(file).href]) {
    const log = bare({ file: target })
    log.warn('m')
    assert.equal(log.file(), file)
  }
  assert.equal(read(file), 'm\nm\nm\n')
})

test("'w' empties the file given with it, there and then, and is never remembered", () => {
  const [file, other] = [newPath(), newPath()]
  for (const path of [file, other]) fs.writeFileSync(path, 'old\n')
  const log = bare({ file, writeMode: 'write' })
  assert.equal(read(file), '')
  log.warn('a')
  log.child('c').warn('b')
  log.child('c', { writeMode: 'w' }).warn('c')
  log.child('c', { file }).warn('d')
  log.file(other)
  log.warn('e')
  assert.deepEqual([read(file), read(other)], ['a\nb\nc\nd\n', 'old\ne\n'])
  log.file(other, 'w')
  assert.equal(read(other), '')
})

test('false, 0 and null go back to stdout, and chdir does not move a log', async () => {
  const cwd = folder()
  const source = `log.display(false)
    for (const back of [false, 0, null]) { log.file('rel.log'); process.chdir('..'); log.warn('file'); process.chdir(process.argv[2]); log.warn(log.file(back)) }`
  const { stdout } = await run(source, { cwd, args: [cwd] })
  assert.deepEqual([stdout, read(join(cwd, 'rel.log'))], ['undefined\n'.repeat(3), 'file\n'.repeat(3)])
})

test('a batch is written when the turn ends, when it is full, on flush, and with an error', async () => {
  const file = newPath()
  const log = bare({ file, sync: false, writeMode: 'w' })
  log.warn('a')
  assert.equal(read(file), '')
  await nextTurn()
  log.warn('b')
  assert.equal(read(file), 'a\n')
  log.flush()
  assert.equal(read(file), 'a\nb\n')
  log.warn('c')
  log.error('d')
  assert.equal(read(file), 'a\nb\nc\nd\n')
  for (let i = 0; i < 100; i++) log.warn('x'.repeat(1000))
  assert.ok(read(file).length > 50_000)
})

test('batched and unbatched loggers on one file keep their order', () => {
  const file = newPath()
  bare({ file, sync: false }).warn('a')
  bare({ file }).warn('b')
  assert.equal(read(file), 'a\nb\n')
})

test("sync: 'disk' opens with O_SYNC", onLinux, () => {
  const isSync = (sync) => {
    const log = bare({ file: newPath(), fileMode: 'single', sync })
    log.warn('m')
    const fd = fs
      .readdirSync('/proc/self/fd')
      .find((n) => fs.existsSync(`/proc/self/fd/${n}`) && fs.readlinkSync(`/proc/self/fd/${n}`) === log.file())
    const flags = Number.parseInt(read(`/proc/self/fdinfo/${fd}`).match(/flags:\s*(\d+)/)[1], 8)
    return (flags & fs.constants.O_SYNC) === fs.constants.O_SYNC
  }
  assert.deepEqual([isSync('disk'), isSync(true)], [true, false])
})

test('eight processes share a multi file with no line torn or missing', async () => {
  const file = newPath()
  const padding = (i) => 'é'.repeat(i % 50 ? 20 : 9000)
  const source = `const [file, id] = process.argv.slice(2), padding = ${padding}
    const app = new Logger({ file, display: false, sync: id % 2 })
    for (let i = 0; i < 1500; i++) app.warn(id + ':' + i, padding(i))`
  await Promise.all(numbered(8).map((id) => run(source, { args: [file, id] })))
  const lines = linesOf(read(file))
  assert.equal(lines.length, 12000)
  for (const id of numbered(8)) {
    const expected = numbered(1500, `${id}:`).map((start, i) => `${start} ${padding(i)}`)
    assert.ok(lines.filter((line) => line[0] === id).join() === expected.join())
  }
})

const MISHAPS = {
  moved: (file) => fs.renameSync(file, `${file}.1`),
  removed: (file) => fs.unlinkSync(file),
  truncated: (file) => fs.truncateSync(file),
  'removed with its folder': (file) => fs.rmSync(dirname(file), { recursive: true }),
}
for (const fileMode of ['multi', 'single']) {
  for (const [what, befall] of Object.entries(MISHAPS)) {
    test(`a ${fileMode} file that is ${what} is carried on at its path`, (t) => {
      fixClock(t)
      const log = bare({ file: newPath(), fileMode, writeMode: 'w' })
      log.warn('before')
      befall(log.file())
      if (fileMode === 'single') t.mock.timers.tick(1000)
      log.warn('after')
      assert.deepEqual([read(log.file()), fs.existsSync(`${log.file()}.lock`)], ['after\n', fileMode === 'single'])
    })
  }

  for (const sync of [true, false]) {
    test(`a ${fileMode} file with sync: ${sync} that cannot be made says why once, loses nothing, and recovers`, (t) => {
      const stderr = captureStderr(t)
      const obstacle = newPath('plain')
      fs.writeFileSync(obstacle, '')
      const errors = []
      const log = bare({ file: join(obstacle, 'app.log'), fileMode, sync, onError: (error) => errors.push(error) })
      assert.equal(log.warn('a'), sync ? undefined : 'a')
      assert.equal(log.child('c').error('b'), undefined)
      assert.match(stderr.join(''), /^lslog: cannot write to .*app\.log: E(NOTDIR|EXIST).*\na\nb\n$/)
      assert.deepEqual([errors.length, log.getError()], [sync ? 2 : 1, errors.at(-1)])
      fs.unlinkSync(obstacle)
      assert.equal(log.error('c'), 'c')
      assert.equal(read(log.file()), 'c\n')
    })
  }
}

test('a fault that returns after a recovery is said again', (t) => {
  const stderr = captureStderr(t)
  const log = bare({ file: newPath() })
  for (let round = 0; round < 2; round++) {
    fs.mkdirSync(log.file())
    log.warn('diverted')
    fs.rmdirSync(log.file())
    log.warn('written')
    fs.unlinkSync(log.file())
  }
  assert.deepEqual(
    stderr.map((text) => text.slice(0, 8)),
    ['lslog: c', 'diverted', 'lslog: c', 'diverted'],
  )
})

test('a file that cannot be emptied is reported, not thrown', (t) => {
  captureStderr(t)
  assert.equal(bare({ file: folder(), writeMode: 'w' }).getError().code, 'EISDIR')
})

test('a full device sends a whole batch to stderr, and gets no lock file', onLinux, async () => {
  const { stderr, stdout } =
    await run(`const app = new Logger({ file: '/dev/full', fileMode: 'single', sync: false, display: false })
    app.warn('a'); app.warn('b'); console.log(fs.existsSync('/dev/full.lock'))`)
  assert.match(stderr, /^lslog: cannot write to \/dev\/full: ENOSPC.*\na\nb\n$/)
  assert.equal(stdout, 'false\n')
})

test('a write that was cut short does not run into the next entry', onLinux, async () => {
  const cwd = folder()
  const { stderr } = await shell(
    'ulimit -f 1; app',
    `log.display(false); log.file('app.log'); process.on('SIGXFSZ', () => {})
     log.warn('x'.repeat(2000)); fs.truncateSync('app.log', 3); log.warn('next'); log.warn('last')`,
    { cwd, env: { NODE_V8_COVERAGE: '' } },
  )
  assert.match(stderr, /EFBIG.*\nx{2000}\n$/)
  assert.equal(read(join(cwd, 'app.log')), 'xxx\nnext\nlast\n')
})

test(
  'thousands of loggers and files need few descriptors, and running out of them loses nothing',
  onLinux,
  async () => {
    const cwd = folder()
    const { stderr } = await shell(
      'ulimit -n 64; app',
      `const make = (file, fileMode, sync) => new Logger({ file, fileMode, sync, display: false })
     for (let i = 0; i < 2000; i++) { make('one.log', 'single').warn(i); make('many/' + i, 'multi', i % 2).warn(i) }
     await new Promise(setImmediate)
     const app = make('app.log'), taken = []
     try { for (;;) taken.push(fs.openSync('/dev/null')) } catch {}
     app.warn('a'); app.warn('b')
     taken.forEach((fd) => fs.closeSync(fd))
     app.warn('c')`,
      { cwd },
    )
    assert.match(stderr, /^lslog: cannot write to .*EMFILE.*\na\nb\n$/)
    assert.deepEqual(linesOf(read(join(cwd, 'one.log'))), numbered(2000))
    assert.deepEqual([fs.readdirSync(join(cwd, 'many')).length, read(join(cwd, 'app.log'))], [2000, 'c\n'])
  },
)

test('a denied path is a failed write, and a folder that takes no lock file is not', onLinux, async () => {
  const cwd = folder()
  const file = join(cwd, 'app.log')
  fs.writeFileSync(file, '')
  fs.chmodSync(file, 0o666)
  fs.chmodSync(dirname(cwd), 0o711)
  fs.chmodSync(cwd, 0o555)
  const { stderr } = await run(
    `if (process.getuid() === 0) process.seteuid(65534)
     for (const file of ['app.log', 'denied.log']) new Logger({ file, fileMode: 'single', display: false }).warn(file)`,
    { cwd, env: { NODE_V8_COVERAGE: '' } },
  )
  fs.chmodSync(cwd, 0o755)
  assert.match(stderr, /^lslog: cannot write to .*denied\.log: EACCES.*\ndenied\.log\n$/)
  assert.equal(read(file), 'app.log\n')
})

test('the first batched or claimed entry may come from an exit handler, and no signal is handled', async () => {
  const file = newPath()
  const { stdout } = await run(
    `process.on('exit', () => {
       new Logger({ file: process.argv[2], fileMode: 'single', sync: false, display: false }).warn('last')
       console.log(process.eventNames().filter((name) => /^SIG(INT|TERM|HUP)/.test(String(name))))
     })`,
    { args: [file] },
  )
  assert.deepEqual([read(file), fs.existsSync(`${file}.lock`), stdout], ['last\n', false, '[]\n'])
})
