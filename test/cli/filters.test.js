import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { describe, test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { logFile, lslog, night, skipped, startCli, withNotices } from '../support/cli.js'
import { folder, linesOf, newPath, numbered, ROOT, read } from '../support/sandbox.js'

const FILTERS = [
  [[], '0123'],
  [['-l', 'ERROR'], '2'],
  [['-l', '-1'], ''],
  [['--level==debug+warn'], '13'],
  [['-l', 'backup.db=debug'], '123'],
  [['--name', 'backup.db'], '12'],
  [['--name', '*x', '--name', 'backup.db', '-l', '4'], '23'],
  [['--tag', 'run1'], '1'],
  [['--since', '2026-03-17 23:00', '--until', '2026-03-18T03:00:00,5+02'], '12'],
  [['--since', '2026-03-18'], '23'],
  [['--since', '2026/03/18', '--until', '2026-3-18 1:30'], '2'],
  [['--since', '20260317T230000Z', '--until', '20260318T0300+0200'], '12'],
  [['-g', 'at query|files=3$'], '02'],
  [['-w', 'table=a b', '-w', 'err.code=ETIMEDOUT'], '2'],
  [['-w', 'user.id=7'], '1'],
  [['-w', 'files>=3'], '0'],
  [['-w', 'code=ETIMEDOUT'], '2'],
  [['-w', 'table="a b"'], '2'],
  [['-w', 'level>=warn'], '23'],
  [['-w', 'level!=debug'], '023'],
  [['-w', 'time<2026-03-17 23:30'], '01'],
  [['--name', 'backup.db, backup.dbx'], '123'],
  [['--tag', 'run1,run*'], '1'],
  [['-w', 'level=warning', '-w', 'msg=slow', '-w', 'logger=backup.dbx'], '3'],
  [['-w', 'level=warn', '-w', 'msg=slow', '-w', 'logger=backup.dbx'], '3'],
  [['-i', '-g', 'CAFÉ|etimedout'], '12'],
  [['-i', '-w', 'table=A B'], '2'],
  [['-i', '-w', 'table="A b"'], '2'],
  [['-i', '-w', 'msg=CAF*'], '1'],
  [['-i', '-w', 'msg!=SLOW'], '012'],
  [['-i', '-w', 'msg>=SLOW', '-w', 'msg<=SLOW'], '3'],
  [['-i', '-w', 'User.ID=7'], '1'],
  [['-i', '-w', 'Code=etimedout', '-w', 'ERR.Name=error'], '2'],
  [['--ignore-case', '-w', 'Level>=WARN'], '23'],
  [['-i', '--name', 'Backup.DB', '--tag', 'RUN1'], '1'],
  [['--name', 'Backup.DB', '--tag', 'RUN1'], '1'],
  [['-w', 'table=A B'], ''],
  [['-v', '-g', 'at query'], '013'],
  [['-v', '-g', 'started', '-g', 'slow'], '12'],
  [['-ivg', 'SLOW', '-l', 'warn'], '2'],
  [['--invert-match', '-g', 'slow', '-n', '1'], '2'],
  [['-n', '2'], '23'],
  [['-n1', '--name', 'backup.db'], '2'],
  [['-n', '0'], ''],
]

describe('flags', { concurrency: 2 }, () => {
  for (const [args, numbers] of FILTERS) {
    test(`lslog ${args.join(' ')} picks the same whole entries from text and from JSON`, async () => {
      for (const format of ['text', 'json'])
        assert.equal(await lslog([...args, logFile(night(format))]), night('text', numbers))
    })
  }

  const MISTAKES = [
    [['--levle', '1'], /invalid flag '--levle'.*did you mean --level/],
    [['-x'], /invalid flag '-x'/],
    [['-l'], /-l needs a value/],
    [['--name', '--json'], /--name needs a value/],
    [['--json=1'], /--json takes no value/],
    [['-l', 'loud'], /invalid --level 'loud'/],
    [['--since', 'soon'], /invalid --since 'soon'/],
    [['--since', '2026'], /invalid --since '2026'/],
    [['--since', '25:00'], /invalid --since '25:00'/],
    [['--since', '03/04/2026'], /'03\/04\/2026'.*day and month could be either way round/],
    [['--until', '17.3.26 9:00'], /'17.3.26 9:00'.*year first/],
    [['--until', '2026-02-30'], /invalid --until/],
    [['-g', '('], /--grep: Invalid regular expression/],
    [['-w', 'a'], /KEY=VALUE/],
    [['-w', 'a>='], /invalid --where 'a>='/],
    [['--since', '1h', '--until', '2h'], /--since \(.+\) is later than --until \(.+\)/],
    [['-l=loud'], /invalid --level '=loud'/],
    [['-v', '-l', 'error'], /-v keeps what -g does not match, so it needs -g/],
    [['-A', '-1'], /invalid --after-context '-1'/],
    [['-B', 'app.log'], /invalid --before-context 'app.log'/],
    [['--stats', '-C', '0'], /cannot go with -A, -B or -C/],
    [['-n', 'x'], /invalid --lines 'x'/],
    [['--stats', '-f'], /cannot go with --follow/],
    [['none.log'], /cannot read none\.log: no such file or directory\n/],
    [[folder()], /it is a folder/],
    [[process.execPath], /it is a binary file/],
  ]
  for (const [args, message] of MISTAKES) {
    test(`a mistake gets one line and exit code 2: ${message.source}`, async () => {
      const { code, stdout, stderr } = await startCli(args, { input: '' }).done
      assert.deepEqual([code, stdout, linesOf(stderr).length], [2, '', 1])
      assert.match(stderr, message)
    })
  }
})

test('-i finds a key however each entry spells it, and letters of any alphabet', async () => {
  const lines = ['[info] a userId=Ann\n', '[info] b USERID=ANN\n', '[info] c userid=ΟΔΟΣΤ\n']
  const input = lines.join('')
  assert.equal(await lslog(['-i', '-w', 'userID=ann'], { input }), lines[0] + lines[1])
  assert.equal(await lslog(['-i', '-w', 'userID=ΟΔΟΣ*'], { input }), lines[2])
})

test('-v judges each line that is no entry by itself, and says when letter case kept it from matching', async () => {
  const input = 'TypeError: x\n    at mine\n    at node_modules\n[info] ping\n'
  assert.equal(await lslog(['-v', '-g', 'node_modules|ping'], { input }), 'TypeError: x\n    at mine\n')
  assert.deepEqual(await withNotices(['-v', '-g', 'PING'], { input }), [
    input,
    "-g 'PING' excluded nothing, as letter case counts: the log has 'ping'; add -i",
  ])
})

test('an age counts back from now', async () => {
  const input = [100, 80, 1]
    .map((minutes) => `${JSON.stringify({ time: new Date(Date.now() - minutes * 6e4), msg: `${minutes}` })}\n`)
    .join('')
  assert.match(await lslog(['--since', '1h30m', '--until', '15m'], { input }), /^\[[^\]]+\] 80\n$/)
})

