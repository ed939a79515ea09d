// An empty result means that nothing is there. Otherwise stderr says why the command could not look.
import assert from 'node:assert/strict'
import { appendFileSync } from 'node:fs'
import { describe, test } from 'node:test'
import { logFile, lslog, night, skipped, startCli, withNotices } from '../support/cli.js'
import { linesOf, run, until } from '../support/sandbox.js'

const SHOP = [
  '[2020-03-17 10:00:00.000][info][shop.http] request status=200 url="/a?b=1" tags=["x"]\n',
  '[2020-03-17 11:00:00.000][critical][shop.db][run1] down user={"id":7}\n',
  '[2020-03-17 12:00:00.000][error][mail] bounced\n',
]

const HINTS = [
  [['-w', 'stauts=503'], "no entry has the key 'stauts'; the nearest is 'status'"],
  [['-w', 'Status>=500'], "no entry has the key 'Status'; the nearest is 'status'"],
  [['-l', 'error', '-w', 'stauts!=1'], "no entry has the key 'stauts'; the nearest is 'status'"],
  [['-w', 'id=7'], "no entry has the key 'id'; the nearest is 'user.id'"],
  [['-w', 'name=mail'], "no entry has the key 'name'; the nearest is 'logger'"],
  [['-w', 'status.length=3'], "no entry has the key 'status.length'; the nearest is 'status'"],
  [['--name', 'http'], "no entry has the name 'http'; the nearest is 'shop.http'"],
  [['--name', 'mial'], "no entry has the name 'mial'; the nearest is 'mail'"],
  [['--tag', 'run2'], "no entry has the tag 'run2'; the nearest is 'run1'"],
  [['-l', 'off,http=debug'], "no entry has the name 'http'; the nearest is 'shop.http'"],
  [['-w', 'status=2xx'], "-w 'status=2xx' matched nothing, as 'status' has values of another type, such as 200"],
  [['-w', 'level>=50'], `-w 'level>=50' matched nothing, as 'level' has values of another type, such as "error"`],
  [['-w', 'tags=x'], `-w 'tags=x' matched nothing, as 'tags' has values of another type, such as ["x"]`],
  [['-w', 'status=200,404'], "-w 'status=200,404' matched nothing, as '200,404' is read as one value"],
  [['-w', 'status=>100'], "-w 'status=>100' matched nothing, as '>100' is read as one value"],
  [
    ['-g', '/a?b=1'],
    "-g '/a?b=1' matched nothing, though the log has that text: it takes a regular expression, and searches entries as they are printed in text",
  ],
  [['-g', 'Bounced'], "-g 'Bounced' matched nothing, as letter case counts: the log has 'bounced'; add -i"],
  [['-g', '/down/i'], "-g '/down/i' matched nothing, as its slashes and flags are read as text"],
  [['-w', 'status=200', '-w', 'status=404'], "nothing matched, as each -w on 'status' has to hold at once"],
  [['-g=down'], "-g=down is read as -g '=down', with the = in it; without it, write -g 'down'"],
  [
    ['--since', '2020-03-17', '--until', '2020-03-17'],
    'nothing matched, as --since and --until are both read as 2020-03-17 00:00:00.000',
  ],
  [['--since', '2920-03-17'], 'nothing matched, as --since is read as 2920-03-17 00:00:00.000, in the future'],
]

const NO_MATCH = [
  ['-w', 'status=503'],
  ['-l', 'error', '-w', 'status=200'],
  ['-l', 'error', '--name', 'shop.http'],
  ['-l', 'alert'],
  ['-g', 'time(out)?'],
  ['--since', '2020-03-18'],
]

describe('searches that find nothing', { concurrency: 2 }, async () => {
  const text = SHOP.join('')
  const logs = [text, await lslog(['--json'], { input: text })]
  for (const [args, notice] of HINTS) {
    test(`lslog ${args.join(' ')} says why it found nothing`, async () => {
      for (const input of logs) assert.deepEqual(await withNotices(args, { input }), ['', notice])
    })
  }
  for (const args of NO_MATCH) {
    test(`lslog ${args.join(' ')} was understood, and stays silent`, async () => {
      for (const input of logs) assert.equal(await lslog(args, { input }), '')
    })
  }
})

test('of several names, one that no entry has is reported beside the results', async () => {
  assert.deepEqual(await withNotices(['--name', 'db,mail'], { input: SHOP.join('') }), [
    SHOP[2],
    "no entry has the name 'db'; the nearest is 'shop.db'",
  ])
  assert.equal(await lslog(['--name', 'a,b'], { input: '[info][a,b] m\n' }), '[info][a,b] m\n')
})

test('a log without names says so, and an empty one stays silent', async () => {
  const notice = "no entry has a name, so none has 'shop'"
  assert.deepEqual(await withNotices(['--name', 'shop'], { input: '[info] m\n' }), ['', notice])
  assert.equal(await lslog(['--name', 'shop', '-w', 'a=1']), '')
})

test('a key that only one late entry of one file has is known', async () => {
  const files = [SHOP[0], `${SHOP[2].repeat(5000)}[info] m rare=1\n`].map(logFile)
  assert.equal(await lslog(['-l', 'error', '-w', 'rare=1', ...files]), '')
})

test('a != that no value could equal says so', async () => {
  assert.deepEqual(await withNotices(['-w', 'status!=2xx'], { input: SHOP[0] }), [
    SHOP[0],
    "-w 'status!=2xx' excluded nothing, as 'status' has values of another type, such as 200",
  ])
})

