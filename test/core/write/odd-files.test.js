import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, test } from 'node:test'
import { Logger } from 'lslog'
import { AS_A_USER, asPlatform, inOpenFolder, OWN_CLOCK, onLinux } from '../../support/faults.js'
import { captureStderr, fixClock } from '../../support/loggers.js'
import { folder, launch, newPath, read, run, script, shell } from '../../support/sandbox.js'

const bare = (options) => new Logger({ display: false, ...options })
const MODES = [{}, { fileMode: 'single' }, { sync: false }, { sync: 'disk' }]

test('after half a line from an earlier run, the first entry starts a new line, if entries end in one', async () => {
  const cases = [
    ['half', {}, 'half\na\nb\n'],
    ['whole\n', {}, 'whole\na\nb\n'],
    ['', {}, 'a\nb\n'],
    ['half', { eol: '\r\n' }, 'half\r\na\r\nb\r\n'],
    ['half', { eol: ';' }, 'halfa;b;'],
    ['half', { writeMode: 'w' }, 'a\nb\n'],
  ]
  for (const mode of MODES) {
    for (const [before, options, after] of cases) {
      const file = newPath()
      fs.writeFileSync(file, before)
      const log = bare({ file, ...mode, ...options })
      log.warn('a')
      log.warn('b')
      await log.close()
      assert.equal(read(file), after)
    }
  }
})

test('a line that another writer is still in the middle of is not taken for half a line', (t) => {
  const file = newPath()
  fs.writeFileSync(file, 'under')
  t.mock.method(Atomics, 'wait', () => fs.appendFileSync(file, ' way\n'))
  bare({ file }).warn('m')
  assert.equal(read(file), 'under way\nm\n')
})

test('a file that may be written but not read gets no empty line', onLinux, async () => {
  const place = inOpenFolder()
  const file = join(place.cwd, 'app.log')
  fs.writeFileSync(file, 'old\n')
  fs.chmodSync(file, 0o222)
  const { stderr } = await run(`${AS_A_USER} new Logger({ file: 'app.log', display: false }).warn('m')`, place)
  fs.chmodSync(file, 0o644)
  assert.deepEqual([stderr, read(file)], ['', 'old\nm\n'])
})

test('a backlog that is released after a single file was moved goes to the new file', (t) => {
  fixClock(t)
  const file = newPath()
  const log = bare({ file, fileMode: 'single', backlog: 5 })
  log.warn('before')
  log.debug('kept')
  fs.renameSync(file, `${file}.1`)
  t.mock.timers.tick(5000)
  log.error('failed')
  assert.deepEqual([read(`${file}.1`), read(file).match(/^\w+/gm)], ['before\n', ['kept', 'failed']])
})

describe('a symbolic link', onLinux, () => {
  test('is claimed as the real file, which need not exist yet', async () => {
    const root = folder()
    fs.symlinkSync('data/real.log', join(root, 'step.log'))
    fs.symlinkSync('step.log', join(root, 'link.log'))
    const log = bare({ file: join(root, 'link.log'), fileMode: 'single' })
    log.warn('owner')
    for (const name of ['data/real.log', 'step.log']) {
      const { stderr } = await run(`new Logger({ file: '${name}', writeMode: 'w' })`, { cwd: root })
      assert.match(stderr, new RegExp(`process ${process.pid} has claimed it`))
    }
    await log.close()
    assert.deepEqual([read(log.file()), fs.readdirSync(join(root, 'data'))], ['owner\n', ['real.log']])
    assert.equal(log.file(), join(root, 'link.log'))
  })

  test('that is pointed elsewhere takes the claim with it', (t) => {
    fixClock(t)
    const link = newPath('link')
    fs.symlinkSync('a', link)
    const log = bare({ file: link, fileMode: 'single' })
    fs.unlinkSync(link)
    fs.symlinkSync('b', link)
    t.mock.timers.tick(1000)
    log.warn('m')
    assert.deepEqual([fs.readdirSync(dirname(link)).sort(), read(link)], [['a', 'b', 'b.lock', 'link'], 'm\n'])
  })

  test('to itself is a failed write', (t) => {
    captureStderr(t)
    const link = newPath('link')
    fs.symlinkSync('link', link)
    const log = bare({ file: link })
    assert.deepEqual([log.warn('m'), log.getError().code], [undefined, 'ELOOP'])
  })
})

test('a file whose claim cannot be read is not emptied, and the claim is not removed', onLinux, async () => {
  const place = inOpenFolder()
  const file = join(place.cwd, 'app.log')
  fs.writeFileSync(file, 'owner\n')
  fs.chmodSync(file, 0o666)
  fs.writeFileSync(`${file}.lock`, `${process.pid}\n`, { mode: 0 })
  const { stderr } = await run(
    `${AS_A_USER} new Logger({ file: 'app.log', fileMode: 'single', writeMode: 'w' })`,
    place,
  )
  assert.match(stderr, /^lslog: cannot write to .*EACCES.*app\.log\.lock/)
  assert.deepEqual([read(file), fs.existsSync(`${file}.lock`)], ['owner\n', true])
})

