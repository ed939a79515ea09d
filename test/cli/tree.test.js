import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { pinoJson } from 'lslog/layouts'
import { logFile, logs, lslog, startCli, watching, withNotices } from '../support/cli.js'
import { errorAt, fixClock, quiet, TIME } from '../support/loggers.js'
import { linesOf, numbered } from '../support/sandbox.js'

const id = (number) => `c3fa91b07-${number}`
const NO_STARTS =
  "the log has no 'start' entries of traced calls: traced() writes them at debug, so run the program with LS_LEVEL=debug"

/** A log of these rows: the logger's name, the level, the message, the call's number, fields, and an error. */
function logOf(rows, options) {
  const root = quiet({ display: { time: false }, ...options })
  const line = ([name, level, message, call, { parent, ...fields } = {}, ...error]) => {
    const ids = { ...(call && { call: id(call) }), ...(parent && { parent: id(parent) }) }
    return `${(name ? root.child(name) : root)[level](message, ...error, { ...ids, ...fields })}\n`
  }
  return rows.map(line).join('')
}

const treeOf = (rows, ...args) => lslog(['--tree', ...args], { input: logOf(rows) })

const FULL = errorAt('disk full')
const dir = '/my files'
const BACKUP = [
  ['app', 'info', 'ready'],
  ['main', 'debug', 'start', 1, { dir }],
  ['copy', 'debug', 'start', 2, { parent: 1, dir, file: 'a' }],
  ['copy', 'debug', 'start', 3, { parent: 1, dir, file: 'b' }],
  ['app', 'info', 'tick'],
  ['copy', 'debug', 'start', 4, { parent: 1, dir, file: 'c' }],
  ['fs', 'info', 'wrote', 3, { dir, file: 'b', bytes: 7 }],
  ['copy', 'warn', 'slow\ndisk', 2, { dir, file: 'a' }],
  ['copy', 'debug', 'done', 3, { ms: 0.4, dir, file: 'b' }],
  ['copy', 'debug', 'failed', 4, { ms: 12.3, dir, file: 'c' }, FULL],
  ['copy', 'debug', 'done', 2, { ms: 1250, dir, file: 'a' }],
  ['main', 'error', 'failed', 1, { ms: 200_000, in: 'main > copy', dir, file: 'c' }, FULL],
  ['app', 'info', 'bye'],
]
const BACKUP_TREE = `[info][app] ready
main dir="/my files"  ✗ failed after 3 min 20 s
├─ copy file=a  ✓ 1.25 s
│  └─ [warning] slow
│       disk
├─ copy file=b  ✓ 0.4 ms
│  └─ [info][fs] wrote bytes=7
├─ copy file=c  ✗ failed after 12 ms
│  └─ Error: disk full
│       at work (job.js:1:1)
└─ [error] failed in="main > copy" file=c
     Error: disk full
[info][app] tick
[info][app] bye
`

