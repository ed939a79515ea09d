// A fault that lasts must not make each log call wait.
import assert from 'node:assert/strict'
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { AS_A_USER, inOpenFolder, OWN_CLOCK, onLinux } from '../../support/faults.js'
import { linesOf, run, shell } from '../../support/sandbox.js'

/** Logs 200 entries, two seconds apart, and prints how many of the calls slept. */
const sleepsOf = (options) => `${OWN_CLOCK}
  const { wait } = Atomics
  const sleepers = new Set()
  let call
  Atomics.wait = (array, index, value) => (sleepers.add(call), wait(array, index, value, 0))
  const app = new Logger({ display: false, ${options} })
  for (call = 0; call < 200; call++, now += 2000) app.warn('x'.repeat(99))
  console.log(sleepers.size)`

describe('at most one call sleeps', { concurrency: 2, ...onLinux }, () => {
  for (const fileMode of ['multi', 'single']) {
    test(`on a full disk, in ${fileMode} mode`, async () => {
      const source = sleepsOf(`file: 'app.log', fileMode: '${fileMode}'`)
      const { stdout, stderr } = await shell('ulimit -f 8; app', source, { env: { NODE_V8_COVERAGE: '' } })
      assert.match(stdout, /^[01]\n$/)
      assert.equal(linesOf(stderr).length, 1 + 200 - 81)
    })
  }

  test('where a file ends in half a line, and may only be read', async () => {
    const place = inOpenFolder()
    writeFileSync(join(place.cwd, 'app.log'), 'half', { mode: 0o444 })
    assert.equal((await run(AS_A_USER + sleepsOf(`file: 'app.log'`), place)).stdout, '1\n')
  })

  const LOCKS = {
    'an empty lock cannot be removed': [{ 'app.log.lock': '' }, 0o555],
    'the takeover of a dead lock never ends': [
      { 'app.log.lock': '0', 'app.log.lock.takeover': `${process.pid} \n` },
      0o777,
    ],
  }
  for (const [fault, [files, mode]] of Object.entries(LOCKS)) {
    test(`where ${fault}`, async () => {
      const place = inOpenFolder()
      const logs = join(place.cwd, 'logs')
      mkdirSync(logs)
      for (const [name, text] of Object.entries({ ...files, 'app.log': '' })) writeFileSync(join(logs, name), text)
      chmodSync(join(logs, 'app.log'), 0o666)
      chmodSync(logs, mode)
      const { stdout, stderr } = await run(AS_A_USER + sleepsOf(`file: 'logs/app.log', fileMode: 'single'`), place)
      chmodSync(logs, 0o777)
      assert.deepEqual([stdout, stderr], ['1\n', ''])
    })
  }
})
