// The options of `rotating` that depend on the time: `every`, `utc`, and `keep` as an age.
import assert from 'node:assert/strict'
import fs from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { rotating } from 'lslog/outputs'
import { fixClock, NOW, quiet, setEnv } from '../support/loggers.js'
import { contents } from '../support/rotated-files.js'
import { folder, linesOf, numbered, run } from '../support/sandbox.js'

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

for (const [zone, change, day, next] of [
  ['America/New_York', 'go forward', '2025-03-09', '2025-03-10'],
  ['America/New_York', 'go back', '2025-11-02', '2025-11-03'],
  // Its clocks move by half an hour.
  ['Australia/Lord_Howe', 'go forward', '2025-10-04', '2025-10-05'],
  ['Australia/Lord_Howe', 'go back', '2025-04-05', '2025-04-06'],
]) {
  test(`with utc, days and hours are those of UTC while the clocks of ${zone} ${change}`, (t) => {
    setEnv(t, 'TZ', zone)
    fixClock(t, Date.parse(`${day}T00:10Z`))
    const root = folder()
    const sets = { day: { every: 'day' }, hour: { every: 'hour' }, 'd-%Y-%m-%d': {}, 'h-%Y-%m-%dT%H': {} }
    const logs = Object.entries(sets).map(([name, options]) => logIn(root, name, { utc: true, ...options }))
    const hours = numbered(24).map((hour) => hour.padStart(2, '0'))
    const textOf = (hour) => `${hour}:10\n${hour}:40\n`
    const wholeDay = hours.map(textOf).join('')
    for (const message of [...linesOf(wholeDay), 'next']) {
      for (const log of logs) log.info(message)
      t.mock.timers.tick(HOUR / 2)
    }
    assert.deepEqual(contents(root), {
      [`day.${day}.001`]: wholeDay,
      [`d-${day}`]: wholeDay,
      ...Object.fromEntries(hours.map((hour) => [`hour.${day}T${hour}.001`, textOf(hour)])),
      ...Object.fromEntries(hours.map((hour) => [`h-${day}T${hour}`, textOf(hour)])),
      ...Object.fromEntries(['day', 'hour', `d-${next}`, `h-${next}T00`].map((name) => [name, 'next\n'])),
    })
  })
}

test('a config file takes utc, also from a variable', async () => {
  const cwd = folder()
  const outputs = [`\${UTC}`, 'false'].map((utc, at) => ({ type: 'rotating', file: `${at}-%d.log`, utc }))
  fs.writeFileSync(join(cwd, 'log.json'), JSON.stringify({ print: false, outputs }))
  const { stderr } = await run(
    `import { watchConfig } from 'lslog/app'; Date.now = () => ${NOW}; watchConfig('log.json'); log.warn('m')`,
    { cwd, env: { UTC: 'true', TZ: 'Pacific/Auckland' } },
  )
  assert.deepEqual([stderr, Object.keys(contents(cwd))], ['', ['0-17.log', '1-18.log', 'log.json']])
})
