import assert from 'node:assert/strict'
import { test } from 'node:test'
import { forward, memory } from 'lslog/outputs'
import { errorAt, fixClock, LABELS, quiet, TIME } from '../support/loggers.js'
import { run } from '../support/sandbox.js'

test('memory keeps entries and lines', (t) => {
  fixClock(t)
  const kept = memory()
  quiet({ name: 'n', outputs: [kept] }).info('m', { a: 1 })
  assert.deepEqual([kept.entries.map((entry) => entry.fields), kept.lines], [[{ a: 1 }], [`${TIME}[info][n] m a=1`]])
})

test('journald puts the priority before every line only when stdout is the journal', async () => {
  const source = (stream) => `import { journald } from 'lslog/outputs'
    const { dev, ino } = fs.fstatSync(1)
    process.env.JOURNAL_STREAM = ${stream}
    new Logger({ print: false, outputs: [journald()] }).error('a\\n<0>b')`
  assert.equal((await run(source(`dev + ':' + ino`))).stdout, '<3>[error] a\n<3>  <0>b\n')
  for (const other of [`'1:2'`, `''`])
    assert.match((await run(source(other))).stdout, /^\[[^\]]+\]\[error\] a\n {2}<0>b\n$/)
})

test('forward(console) prints text, at the nearest method', async () => {
  const { stdout, stderr } = await run(`import { forward } from 'lslog/outputs'
    const app = new Logger({ name: 'n', level: 7, print: false, outputs: [forward(console)] })
    app.alert('a'); app.warn('b'); app.notice('100%c', { k: 1 }); app.debug('d')`)
  assert.deepEqual([stdout, stderr], ['[n] 100%c k=1\n[n] d\n', '[n] a\n[n] b\n'])
})

function target(extra) {
  const calls = []
  const methods = ['error', 'warn', 'info', 'debug', ...(extra.child ? ['fatal'] : [])]
  const logger = Object.fromEntries(methods.map((name) => [name, (...args) => calls.push([name, ...args])]))
  return { calls, log: quiet({ outputs: [forward({ ...logger, ...extra })] }) }
}

test('forward gives each kind of logger its fields as it takes them', () => {
  const likePino = target({ child() {} })
  for (const label of LABELS) likePino.log[label]('m', { time: 1 })
  assert.equal(likePino.calls.map(([name]) => name).join(), 'fatal,fatal,fatal,error,warn,info,info,debug')
  assert.deepEqual(likePino.calls[0].slice(1), [{ _time: 1 }, 'm'])
  const likeWinston = target({ transports: [] })
  likeWinston.log.child('n').fatal('m', errorAt('e'), { message: 1, level: 2 })
  const [name, { err, ...info }] = likeWinston.calls[0]
  assert.deepEqual([name, err.message, info], ['error', 'e', { message: 'm', logger: 'n', _message: 1, _level: 2 }])
  assert.throws(() => forward({ log() {} }), /invalid target.*error, warn, info and debug/)
})