test('-l=error says how it was read, and the spellings that are clear do not', async () => {
  const input = SHOP.join('')
  assert.deepEqual(await withNotices(['-l=error'], { input }), [
    SHOP[2],
    "-l=error is read as -l '=error', which is exactly that level; for error and worse, write -l error",
  ])
  assert.equal(await lslog(['-l', '=error'], { input }), SHOP[2])
  assert.equal(await lslog(['--level=error'], { input }), SHOP[1] + SHOP[2])
})

test("a notice shows a log's control characters escaped", async () => {
  const input = '{"level":30,"sta\\u001btus":1,"msg":"m"}\n'
  const notice = "no entry has the key 'status'; the nearest is 'sta\\u001btus'"
  assert.deepEqual(await withNotices(['-w', 'status=1'], { input }), ['', notice])
})

test('--since and --until count the entries that only lack a time', async () => {
  const input = `{"level":"info","message":"m","timestamp":"03-04-2026 10:00:00"}\n[error] m\n${SHOP[2]}`
  const notice = (entries) => `--since and --until left out ${entries} with no time that lslog can read`
  assert.deepEqual(await withNotices(['--since', '2020-01-01'], { input }), [SHOP[2], notice('2 entries')])
  assert.deepEqual(await withNotices(['--until', '1h', '-l', 'error'], { input }), [SHOP[2], notice('1 entry')])
})

test('a broken line of JSON is counted by the filters that cannot judge it', async () => {
  const input = '{"level":30,"name":"shop","msg":"m"}\n{"level":50,"name":"shop","ms\n'
  assert.deepEqual(await withNotices(['-l', 'error', '--name', 'shop'], { input }), ['', skipped(1)])
})

test('--stats says so if it had only lines that are no entries', async () => {
  assert.deepEqual(await withNotices(['--stats'], { input: 'ERROR disk full\n' }), [
    '0 entries, 0 at error or worse\n',
    '--stats counts only entries, and left out 1 other line',
  ])
})

test("-g finds Node's report of a crash with its stack, and other filters count its lines", async () => {
  const { stderr: report } = await run("\nconst code = 'ECONN' + 'REFUSED'\nthrow new Error('connect ' + code)")
  const error = /^Error: connect ECONNREFUSED\n(?: +at .*\n)+/m.exec(report)[0]
  const lineCount = linesOf(report).filter((line) => line.trim() !== '').length
  const file = logFile(night('text') + report)
  assert.equal(await lslog(['-g', 'ECONNREFUSED', file]), error)
  assert.equal(await lslog(['-g', 'ECONNREFUSED|slow', '-n', '1', file]), error)
  assert.deepEqual(await withNotices(['-l', 'alert', file]), ['', skipped(lineCount)])
  assert.deepEqual(await withNotices(['-l', 'alert', file, file]), ['', skipped(2 * lineCount)])
  assert.deepEqual(await withNotices(['-l', 'alert', '-g', 'ECONNREFUSED', file]), ['', skipped(1)])
})

test('-n takes no part of an entry for another line, and counts no line twice', async () => {
  const entry = `[error] m\n${'    at work (job.js:1:1)\n'.repeat(1000)}`
  const file = logFile(`${entry.repeat(40)}crash\n`)
  assert.deepEqual(await withNotices(['-n', '5', '-l', 'error', file]), [entry.repeat(5), skipped(1)])
  assert.equal(await lslog(['-n', '5', '-g', 'at work', file]), entry.repeat(5))
})

describe('live logs', { concurrency: 4 }, () => {
  function started(t, args) {
    const child = startCli(args)
    t.after(() => child.kill())
    return child
  }
  const firstNotice = (child) => until(() => child.output.stderr)

  test('a pipe in which no line is an entry is reported while it is open, and only once', async (t) => {
    const child = started(t, ['-l', 'error'])
    child.stdin.write('ERROR disk full\n')
    const notice =
      'lslog: so far, no line of stdin is an entry that lslog can read, so the filters left out 1 line; -g alone searches any text\n'
    assert.equal(await firstNotice(child), notice)
    child.stdin.end('ERROR again\n')
    assert.deepEqual(await child.done, { code: 0, signal: null, stdout: '', stderr: notice })
  })

  test('a key that no entry of a pipe has is reported while it is open', async (t) => {
    const child = started(t, ['-w', 'stauts=200'])
    child.stdin.write(SHOP[0])
    assert.equal(await firstNotice(child), "lslog: so far, no entry has the key 'stauts'; the nearest is 'status'\n")
  })

  test('a count that has grown since it was reported is given again when the pipe ends', async (t) => {
    const child = started(t, ['-l', 'error'])
    child.stdin.write(`${SHOP[0]}npm start\n`)
    await firstNotice(child)
    child.stdin.end('Uncaught\n')
    assert.deepEqual(linesOf((await child.done).stderr), [`lslog: so far, ${skipped(1)}`, `lslog: ${skipped(2)}`])
  })

  test('-f reports a crash that is added to the file', async (t) => {
    const file = logFile(SHOP[2])
    const child = started(t, ['-f', '-l', 'error', file])
    await until(() => child.output.stdout)
    appendFileSync(file, 'Error: boom\n    at work (job.js:1:1)\n')
    assert.equal(await firstNotice(child), `lslog: so far, ${skipped(2)}\n`)
  })
})
