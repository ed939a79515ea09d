// On a real pseudo-terminal, which util-linux's `script` provides.
import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { CLI, logFile, lslog, night } from '../support/cli.js'
import { launch, script } from '../support/sandbox.js'
import { onPath } from './programs.js'

const { path, skip } = onPath('script')

async function onTerminal(args, env, expectedCode = 0) {
  const command = `"${process.execPath}" ${args}`
  const { code, stdout } = await launch(path, ['-qec', command, '/dev/null'], { env: { TERM: 'xterm', ...env } }).done
  assert.equal(code, expectedCode)
  return stdout.replaceAll('\r\n', '\n')
}

describe('on a terminal', { skip: skip || (process.platform !== 'linux' && "it needs util-linux's script") }, () => {
  test('the logger uses colour, unless NO_COLOR is set', async () => {
    const app = script(`log.display({ time: false }); log.error('m')`)
    assert.equal(await onTerminal(app), '\x1b[1;31m[error]\x1b[0m m\n')
    assert.equal(await onTerminal(app, { NO_COLOR: '1' }), '[error] m\n')
  })

  test('die shows its line on the screen once, wherever the log goes', async () => {
    const places = [
      `file: 'app.log'`,
      `file: 'stdout', sync: false`,
      `file: ['app.log', 'stderr']`,
      `file: 'app.log', outputs: [{ level: 'alert' }]`,
      `file: 'app.log', outputs: [forward(console)]`,
      `file: rotating({ file: 'app.log', size: '1m' })`,
    ]
    const dying = (options) =>
      script(
        `import { forward, rotating } from 'lslog/outputs'; new Logger({ display: false, ${options} }).die('no input')`,
      )
    for (const options of places)
      assert.equal(await onTerminal(dying(options), { NO_COLOR: '1' }, 1), 'no input\n', options)
    assert.equal(await onTerminal(`${dying('')} > out`, {}, 1), 'no input\n')
    const underCron = await launch(process.execPath, [dying(places[0])]).done
    assert.deepEqual(underCron, { code: 1, signal: null, stdout: '', stderr: '' })
  })

  test('a worker uses colour as the main thread does', async () => {
    const app = script(`import { Worker, isMainThread } from 'node:worker_threads'
      if (isMainThread) new Worker(new URL(import.meta.url))
      else new Logger({ display: { time: false } }).error('m')`)
    assert.equal(await onTerminal(app), '\x1b[1;31m[error]\x1b[0m m\n')
    assert.equal(await onTerminal(app, { NO_COLOR: '1' }), '[error] m\n')
    assert.equal(await onTerminal(`${app} | cat`), '[error] m\n')
  })

  test('the command shows its help when it has nothing to read', async () => {
    assert.equal(await onTerminal(CLI), await lslog(['--help']))
  })

  test('a long run shows its progress, and clears it', async () => {
    // A clock that runs fast makes every run a long one.
    const fastClock = script('let now = 0; performance.now = () => (now += 1000)')
    const file = logFile(night('json').repeat(5000))
    const shown = await onTerminal(`--import ${fastClock} ${CLI} -g nothing ${file}`)
    assert.match(shown, /^(\r\x1b\[Kreading… \d+%){2,}\r\x1b\[K$/)
    assert.equal(await lslog(['-g', 'nothing', file], { flags: ['--import', fastClock] }), '')
  })
})
