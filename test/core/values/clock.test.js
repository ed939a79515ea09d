// What is written for plain data does not depend on the clock.
import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { start, until } from '../../support/sandbox.js'

/** Logs 3,000 rows. Each row whose id is in `stops` has a getter that stops the process, for longer than the limit. */
async function loggedWithPauses(stops, row) {
  const child = start(`const rows = Array.from({ length: 3000 }, (_, id) => (${row}))
    const stop = () => { fs.writeSync(2, '.'); process.kill(process.pid, 'SIGSTOP') }
    for (const id of ${JSON.stringify(stops)}) rows[id] = { get id() { stop(); return id } }
    const line = new Logger({ format: 'json', print: false }).warn('m', { rows })
    console.log(JSON.parse(line).rows.length, JSON.stringify(JSON.parse(line).rows.at(-1)))`)
  let isDone = false
  child.done.then(() => {
    isDone = true
  })
  for (let seen = 0; await until(() => isDone || child.output.stderr.length > seen); seen++) {
    if (isDone) break
    await delay(1200)
    child.kill('SIGCONT')
  }
  return child.output.stdout
}

describe('a process that is paused during a call', { concurrency: 2, skip: process.platform === 'win32' }, () => {
  test('writes getters and toJSON whole after one pause', async () => {
    const row = '{ get id() { return id }, price: { toJSON: () => 1 } }'
    assert.equal(await loggedWithPauses([500], row), '3000 {"id":2999,"price":1}\n')
  })

  test('writes plain data whole after any number of pauses', async () => {
    const row = `{ id, at: new Date(0), tags: new Set(['a']) }`
    assert.equal(
      await loggedWithPauses([200, 400, 600, 800, 1000, 1200, 1400], row),
      '3000 {"id":2999,"at":"1970-01-01T00:00:00.000Z","tags":["a"]}\n',
    )
  })
})
