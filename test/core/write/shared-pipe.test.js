// The scripts here import nothing but lslog: `node:assert` would open stderr early, which hides the fault.
import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { folder, launch, linesOf, numbered } from '../../support/sandbox.js'

const KILL = `process.kill(process.pid, 'SIGKILL')`
const ENTRIES = numbered(20000, 'entry ')
const loop = (other) => `for (let i = 0; i < 20000; i++) { log.warn('entry', i); ${other} }`
const ROW = `'row', i, 'x'.repeat(80)`

/** The lines that a slow reader gets from the script's stdout and stderr together. */
async function linesFrom(source) {
  const cwd = folder()
  writeFileSync(join(cwd, 'x.mjs'), `import log from 'lslog'; log.display(false); ${source}`)
  const line = '"$0" x.mjs 2>&1 | (sleep 1; cat)'
  return linesOf((await launch('bash', ['-c', line, process.execPath], { cwd }).done).stdout)
}
const entriesIn = (lines) => lines.filter((line) => line.includes('entry'))

describe('a pipe that others share', { concurrency: 4, skip: process.platform === 'win32' }, () => {
  for (const method of ['log', 'error']) {
    test(`under 2>&1, entries and console.${method} keep their order, and survive a kill`, async () => {
      const expected = ENTRIES.flatMap((entry, i) => [entry, `row ${i} ${'x'.repeat(80)}`])
      assert.ok((await linesFrom(`${loop(`console.${method}(${ROW})`)}; ${KILL}`)).join() === expected.join())
    })

    test(`after half a line that console.${method} has queued, an entry has a line of its own at exit`, async () => {
      const lines = await linesFrom(`console.${method}('x'.repeat(1e6)); ${loop('')}; process.exit()`)
      assert.deepEqual(lines.slice(1), ENTRIES)
    })
  }

  test("under 2>&1, an entry stays out of a file that the program has put in stderr's place", async () => {
    const lines = await linesFrom(`const fs = process.getBuiltinModule('fs')
      const own = fs.createWriteStream('', { fd: fs.openSync('own.txt', 'w') })
      Object.defineProperty(process, 'stderr', { value: own })
      own.write('mine')
      log.warn('entry')
      own.end(() => console.log('the file has', fs.readFileSync('own.txt', 'utf8')))`)
    assert.deepEqual(lines, ['entry', 'the file has mine'])
  })

  test('entries survive process.exit() while a child process that has inherited the pipe makes it non-blocking', async () => {
    const lines = await linesFrom(`log.warn('first')
      const { spawn } = process.getBuiltinModule('child_process')
      const source = 'process.stdout; process.send(1); process.on("disconnect", process.exit)'
      const child = spawn(process.execPath, ['-e', source], { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] })
      await new Promise((resolve) => child.on('message', resolve))
      for (let i = 0; i < 2000; i++) console.log(${ROW})
      ${loop(`console.log(${ROW})`)}; process.exit()`)
    assert.deepEqual(entriesIn(lines), ENTRIES)
  })
})

test('an endless script that is piped into head ends, with the line that the docs give', async () => {
  const cwd = folder()
  const source = `import { Logger } from 'lslog'
    const log = new Logger({ display: false, onError: (error) => error.code === 'EPIPE' && process.exit() })
    for (;;) log.warn('y')`
  writeFileSync(join(cwd, 'x.mjs'), source)
  const result = await launch('bash', ['-c', 'set -o pipefail; "$0" x.mjs | head -1', process.execPath], { cwd }).done
  assert.deepEqual(result, { code: 0, signal: null, stdout: 'y\n', stderr: '' })
})
