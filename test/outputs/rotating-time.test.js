// The options of `rotating` that depend on the time: `every`, `utc`, and `keep` as an age.
import assert from 'node:assert/strict'
import { join } from 'node:path'
import { test } from 'node:test'
import { rotating } from 'lslog/outputs'
import { fixClock, quiet } from '../support/loggers.js'
import { contents } from '../support/rotated-files.js'
import { folder } from '../support/sandbox.js'

const HOUR = 3_600_000
const DAY = 24 * HOUR
const logIn = (root, name, options) =>
  quiet({ outputs: [rotating({ file: join(root, name), display: false, ...options })] })

test("every may be 'daily' or 'hourly'", (t) => {
  fixClock(t)
  const root = folder()
  const logs = ['daily', 'hourly'].map((every) => logIn(root, every, { every }))
  for (const [message, wait] of Object.entries({ a: HOUR, b: DAY, c: 0 })) {
    for (const log of logs) log.info(message)
    t.mock.timers.tick(wait)
  }
  assert.deepEqual(contents(root), {
    daily: 'c\n',
    'daily.2026-03-17.001': 'a\nb\n',
    hourly: 'c\n',
    'hourly.2026-03-17T16.001': 'a\n',
    'hourly.2026-03-17T17.001': 'b\n',
  })
})
