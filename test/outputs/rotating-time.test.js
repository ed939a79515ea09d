// The options of `rotating` that depend on the time: `every`, `utc`, and `keep` as an age.
import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, test } from 'node:test'
import { inspect } from 'node:util'
import { rotating } from 'lslog/outputs'
import { onLinux } from '../support/faults.js'
import { fixClock, NOW, quiet, setEnv } from '../support/loggers.js'
import { allLines, contents } from '../support/rotated-files.js'
import { folder, linesOf, newPath, numbered, run } from '../support/sandbox.js'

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

/** Makes files that were last written that many hours ago. */
function writtenHoursAgo(root, files, now = NOW) {
  for (const [name, hours] of Object.entries(files)) {
    const time = new Date(now - hours * HOUR)
    fs.writeFileSync(join(root, name), 'old\n')
    fs.utimesSync(join(root, name), time, time)
  }
  return root
}
const namesIn = (root) => fs.readdirSync(root).sort()

describe('keep as an age', () => {
  for (const [keep, hours] of Object.entries({ '12h': 12, '1.5d': 36, '14d': 336, '2w': 336 })) {
    test(`${keep} removes the files last written over ${hours} hours ago, whatever date they are named after`, (t) => {
      fixClock(t)
      const root = writtenHoursAgo(folder(), {
        'app.log.2001-01-01.001': hours - 0.01,
        'app.log.2001-01-01.002': hours + 0.01,
        'app.log.2026-03-17.001.gz': hours + 0.01,
      })
      logIn(root, 'app.log', { size: '1k', keep }).info('m')
      assert.deepEqual(namesIn(root), ['app.log', 'app.log.2001-01-01.001'])
    })
  }

  test('removes neither the live file nor any outside its set', (t) => {
    fixClock(t)
    const staying = ['a-2026.log', 'a-2027.log', 'a-2025.log.bak', 'a-2025.log.1', 'a-notes.log', 'b-2025.log'].sort()
    const root = writtenHoursAgo(folder(), Object.fromEntries([...staying, 'a-2025.log'].map((name) => [name, 99])))
    logIn(root, 'a-%Y.log', { keep: '1h' }).info('m')
    assert.deepEqual([namesIn(root), contents(root)['a-2026.log']], [staying, 'old\nm\n'])
  })

  for (const [name, options, files] of [
    ['app.log', { size: 4 }, ['app.log', 'app.log.2026-03-10.001', 'app.log.2026-03-18.001']],
    ['app-%m-%d.log', {}, ['app-03-17.log', 'app-03-10.log', 'app-03-18.log']],
  ]) {
    test(`runs again when ${name} is rotated`, (t) => {
      fixClock(t)
      const [live, old, made] = files
      const root = writtenHoursAgo(folder(), { [old]: 47 })
      const log = logIn(root, name, { keep: '2d', ...options })
      log.info('a')
      assert.deepEqual(namesIn(root), [live, old].sort())
      writtenHoursAgo(root, { [live]: 0 })
      t.mock.timers.tick(DAY)
      log.info('b')
      assert.deepEqual(namesIn(root), [live, made])
    })
  }

  test('leaves a file that it has just rotated for a late writer to finish, and then judges it', async (t) => {
    fixClock(t)
    for (const late of ['late\n', '']) {
      const root = writtenHoursAgo(folder(), { 'app.log': 99 })
      const opened = fs.openSync(join(root, 'app.log'), 'a')
      const log = logIn(root, 'app.log', { size: 4, keep: '1d' })
      log.info('new')
      if (late) fs.writeSync(opened, late)
      if (late) fs.futimesSync(opened, new Date(NOW), new Date(NOW))
      fs.closeSync(opened)
      await log.close()
      assert.deepEqual(allLines(root), late ? ['late', 'new', 'old'] : ['new'])
    }
  })

  test('runs at the start of a program that logs nothing, also behind a symbolic link', onLinux, async () => {
    const root = writtenHoursAgo(folder(), { 'a.log.2020-01-01.001': 25, 'a.log.2020-01-01.002': 23 }, Date.now())
    const cwd = folder()
    fs.symlinkSync(join(root, 'a.log'), join(cwd, 'link.log'))
    const source = `import { rotating } from 'lslog/outputs'; rotating({ file: 'link.log', every: 'day', keep: '1d' })`
    assert.deepEqual([(await run(source, { cwd })).stderr, namesIn(root)], ['', ['a.log.2020-01-01.002']])
  })

  test('has run when a logger that logged nothing is closed', async (t) => {
    fixClock(t)
    const root = writtenHoursAgo(folder(), { '2001.log': 2 })
    await logIn(root, '%Y.log', { keep: '1h' }).close()
    assert.deepEqual(namesIn(root), [])
  })

  test('works from a config file, where digits still count files, and a bad file removes nothing', async () => {
    const staying = async (keep, ...more) => {
      const cwd = writtenHoursAgo(folder(), { 2001: 72, 2002: 48, 2003: 1 }, Date.now())
      const config = newPath('log.json')
      const outputs = [{ type: 'rotating', file: join(cwd, '%Y'), keep }, ...more]
      fs.writeFileSync(config, JSON.stringify({ print: false, outputs }))
      await run(`import { watchConfig } from 'lslog/app'; try { watchConfig('log.json') } catch {} log.warn('m')`, {
        cwd: dirname(config),
      })
      return namesIn(cwd).filter((name) => name < 2020)
    }
    assert.deepEqual(await staying('1d'), ['2003'])
    assert.deepEqual(await staying('2'), ['2002', '2003'])
    assert.deepEqual(await staying('1d', { type: 'unknown' }), ['2001', '2002', '2003'])
  })

  test('with any other unit throws', () => {
    for (const keep of ['6m', '14', '-1d', 'd', 1.5, null]) {
      assert.throws(() => rotating({ file: newPath(), size: 1, keep }), {
        message: `lslog: invalid keep ${inspect(keep)}; use a whole number of files, or an age such as '12h', '14d' or '2w'`,
      })
    }
  })
})