describe('a FIFO', { ...onLinux, concurrency: 2 }, () => {
  const throughFifo = (source) => shell('mkfifo fifo; (cat fifo; touch ended) & app; wait', source)
  const WATCHDOG = `import { Worker } from 'node:worker_threads'
    new Worker('setTimeout(() => process.kill(process.pid, "SIGKILL"), 30000)', { eval: true }).unref();`

  for (const mode of [...MODES, { writeMode: 'w' }]) {
    test(`stays open until the logger is closed, with ${JSON.stringify(mode)}`, async () => {
      const { stdout, stderr } =
        await throughFifo(`${WATCHDOG} import { setTimeout as delay } from 'node:timers/promises'
        const app = new Logger({ file: 'fifo', display: false, ...${JSON.stringify(mode)} })
        for (const message of 'abc') { app.warn(message); await delay(50) }
        await app.close()
        while (!fs.existsSync('ended')) await delay(10)`)
      assert.deepEqual([stdout, stderr], ['a\nb\nc\n', ''])
    })
  }

  test('stays open under rotating too', async () => {
    const { stdout, stderr } = await throughFifo(`${WATCHDOG} import { rotating } from 'lslog/outputs'
      const app = new Logger({ print: false, outputs: [rotating({ file: 'fifo', size: 1, display: false })] })
      for (const message of 'abc') { app.warn(message); await new Promise((go) => setTimeout(go, 50)) }`)
    assert.deepEqual([stdout, stderr], ['a\nb\nc\n', ''])
  })

  test('sends entries to stderr between one reader and the next', async () => {
    const { stdout, stderr } = await shell(
      'mkfifo fifo; app',
      `${WATCHDOG} ${OWN_CLOCK} const listen = () => fs.openSync('fifo', fs.constants.O_NONBLOCK)
       const app = new Logger({ file: 'fifo', display: false }), first = listen()
       app.warn('a'); fs.readSync(first, Buffer.alloc(2)); fs.closeSync(first)
       now += 2000; app.warn('b')
       const second = listen(), bytes = Buffer.alloc(9)
       app.warn('c'); fs.writeSync(1, bytes, 0, fs.readSync(second, bytes))`,
    )
    assert.match(stderr, /^lslog: cannot write to .*EPIPE.*\nb\n$/)
    assert.equal(stdout, 'c\n')
  })
})

describe('the paths of stdout and stderr', { ...onLinux, concurrency: 2 }, () => {
  const mixed = (file, method) =>
    `const app = new Logger({ file: '${file}', display: false }); app.warn('first entry'); console.${method}('b'); app.warn('c')`

  for (const [file, fd, method] of [
    ['/dev/stdout', 1, 'log'],
    ['/dev/stderr', 2, 'error'],
    ['/dev/fd/1', 1, 'log'],
    ['link', 1, 'log'],
  ]) {
    test(`${file} shares a redirected file with the console, and works on a socket`, async () => {
      const line = `ln -s /dev/stdout link; app ${fd}> out; cat out >&${fd}; app`
      const result = await shell(line, mixed(file, method))
      assert.equal(result[fd === 1 ? 'stdout' : 'stderr'], 'first entry\nb\nc\n'.repeat(2))
    })
  }

  test('rotating leaves alone the file that /dev/stdout is redirected to', async () => {
    const { stdout, stderr } = await shell(
      'app > out; cat out; ls',
      `import { rotating } from 'lslog/outputs'
       const app = new Logger({ print: false, outputs: [rotating({ file: '/dev/stdout', size: 1, display: false })] })
       app.warn('a'); app.warn('b')`,
    )
    assert.deepEqual([stdout, stderr], ['a\nb\nout\n', ''])
  })
})

describe("sync: 'disk'", onLinux, () => {
  const SPY = `${OWN_CLOCK} const { fsyncSync } = fs, home = process.cwd()
    fs.fsyncSync = (fd) => {
      const file = fs.readlinkSync('/proc/self/fd/' + fd)
      if (file.startsWith(home)) console.log('.' + file.slice(home.length))
      fsyncSync(fd)
    };`

  for (const fileMode of ['multi', 'single']) {
    test(`syncs the folders of a new ${fileMode} file, once for each file`, async () => {
      const { stdout } = await run(`${SPY}
        const app = new Logger({ file: 'new/app.log', sync: 'disk', fileMode: '${fileMode}' })
        app.warn('a'); app.warn('b'); console.log('removed'); fs.unlinkSync('new/app.log')
        now += 1000; app.warn('c'); app.warn('d')`)
      assert.equal(stdout, './new\n.\nremoved\n./new\n.\n')
    })
  }

  test('calls fsync for each entry where the platform is macOS', async () => {
    const source = `${SPY} const app = new Logger({ file: 'app.log', sync: 'disk' }); app.warn('a'); app.warn('b')`
    assert.equal((await run(source, { flags: ['--import', asPlatform('darwin')] })).stdout, '.\n./app.log\n./app.log\n')
  })

  test('writes in a folder that cannot be opened', async () => {
    const place = inOpenFolder()
    fs.chmodSync(place.cwd, 0o333)
    const { stderr } = await run(`${AS_A_USER} log.file('app.log', { sync: 'disk' }); log.raw('m')`, place)
    fs.chmodSync(place.cwd, 0o755)
    assert.deepEqual([stderr, read(join(place.cwd, 'app.log'))], ['', 'm'])
  })
})

for (const fileMode of ['multi', 'single']) {
  test(`a ${fileMode} file in a folder that cannot be made is a failed write at once`, onLinux, async () => {
    const source = `import { rotating } from 'lslog/outputs'
      const options = { file: '/proc/nope/deeper/x.log', fileMode: '${fileMode}', display: false }
      new Logger({ ...options, outputs: [rotating({ ...options, every: 'day' })] }).warn('kept')`
    const { stdout, stderr } = await launch('timeout', ['-s', 'KILL', '20', process.execPath, script(source)]).done
    assert.match(stdout + stderr, /^lslog: cannot write to \/proc\/nope\/deeper\/x\.log: ENOENT.*\nkept\nkept\n$/)
  })
}
