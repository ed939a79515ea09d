import assert from 'node:assert/strict'
import { appendFileSync, renameSync, writeFileSync } from 'node:fs'
import { test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { logFile, night, startCli } from '../support/cli.js'
import { until } from '../support/sandbox.js'

/** Gives a function that waits until the command has printed that much more, and nothing else. */
function watching(t, child) {
  t.after(() => child.kill())
  let expected = ''
  return async (more) => {
    expected += more
    await until(() => child.output.stdout.length >= expected.length)
    assert.equal(child.output.stdout, expected)
  }
}

test('-f follows through rename and truncation, and prints what was still added to the old file', async (t) => {
  const file = logFile(`${night('text')}[info] half`)
  const prints = watching(t, startCli(['-f', '-n', '1', '-l', 'info', file]))
  await prints(night('text', '3'))
  appendFileSync(file, ` a line\n${night('json', '12')}`)
  await prints(`[info] half a line\n${night('text', '2')}`)

  renameSync(file, `${file}.1`)
  appendFileSync(`${file}.1`, '[info] old\n')
  await prints('[info] old\n')
  writeFileSync(file, '[info] new\n')
  await prints('[info] new\n')
  appendFileSync(`${file}.1`, '[info] straggler\n')
  await prints('[info] straggler\n')

  writeFileSync(file, '[info] truncated, and longer than before\n')
  await prints('[info] truncated, and longer than before\n')
  writeFileSync(file, '[info] s\n')
  await prints('[info] s\n')
})

test('at the end of a live pipe the last entry is not held back, and late lines still belong to it', async (t) => {
  const child = startCli(['-l', 'error'])
  const prints = watching(t, child)
  child.stdin.write('[e')
  await delay(300)
  child.stdin.write('rror] a\n')
  await prints('[error] a\n')
  child.stdin.write('  more of a\n[info] hidden\n')
  await prints('  more of a\n')
  await delay(100)
  child.stdin.end('  more of hidden\n[alert] b\n')
  await prints('[alert] b\n')
  assert.equal((await child.done).code, 0)
})