test('today, yesterday and a time of day are local', async () => {
  const clock = newPath('clock.mjs')
  writeFileSync(
    clock,
    `import { mock } from 'node:test'; mock.timers.enable({ apis: ['Date'], now: ${Date.UTC(2026, 2, 17, 20)} })`,
  )
  const options = {
    input: night('text'),
    env: { TZ: 'Asia/Tokyo' },
    flags: ['--no-warnings', '--import', pathToFileURL(clock).href],
  }
  assert.equal(await lslog(['--since', 'today'], options), night('text', '23'))
  assert.equal(await lslog(['--since', 'Yesterday', '--until', 'yesterday 22:30'], options), night('text', '0'))
  assert.equal(await lslog(['--since', '1:30'], options), night('text', '3'))
})

test('--tag finds the tag of a logger with no name, which text shows in the place of a name or a pid', async () => {
  const lines = ['[info][run1] a\n', '[info][run1][77] b\n', '[info][app][5] c\n', '[info][run1][run2] d\n']
  const input = lines.join('')
  assert.equal(await lslog(['--tag', 'run1'], { input }), lines[0] + lines[1])
  assert.equal(await lslog(['-w', 'tag=run1'], { input }), lines[0] + lines[1])
  assert.equal(await lslog(['--tag', '5'], { input }), lines[2])
})

test('other lines pass without a filter and are counted with one, and a custom label passes --level', async () => {
  const custom = '[2026-03-18 03:00:00.000][cacheHit][app] m\n'
  const input = `npm start\n[watcher] restarting\n{"a":1}\n${night('text', '0')}${custom}`
  assert.equal(await lslog([], { input }), input)
  assert.deepEqual(await withNotices(['-l', 'error'], { input }), [custom, skipped(3)])
  assert.deepEqual(await withNotices(['--name', 'watcher', '-'], { input }), ['[watcher] restarting\n', skipped(2)])
  assert.deepEqual(linesOf(await lslog(['--json'], { input })).slice(2), [
    '{"msg":"{\\"a\\":1}"}',
    night('json', '0').trim(),
    '{"time":"2026-03-18T03:00:00.000Z","label":"cacheHit","logger":"app","msg":"m"}',
  ])
})

test('several files are merged by time, and other lines stay with their entry', async () => {
  const files = [`${night('text', '0')}other\n${night('text', '3')}`, '', night('json', '12')].map(logFile)
  assert.equal(await lslog(files), `${night('text', '0')}other\n${night('text', '123')}`)
  assert.equal(await lslog(['-n', '2', ...files]), night('text', '23'))
})

test('many files are merged by time, and of equal times the first file leads', async () => {
  const entries = numbered(300).map((at) => ({
    file: (at * at) % 23,
    line: `[2026-03-17 22:00:00.${100 + (at >> 2)}] ${at}\n`,
    time: at >> 2,
  }))
  const text = (list) => list.map(({ line }) => line).join('')
  const files = numbered(23).map((number) => logFile(text(entries.filter(({ file }) => file === Number(number)))))
  assert.equal(await lslog(files), text(entries.toSorted((a, b) => a.time - b.time || a.file - b.file)))
})

test('colour marks the time and the level', async () => {
  for (const format of ['text', 'json']) {
    const colored = await lslog([], { input: night(format, '3'), env: { FORCE_COLOR: '1' } })
    assert.equal(colored, '\x1b[2m[2026-03-18 02:00:00.000]\x1b[0m\x1b[33m[warning]\x1b[0m[backup.dbx] slow\n')
  }
})

test('--help fits a screen, and --version is the version', async () => {
  const lines = linesOf(await lslog(['-h']))
  assert.ok(lines.length < 24 && lines.every((line) => line.length <= 80) && lines.includes('Examples:'))
  assert.equal(await lslog(['--version']), `${JSON.parse(read(`${ROOT}/package.json`)).version}\n`)
})

test('--where finds a field that JSON had to rename', async () => {
  const input = '[info] m level=x\n{"level":"info","msg":"m","_level":"x"}\n'
  assert.equal(await lslog(['-w', 'level=x'], { input }), '[info] m level=x\n[info] m _level=x\n')
})
