import assert from 'node:assert/strict'
import { test } from 'node:test'
import { stripVTControlCharacters } from 'node:util'
import { output } from 'lslog'
import { pretty } from 'lslog/layouts'
import { testFormat } from '../support/format-cases.js'
import { errorAt, fixClock, LABELS, NOW, quiet, recording } from '../support/loggers.js'
import { run } from '../support/sandbox.js'

testFormat('pretty', pretty)

const logger = (options) => quiet({ format: pretty, name: 'app', display: { time: false }, ...options })
const lines = (...parts) => parts.join('\n')

test('labels take one width, whatever their script', () => {
  const log = logger()
  const custom = ['hit', '監査', 'e\u0301🎉', 'a-long-one'].map((label) => log.log({ message: 'm', label }))
  assert.deepEqual(
    [...LABELS.map((label) => log[label]('m')), ...custom],
    ['EMERG ', 'ALERT ', 'CRIT  ', 'ERROR ', 'WARN  ', 'NOTICE', 'INFO  ', 'DEBUG ']
      .concat('hit   ', '監査  ', 'e\u0301🎉   ', 'a-long-one')
      .map((label) => `${label} app: m`),
  )
})

test('the time of day is followed by the time since the last entry', (t) => {
  fixClock(t)
  const log = logger({ display: { label: false, name: false } })
  log.info('m')
  const after = (ms) => {
    t.mock.timers.setTime(Date.now() + ms)
    return log.info('m')
  }
  assert.deepEqual([0, 999, 1000, 59_999, 60_000, 7_200_000, -12].map(after), [
    '16:49:32.491   +0ms m',
    '16:49:33.490 +999ms m',
    '16:49:34.490  +1.0s m',
    '16:50:34.489 +59.9s m',
    '16:51:34.489    +1m m',
    '18:51:34.489    +2h m',
    '18:51:34.477  -12ms m',
  ])
})

test('a terminal and a file show the same time since the last entry', (t) => {
  fixClock(t)
  const { lines: written, file } = recording()
  const log = logger({
    display: undefined,
    print: true,
    file,
    outputs: [output({ file, format: pretty, color: true })],
  })
  log.info('m')
  t.mock.timers.setTime(NOW + 5)
  log.info('m')
  assert.deepEqual(written.slice(2).map(stripVTControlCharacters), Array(2).fill('16:49:32.496   +5ms INFO   app: m'))
})

test('it obeys display', () => {
  assert.equal(logger({ display: false, tag: 'run' }).info('m', { a: 1 }), 'm a=1')
  assert.equal(logger({ display: false }).info({ a: 1 }), 'a=1')
  assert.match(
    logger({ display: true, tag: 'run' }).info('m'),
    new RegExp(`^[\\d:.]{12} +\\S+ ${process.pid} INFO   app: \\[run\\] \\(.*pretty\\.test\\.js:\\d+\\) m$`),
  )
})

test('fields keep their order, and go on to further lines, clear of the labels', () => {
  const [a, b] = ['a'.repeat(70), 'b'.repeat(20)]
  assert.equal(
    logger().info('two\nlines', { a, b, small: { n: 1 } }),
    lines('INFO   app: two', `       lines a=${a}`, `       b=${b} small={"n":1}`),
  )
  assert.equal(
    logger()
      .info('m', { a: '語'.repeat(40), b })
      .split('\n')[1],
    `       b=${b}`,
  )
})

test('a long object is unfolded whole, and text with lines stands behind a bar', () => {
  const order = { id: 1042, items: [{ sku: 'A-1', name: 'green tea' }], to: { a: { b: { c: 'far\u2028' } } } }
  assert.equal(
    logger().info('m', { order, sql: 'SELECT 1\r\nFROM \x1b[2Jt\n', last: true }),
    lines(
      'INFO   app: m',
      '       order: {',
      '         id: 1042,',
      "         items: [ { sku: 'A-1', name: 'green tea' } ],",
      "         to: { a: { b: { c: 'far\\u2028' } } }",
      '       }',
      '       sql:',
      '       │ SELECT 1',
      '       │ FROM \\u001b[2Jt',
      '       last=true',
    ),
  )
  assert.match(logger().info({ list: Array.from({ length: 500 }, (_, i) => i) }), / 499\n/)
})

test('errors follow the fields', () => {
  assert.equal(
    logger().error('m', errorAt('outer'), { first: errorAt('inner'), n: 1 }),
    lines(
      'ERROR  app: m n=1',
      '       Error: outer',
      '         at work (job.js:1:1)',
      '       first: Error: inner',
      '         at work (job.js:1:1)',
    ),
  )
})

test('frames inside the working folder are relative to it, and the folder may be gone', async () => {
  const { stdout, stderr } = await run(`import { pretty } from 'lslog/layouts'
    Error.stackTraceLimit = 1
    const app = new Logger({ format: pretty, display: false }), fail = () => new Error('e')
    process.chdir(import.meta.dirname); app.error(fail())
    fs.mkdirSync('gone'); process.chdir('gone'); fs.rmdirSync('../gone'); app.error(fail())`)
  assert.match(stdout + stderr, /^e\n.*\n +at fail \(script\.mjs:3:\d+\)\ne\n.*\n +at fail \(file:.*\)\n$/)
})

test('a name has a steady colour of its own, and colour changes nothing else', () => {
  assert.equal(logger({ color: true }).warn('m'), '\x1b[33mWARN\x1b[0m   \x1b[38;5;134mapp:\x1b[0m m')
  const colorOf = (name) => /38;5;\d+/.exec(logger({ name, color: true }).info('m'))[0]
  assert.equal(new Set(['app.db', 'app.http', 'app.cache'].map(colorOf)).size, 3)
  const write = (log) => log.error('m', errorAt('e'), { a: 'a'.repeat(80), b: { c: 'c'.repeat(60) }, d: 'x\ny' })
  assert.equal(stripVTControlCharacters(write(logger({ color: true }))), write(logger()))
})
