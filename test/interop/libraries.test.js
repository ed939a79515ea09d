// Holds lslog against console.log: no secret that it hides, no key fact less, and not much more text.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { format as consoleFormat } from 'node:util'
import { $ } from 'zx'
import { quiet } from '../support/loggers.js'
import { shell } from '../support/sandbox.js'
import { CASES, SECRET } from './library-cases.js'
import { MODULES } from './programs.js'

for (const [title, { make, facts, redact, most, consoleLeaks, skip }] of Object.entries(CASES)) {
  test(title, { skip }, async (t) => {
    const args = await make(t)
    const theirs = consoleFormat(...args)
    if (!redact && !consoleLeaks) assert.equal(theirs.includes(SECRET), false, 'console.log hides the secret')
    for (const format of ['text', 'json']) {
      const line = quiet({ format, redact }).error(...args)
      assert.equal(line.includes(SECRET), false, `the secret is in ${line.slice(0, 2000)}`)
      for (const fact of facts) assert.ok(line.includes(fact), `${fact} is not in ${line.slice(0, 2000)}`)
      assert.ok(line.length <= (most ?? Math.max(5 * theirs.length, 4000)), `${line.length} against ${theirs.length}`)
    }
  })
}

test("while mock-fs is active, a line reaches a piped stdout as console.log's does", async () => {
  const { stdout, stderr } = await shell(
    'app | cat',
    `import mock from '${pathToFileURL(MODULES)}/mock-fs/lib/index.js'
    log.display(false); log.warn('before')
    mock({}); console.log('console'); log.warn('during'); mock.restore()
    log.warn('after')`,
  )
  assert.deepEqual([stdout, stderr], ['before\nconsole\nduring\nafter\n', ''])
})

test("a zx command's entry has what console.log shows of it, less what a rule covers", async () => {
  const passed = await $`echo hello`
  const failed = await $({ quiet: true })`echo out; echo err >&2; exit 3`.catch((error) => error)
  const entryOf = (redact, ...args) => JSON.parse(quiet({ format: 'json', redact }).warn(...args))
  assert.deepEqual(
    [entryOf(undefined, 'got %s', passed).msg, entryOf('pin', 'got %s', passed).msg],
    ['got hello', 'got hello'],
  )
  const { exitCode, stdout, stderr } = entryOf(undefined, 'failed', failed).err
  assert.deepEqual([exitCode, stdout, stderr], [3, 'out\n', 'err\n'])
  const long = await $`seq 5000`
  assert.equal(entryOf(undefined, 'got', long).err.stdout, long.stdout)
  assert.doesNotMatch(JSON.stringify(entryOf('stdout', 'got %s', passed)), /hello/)
})