test('--tree puts the time in a margin, and has colour only where it is wanted', async (t) => {
  fixClock(t)
  const rows = [BACKUP[1], BACKUP[7].with(3, 1), ['main', 'debug', 'done', 1, { ms: 3, dir }]]
  const input = logOf(rows, { display: {} })
  const plain = `${TIME} main dir="/my files"  ✓ 3 ms
${TIME} └─ [warning][copy] slow
                               disk file=a\n`
  assert.equal(await lslog(['--tree'], { input }), plain)
  const colored = await lslog(['--tree'], { input, env: { FORCE_COLOR: '1' } })
  assert.equal(colored.replace(/\x1b\[[\d;]+m/g, ''), plain)
  assert.equal(
    linesOf(colored)[0].replaceAll('\x1b', '^'),
    `^[2m${TIME} ^[0m^[1mmain^[0m ^[2mdir=^[0m"/my files"  ^[32m✓ 3 ms^[0m`,
  )
})

describe('--tree', { concurrency: 2 }, () => {
  test('sorts interleaved entries under their calls, from text, JSON and a folder', async () => {
    assert.equal(await treeOf(BACKUP), BACKUP_TREE)
    assert.equal(await lslog(['--tree', logFile(logOf(BACKUP, { format: 'json' }))]), BACKUP_TREE)
    const padded = logOf(BACKUP).replace(/(?<= call=.*)$/gm, '  ')
    assert.equal(await lslog(['--tree'], { input: padded }), BACKUP_TREE)
    const options = logs({ 'app.log.2026-03-17.001.gz': logOf(BACKUP.slice(0, 6)), 'app.log': logOf(BACKUP.slice(6)) })
    assert.equal(await lslog(['--tree', 'logs'], options), BACKUP_TREE)
  })

  test("finds the calls in pino's layout, and behind a prefix", async () => {
    const rows = [BACKUP[1], ['main', 'debug', 'done', 1, { ms: 3, dir }]]
    const line = 'main dir="/my files"  ✓ 3 ms\n'
    assert.equal((await lslog(['--tree'], { input: logOf(rows, { format: pinoJson }) })).replace(/^\[.*?\] /, ''), line)
    assert.equal(await lslog(['--tree'], { input: logOf(rows).replace(/^(?=.)/gm, 'web | ') }), `web | ${line}`)
  })

  test('with -l error shows the way down to each error and each failed call, handled or not', async () => {
    const rows = [
      ['main', 'debug', 'start', 1],
      ...[2, 3, 4].map((call) => ['job', 'debug', 'start', call, { parent: 1, n: call }]),
      ['job', 'info', 'working', 2, { n: 2 }],
      ['db', 'error', 'lost', 3, { n: 3 }],
      ['job', 'debug', 'failed', 4, { ms: 1, n: 4 }],
      ...[2, 3].map((call) => ['job', 'debug', 'done', call, { ms: 1, n: call }]),
      ['main', 'debug', 'done', 1, { ms: 2 }],
      ['idle', 'debug', 'start', 5],
      ['app', 'info', 'outside'],
      ['app', 'error', 'outside'],
    ]
    const expected = `main  ✓ 2 ms
├─ job n=3  ✓ 1 ms
│  └─ [error][db] lost
└─ job n=4  ✗ failed after 1 ms
[error][app] outside\n`
    assert.equal(await treeOf(rows, '-l', 'error'), expected)
    assert.equal(await lslog(['--tree', '-l', 'error'], { input: logOf(rows, { format: 'json' }) }), expected)
    assert.equal(await treeOf(rows, '-w', 'n=2'), 'main  ✓ 2 ms\n└─ job n=2  ✓ 1 ms\n   └─ [info] working\n')
  })

  test('marks a call with no end, one that never finished, and one whose start is missing', async () => {
    const rows = [
      ['', 'debug', 'start', 1],
      ['wait', 'debug', 'start', 2, { parent: 1 }],
      ['copy', 'debug', 'start', 4, { parent: 3, job: 7, file: 'a' }],
      ['scan', 'info', 'found', 3, { job: 7, count: 1 }],
      ['copy', 'debug', 'done', 4, { ms: 1, job: 7, file: 'a', added: true }],
      ['old', 'debug', 'done', 5, { ms: 9, job: 6 }],
      ['wait', 'warn', 'never finished', 2, { ms: 7.2e6, in: 'wait', more: 3 }],
    ]
    assert.equal(
      await treeOf(rows),
      `(unnamed)  ? no end in the log
└─ wait  ? never finished, open for 2 h 0 min
   └─ [warning] never finished in=wait more=3
call ${id(3)} job=7  (no start or end in the log)
├─ copy file=a added=true  ✓ 1 ms
└─ [info][scan] found count=1
old job=6  ✓ 9 ms (no start in the log)\n`,
    )
  })

  test('keeps a job that was not awaited under the call that started it', async () => {
    const rows = [
      ['main', 'debug', 'start', 1],
      ['main', 'debug', 'done', 1, { ms: 1 }],
      ...numbered(1500).map(() => ['app', 'info', 'x'.repeat(99)]),
      ['job', 'debug', 'start', 2, { parent: 1 }],
      ['job', 'debug', 'done', 2, { ms: 5 }],
    ]
    assert.deepEqual(linesOf(await treeOf(rows)).slice(0, 2), ['main  ✓ 1 ms', '└─ job  ✓ 5 ms'])
  })

  test("leaves a program's own words and fields as they are", async () => {
    const forged = `x call=${id(9)} ms=1`
    const rows = [
      ['main', 'debug', 'start', 1, { _in: 'box', note: forged }],
      ['main', 'debug', 'start', 1, { in: 'box', note: forged }],
      ['main', 'info', 'done', 1, { ms: 1 }],
      ['main', 'error', 'failed', 1, { ms: 2 }],
      ['main', 'debug', 'done', 1],
      ['main', 'debug', 'done', 1, { ms: 3 }],
      ['main', 'debug', 'done', 1, { note: forged, ms: 4 }],
      ['db', 'debug', 'done', 1, { ms: 5 }],
      ['main', 'info', `see call=${id(9)}`, 1, { '\x1b': '\x1b]0;x\x07' }],
      ['app', 'debug', 'start', 0, { call: 'mum' }],
      ['app', 'info', `see call=${id(1)} above`, 0, { note: forged }],
    ]
    const expected = `main _in=box note="${forged}"  ✓ 4 ms
├─ [debug] start
├─ [info] done ms=1
├─ [error] failed ms=2
├─ [debug] done
├─ [debug] done ms=3
├─ [debug][db] done ms=5
└─ [info] see call=${id(9)} "\\u001b"="\\u001b]0;x\\u0007"
${logOf(rows.slice(-2))}`
    for (const format of ['text', 'json'])
      assert.equal(await lslog(['--tree'], { input: logOf(rows, { format }) }), expected)
  })

  test('says how to get the start entries of a log that has none', async () => {
    const input = logOf(BACKUP.filter(([, level]) => level !== 'debug'))
    const [output, ...notices] = await withNotices(['--tree', '-l', 'error'], { input })
    assert.equal(linesOf(output)[0], 'main  ✗ failed after 3 min 20 s (no start in the log)')
    assert.deepEqual(notices, [NO_STARTS])
    assert.deepEqual((await withNotices(['--stats'], { input })).slice(1), [NO_STARTS])
    assert.deepEqual(await withNotices(['--tree'], { input: '[info] m\nother\n' }), ['[info] m\nother\n', NO_STARTS])
  })

  test('draws a chain of any depth, and calls that name each other as parents', async () => {
    const chain = numbered(20_000).map((_, at) => ['f', 'debug', 'start', at + 1, { parent: at }])
    const lines = linesOf(await treeOf(chain))
    assert.deepEqual([lines.length, lines.at(-1)], [20_000, `${' '.repeat(69)}└─ (depth 19999) f  ? no end in the log`])
    const circle = [1, 2].map((call) => [`f${call}`, 'debug', 'start', call, { parent: 3 - call }])
    assert.equal(await treeOf(circle), 'f2  ? no end in the log\n└─ f1  ? no end in the log\n')
  })

  test('prints a tree that is past its limit in parts, in a small heap, and says so', async () => {
    const job = (call) =>
      `[debug][job] start call=${id(call)} parent=${id(1)}\n[debug][job] done call=${id(call)} ms=1\n`
    const jobs = numbered(80_000).map((_, at) => job(at + 2))
    const file = logFile(`[debug][main] start call=${id(1)}\n${jobs.join('')}[debug][main] done call=${id(1)} ms=9\n`)
    const options = { flags: ['--max-old-space-size=96'], env: { NODE_V8_COVERAGE: '' } }
    const [output, ...notices] = await withNotices(['--tree', file], options)
    assert.deepEqual(output.match(/^main.*/gm), ['main  … no end so far', 'main  ✓ 9 ms (continued)'])
    assert.equal(output.match(/─ job {2}✓ 1 ms/g).length, 80_000)
    assert.deepEqual(notices, [
      '--tree holds back at most 100,000 entries or 32 MiB, so a tree was printed before its end; any more of it comes further down',
    ])
    const { functions } = JSON.parse(await lslog(['--stats', '--json', file], options))
    assert.deepEqual([functions.main.calls, functions.job.calls], [1, 80_000])
  })

  test('prints an ended tree of a live pipe without waiting for more', async (t) => {
    const child = startCli(['--tree'])
    child.stdin.write(logOf(BACKUP))
    await watching(t, child)(BACKUP_TREE)
  })

  test('refuses a flag that cannot go with it, and gives the reason', async () => {
    for (const [flag, message] of [
      ['-f', 'prints a call only once it has ended, so it cannot go with --follow'],
      ['-n1', 'needs each call from its start, so it cannot go with --lines'],
      ['-C1', 'shows the calls that led to each match, not the entries beside it, so it cannot go with --context'],
      ['--json', 'draws text, so it cannot go with --json'],
      ['--stats', 'prints calls, and does not count them, so it cannot go with --stats'],
    ]) {
      const { code, stderr } = await startCli([flag, '--tree'], { input: '' }).done
      assert.deepEqual([code, stderr], [2, `lslog: --tree ${message}\n`])
    }
  })
})

test('--stats counts traced calls by function, the slowest in total first', async () => {
  const tableOf = async (input) => (await lslog(['--stats'], { input })).split('\n\n').at(-1)
  assert.equal(
    await tableOf(logOf(BACKUP)),
    `function               calls failures        total      slowest
main                       1        1   3 min 20 s   3 min 20 s
copy                       3        1       1.26 s       1.25 s\n`,
  )
  const input = logOf([
    ...BACKUP,
    ['wait', 'debug', 'start', 5],
    ['copy', 'info', 'done', 5, { ms: 1 }],
    ['wait', 'debug', 'start', 6],
    ['wait', 'warn', 'never finished', 6, { ms: 9e6, in: 'wait' }],
  ])
  assert.equal(
    await tableOf(input),
    `function               calls failures   unfinished        total      slowest
main                       1        1            0   3 min 20 s   3 min 20 s
copy                       3        1            0       1.26 s       1.25 s
wait                       2        0            2\n`,
  )
  const { functions } = JSON.parse(await lslog(['--stats', '--json'], { input }))
  assert.deepEqual(functions.copy, { calls: 3, failures: 1, unfinished: 0, totalMs: 1262.7, slowestMs: 1250 })
})
