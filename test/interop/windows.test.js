// Node for Windows, under Wine.
import assert from 'node:assert/strict'
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { after, before, describe, test } from 'node:test'
import { allLines, contents } from '../support/rotated-files.js'
import { folder, launch, linesOf, numbered, ROOT, read, script, until } from '../support/sandbox.js'
import { onPath, otherNode } from './programs.js'

const [wine, wineserver, terminal] = ['wine', 'wineserver', 'script'].map(onPath)
const node = otherNode('Node for Windows', 'windows/node.exe')
const home = folder()
const env = {
  WINEPREFIX: join(home, 'wine'),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
  LC_ALL: 'C.UTF-8',
}
const drive = join(env.WINEPREFIX, 'drive_c')
const ROTATING = `import { rotating } from 'lslog/outputs';`
let count = 0

function newCase() {
  const cwd = join(drive, `cases/${count++}`)
  mkdirSync(cwd, { recursive: true })
  return cwd
}

/** The command that runs a script from drive C. */
const command = (source) =>
  `"${wine.path}" "${node.path}" "C:/${script(source, join(drive, `${count++}.mjs`))
    .split('/')
    .at(-1)}"`

/** Wine's Node cannot write to a Unix pipe, so its output goes through files. */
async function run(source, cwd = newCase()) {
  const [out, err] = [join(folder(), 'out'), join(folder(), 'err')]
  const { code } = await launch('sh', ['-c', `${command(source)} </dev/null >${out} 2>${err}`], { cwd, env }).done
  return {
    code,
    stdout: read(out),
    stderr: read(err).replace(/^it looks like wine32 is missing[\s\S]*?i386"\n/, ''),
    cwd,
  }
}

async function onConsole(line) {
  const { stdout } = await launch(terminal.path, ['-qec', line, '/dev/null'], { env, cwd: newCase() }).done
  return stdout
}

describe('Node for Windows, under Wine', { skip: wine.skip || node.skip || terminal.skip, concurrency: 2 }, () => {
  before(async () => {
    const { code } = await launch('sh', ['-c', `"${wine.path}" winecfg -v win10 >/dev/null 2>&1`], { env }).done
    assert.equal(code, 0)
    for (const part of ['package.json', 'dist'])
      cpSync(join(ROOT, part), join(drive, 'node_modules/lslog', part), { recursive: true })
  })
  after(() => launch(wineserver.path, ['--wait'], { env }).done)

  test('levels, children, LS_LEVEL and the caller', async () => {
    const { code, stdout, stderr } =
      await run(`const app = new Logger({ name: process.platform, display: { time: false } })
      app.debug('hidden'); app.child('scan').error('café', { to: 'a b' })
      process.env.LS_LEVEL = 'debug'
      app.child('c', { display: { proc: true } }).debug('shown')`)
    assert.deepEqual([code, stderr], [0, ''])
    assert.match(stdout, /^\[error\]\[win32\.scan\] café to="a b"\n\[debug\]\[win32\.c\]\[.*\d+\.mjs\|4\] shown\n$/)
  })

  test('a console shows text that is not ASCII, from the main thread, a worker and the command', async () => {
    const shown = await onConsole(
      command(`import { Worker, isMainThread } from 'node:worker_threads'
        log.warn(isMainThread ? 'main-café✓' : 'worker-café✓')
        if (isMainThread) new Worker(new URL(import.meta.url)).on('exit', () => {
          new Logger({ file: 'stderr' }).warn('stderr-café✓')
          new Logger({ file: 'app.log' }).warn('command-café✓')
          process.getBuiltinModule('node:child_process').spawnSync(process.execPath, ['C:/node_modules/lslog/dist/cli.js', 'app.log'], { stdio: 'inherit' })
          process.exit()
        })`),
    )
    assert.deepEqual(shown.match(/(main|worker|stderr|command)-caf../g), [
      'main-café✓',
      'worker-café✓',
      'stderr-café✓',
      'command-café✓',
    ])
  })

  test('a pipe gets every line before process.exit()', async () => {
    const flood = `const { log } = require('lslog'); log.display(false); for (let i = 0; i < 3000; i++) log.warn('é' + i); process.exit()`
    const { stdout } = await run(`import { execFileSync } from 'node:child_process'
      fs.writeSync(1, execFileSync(process.execPath, ['-e', ${JSON.stringify(flood)}]))`)
    assert.deepEqual(linesOf(stdout), numbered(3000, 'é'))
  })

  for (const mode of [{}, { fileMode: 'single' }, { sync: false }, { sync: 'disk' }]) {
    const options = `{ display: false, ...${JSON.stringify(mode)}`

    test(`a file with ${JSON.stringify(mode)} is emptied, and has every line after process.exit()`, async () => {
      const { stderr, cwd } = await run(`fs.mkdirSync('a b'); fs.writeFileSync('a b/app.log', 'old')
        const app = new Logger(${options}, file: 'a b\\\\app.log', writeMode: 'w' })
        for (let i = 0; i < 300; i++) app.warn('é' + i)
        process.exit()`)
      assert.deepEqual([stderr, contents(cwd)], ['', { 'a b/app.log': `${numbered(300, 'é').join('\n')}\n` }])
    })

    test(`rotation with ${JSON.stringify(mode)} keeps the newest files, compressed`, async () => {
      const { stderr, cwd } = await run(`${ROTATING}
        const app = new Logger({ print: false, outputs: [rotating(${options}, file: 'logs/app.log', size: 2, keep: 2, gzip: true })] })
        for (const message of 'abcde') app.warn(message)`)
      assert.deepEqual([stderr, Object.values(contents(cwd))], ['', ['e\n', 'c\n', 'd\n']])
      assert.equal(readdirSync(join(cwd, 'logs')).filter((name) => name.endsWith('.gz')).length, 2)
    })
  }

  test("a file in a drive's root is written and rotated, though Windows refuses to make that folder", async () => {
    // Wine is more lenient here than Windows, so the script adds the refusal.
    const { stderr } = await run(`${ROTATING} const { mkdirSync } = fs
      fs.mkdirSync = (folder, options) => { if (folder === 'C:\\\\') throw new Error('EPERM'); return mkdirSync(folder, options) }
      const app = new Logger({ file: 'C:\\\\plain.log', display: false, outputs: [rotating({ file: 'C:\\\\root.log', size: 2, display: false })] })
      app.warn('a'); app.warn('b')`)
    assert.deepEqual([stderr, read(join(drive, 'plain.log')), read(join(drive, 'root.log'))], ['', 'a\nb\n', 'b\n'])
  })

  test('a claim keeps a second process out, and is taken over after a kill', async () => {
    const cwd = newCase()
    const setUp = `const app = new Logger({ file: 'app.log', fileMode: 'single', display: false })`
    const owner = run(
      `${setUp}; app.warn('first'); fs.writeFileSync('ready', '')
       setInterval(() => fs.existsSync('ready') || process.kill(process.pid, 'SIGKILL'), 20)`,
      cwd,
    )
    await until(() => existsSync(join(cwd, 'ready')))
    const second = await run(`${setUp}; app.warn('second'); fs.unlinkSync('ready')`, cwd)
    assert.match(second.stderr, /process \d+ has claimed it.*\nsecond\n$/)
    await owner
    await run(`${setUp}; app.warn('third')`, cwd)
    assert.deepEqual(contents(cwd), { 'app.log': 'first\nthird\n' })
  })

  // They take turns, since under Wine appends at the same moment overwrite each other, with or without lslog.
  test('two processes rotate one file while the other has it open, and end with every line once', async () => {
    const cwd = newCase()
    const source = (id) => `${ROTATING} import { setTimeout as delay } from 'node:timers/promises'
      const app = new Logger({ print: false, outputs: [rotating({ file: 'logs/app.log', size: 200, display: false })] })
      for (let turn = ${id}; turn < 20; turn += 2) {
        while (turn > 0 && !fs.existsSync('done' + (turn - 1))) await delay(5)
        for (let i = 0; i < 30; i++) app.warn(turn * 30 + i)
        fs.openSync('logs/app.log')
        fs.writeFileSync('done' + turn, '')
      }`
    const results = await Promise.all(numbered(2).map((id) => run(source(id), cwd)))
    assert.equal(results.map(({ stderr }) => stderr).join(''), '')
    assert.deepEqual(allLines(cwd), numbered(600).sort())
    assert.ok(readdirSync(join(cwd, 'logs')).length > 9)
  })
})
