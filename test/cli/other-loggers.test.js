import assert from 'node:assert/strict'
import { join } from 'node:path'
import { test } from 'node:test'
import { cutNotice, logFile, lslog, MAX_LINE, skipped, withNotices } from '../support/cli.js'
import { LABELS, NOW, TIME } from '../support/loggers.js'
import { linesOf, ROOT, read } from '../support/sandbox.js'

const ISO = new Date(NOW).toISOString()
const BASE = '"pid":7,"hostname":"h","name":"api"'
const PINO = `${TIME}[error][api][7]`
const STACK = '"TypeError: boom\\n    at work (job.js:1:1)"'

test("pino's keys and numbers are read, and printed as ours", async () => {
  const input = `{"level":50,"time":0,"pid":1,"name":"p","err":{"type":"E","message":"m","stack":"E: m"},"msg":"x"}
{"level":35,"time":"never","a":1}\n{"level":"warn","time":0,"name":"p","msg":"y"}\n${[10, 40, 60].map((level) => `{"level":${level},"msg":1}\n`).join('')}`
  const time = '[1970-01-01 00:00:00.000]'
  assert.equal(
    await lslog([], { input }),
    `${time}[error][p][1] x\n    E: m\n[info] time=never a=1\n${time}[warning][p] y\n[debug] 1\n[warning] 1\n[critical] 1\n`,
  )
  assert.match(
    await lslog(['--json'], { input }),
    /^\{"time":"1970-01-01T00:00:00.000Z","level":"error","logger":"p","pid":1,"msg":"x","err":\{"name":"E"/,
  )
})

const ERRORS = {
  'pino with level names': [`{"level":"error","time":${NOW},${BASE},"code":1}`, `${PINO} hostname=h code=1`],
  'pino with level names and ISO times': [
    `{"level":"error","time":"${ISO}",${BASE},"msg":"m"}`,
    `${PINO} m hostname=h`,
  ],
  'pino with a messageKey': [`{"level":50,"time":${NOW},${BASE},"message":"m"}`, `${PINO} m hostname=h`],
  'pino with unixTime': ['{"level":50,"time":1773766172,"msg":"m"}', '[2026-03-17 16:49:32.000][error] m'],
  'pino with nanoseconds': [`{"level":50,"time":${NOW}000000,"msg":"m"}`, `${TIME}[error] m`],
  'pino with no time': [`{"level":50,${BASE},"time":12}`, '[error][api][7] hostname=h time=12'],
  'pino with nothing but a level': ['{"level":50,"code":1}', '[error] code=1'],
  'pino with fields named like its keys': [
    `{"level":50,"time":${NOW},${BASE},"label":"a","level":"gold","time":12,"msg":"m"}`,
    `${PINO} m level=gold time=12 hostname=h label=a`,
  ],
  bunyan: [
    `{"name":"api","hostname":"h","pid":7,"level":50,"msg":"m","time":"${ISO}","v":0}`,
    `${PINO} m hostname=h v=0`,
  ],
  winston: [`{"level":"error","message":"m","name":"bob","timestamp":"${ISO}"}`, `${TIME}[error] m name=bob`],
  "winston with fields named like pino's keys": [
    `{"hostname":"h","level":"error","message":"m","pid":7,"time":12,"timestamp":"${ISO}"}`,
    `${TIME}[error] m hostname=h pid=7 time=12`,
  ],
  'winston with an object for a message': ['{"level":"error","message":{"a":1}}', '[error] {"a":1}'],
  'winston with an error': [
    `{"level":"error","message":"failed boom","stack":${STACK}}`,
    '[error] failed boom\n    TypeError: boom\n      at work (job.js:1:1)',
  ],
}

for (const [writer, [line, text]] of Object.entries(ERRORS)) {
  test(`an error from ${writer} is found, with its heading and fields`, async () => {
    const input = `{"level":"verbose","message":"m"}\n{"level":3,"name":"a game"}\n${line}\n`
    assert.deepEqual(await withNotices(['-l', 'error'], { input }), [`${text}\n`, skipped(1)])
  })
}

test("lslog's JSON reads the same with its keys sorted", async () => {
  const entries = linesOf(read(join(ROOT, 'test/samples/json-1.log'))).map((line) => JSON.parse(line))
  const sorted = entries.map((entry) => Object.fromEntries(Object.entries(entry).sort(([a], [b]) => (a < b ? -1 : 1))))
  const [input, clean] = [sorted, entries].map((list) => list.map((entry) => `${JSON.stringify(entry)}\n`).join(''))
  assert.deepEqual(
    linesOf(await lslog(['--json'], { input })).map((line) => JSON.parse(line)),
    entries,
  )
  const headings = async (input) => (await lslog([], { input })).match(/^\[.*?\] /gm)
  assert.deepEqual(await headings(input), await headings(clean))
})

test('an integer above 2^53 keeps its digits, in text, in JSON and for --where', async () => {
  const fields = '"id":9007199254740993,"in":[-18446744073709551617],"text":"9007199254740993","x":0.12345678901234568'
  const input = `{"level":30,${fields},"msg":"m"}\n{"level":30,"id":9007199254740992,"msg":"m"}\n`
  const text = '[info] m id=9007199254740993 in=[-18446744073709551617] text="9007199254740993" x=0.12345678901234568\n'
  const json = `{"level":"info","msg":"m",${fields}}\n`
  for (const form of [input, text, json]) {
    assert.equal(await lslog(['-w', 'id=9007199254740993'], { input: form }), text)
    assert.equal(await lslog(['-w', 'id=9007199254740993', '--json'], { input: form }), json)
  }
})

test('a line of pino that is cut for its length before its message keeps its level', async () => {
  const input = `{"level":50,"time":${NOW},"body":"${'x'.repeat(MAX_LINE)}","msg":"m"}\n`
  const [output, ...notices] = await withNotices(['-l', 'error'], { input })
  assert.deepEqual(notices, [cutNotice('stdin')])
  assert.match(output, /^\[2026-03-17 16:49:32\.491\]\[error\] "body":"x+\[Truncated\]\n$/)
})

test('an error whose line was torn by the next one is still found', async () => {
  const input = '{"level":50,"msg":"to{"level":30,"msg":"m"}\n'
  assert.equal(await lslog(['-l', 'error'], { input }), input)
  assert.deepEqual(JSON.parse(await lslog(['--json'], { input })), { level: 'error', msg: input.trim() })
})

test('an error whose line was cut off, as by a full disk, is still found', async () => {
  const errors = `{"level":50,"time":${NOW},"ms\n{"time":"${ISO}","level":"error","msg":"no sp`
  assert.equal(await lslog(['-l', 'error'], { input: `{"level":30,"ms\n${errors}` }), `${errors}\n`)
})

const BOOM = '\n    TypeError: boom\n      at work (job.js:1:1)'
const ECS_ERROR = `{"type":"TypeError","message":"boom","stack_trace":${STACK}}`
const SECONDS = Math.floor(NOW / 1000)

const OTHER_KEYS = {
  "pino with Google Cloud's severity": [
    `{"severity":"ERROR","time":"${ISO}",${BASE},"message":"m"}`,
    `${PINO} m hostname=h`,
  ],
  'pino with both a severity and a level': [
    `{"severity":"ERROR","level":50,"time":${NOW},"msg":"m"}`,
    `${TIME}[error] m severity=ERROR`,
  ],
  'Google Cloud with numbers': [
    `{"severity":500,"timestamp":{"seconds":${SECONDS},"nanos":491000000},"message":"m","stack_trace":${STACK}}`,
    `${TIME}[error] m${BOOM}`,
  ],
  Elastic: [
    `{"log.level":"error","@timestamp":"${ISO}","process.pid":7,"log.logger":"api","error":${ECS_ERROR},"message":"m"}`,
    `${PINO} m${BOOM}`,
  ],
  'Elastic with nested keys': [
    `{"@timestamp":"${ISO}","log":{"level":"error","logger":"api"},"message":"m"}`,
    `${TIME}[error][api] m log={"level":"error","logger":"api"}`,
  ],
  Logstash: [`{"@timestamp":"${ISO}","message":"m","logger_name":"api","level":"ERROR"}`, `${TIME}[error][api] m`],
  zap: [
    `{"level":"dpanic","ts":${SECONDS}.4910002,"logger":"api","msg":"m","name":"bob","error":"boom","stacktrace":"main.f\\n\\tf.go:1"}`,
    `${TIME}[critical][api] m name=bob error=boom\n    Error: boom\n      main.f\n      \tf.go:1`,
  ],
  'pino with its numbers in quotes': [`{"level":"50","time":"${NOW}","msg":"m"}`, `${TIME}[error] m`],
  'pino with an errorKey': [
    `{"level":50,"error":{"type":"TypeError","message":"boom","stack":${STACK}},"msg":"m"}`,
    `[error] m${BOOM}`,
  ],
  'winston with fields named like other keys': [
    '{"error":"E1","level":"error","message":"m","severity":"low","ts":12}',
    '[error] m error=E1 severity=low ts=12',
  ],
}

for (const [writer, [line, text]] of Object.entries(OTHER_KEYS)) {
  test(`the keys of ${writer} give an entry its level, time, name, message and error`, async () => {
    const input = `{"severity":"INFO","message":"m"}\n{"severity":200,"message":"m"}\n${line}\n`
    assert.equal(await lslog(['-l', 'error'], { input }), `${text}\n`)
  })
}

test("levels 0 to 7 in JSON are syslog's", async () => {
  const input = LABELS.map((_, level) => `{"level":${level},"time":${NOW},"msg":"m"}\n`).join('')
  const lines = LABELS.map((label) => `${TIME}[${label}] m`)
  assert.deepEqual(linesOf(await lslog([], { input })), lines)
  assert.deepEqual(linesOf(await lslog(['-l', 'error'], { input })), lines.slice(0, 4))
})

test('a date whose day and month could be either way round stays a field', async () => {
  const read = (dates) => {
    const lines = dates.map((timestamp) => JSON.stringify({ level: 'info', message: 'm', timestamp }))
    return lslog([], { input: lines.join('\n') }).then(linesOf)
  }
  const unread = ['03-04-2026 10:00:00', '17-04-2026 10:00:00', '3/4/2026, 10:00:00 AM', '10:00:00 03.04.2026']
  assert.deepEqual(
    await read(unread),
    unread.map((date) => `[info] m timestamp="${date}"`),
  )
  const clear = ['04/17/2026 10:00:00', 'Apr-17-2026 10:00:00', '2026/04/17 10:00:00', '17 Apr 2026 10:00:00']
  assert.deepEqual(await read(clear), Array(4).fill('[2026-04-17 10:00:00.000][info] m'))
  assert.deepEqual(await read(['2026/03/04 10:00:00']), ['[2026-03-04 10:00:00.000][info] m'])
})

test("a level's name in brackets after the time and a space is the level, and stays in the message", async () => {
  const lines = ['[TRACE] job - a', '[INFO] job - b', '[ERROR] job - failed', '[verbose] c', '[Warn]  d', '[FATAL]']
  const input = lines.map((line) => `${TIME} ${line}\n`).join('')
  assert.equal(await lslog(['-l', 'error', logFile(input)]), `${TIME} ${lines[2]}\n${TIME} ${lines[5]}\n`)
  assert.match(await lslog(['--stats'], { input }), /^6 entries, 2 at error or worse/)
  assert.deepEqual(
    linesOf(await lslog(['--json'], { input })).map(JSON.parse),
    ['debug', 'info', 'error', 'debug', 'warning', 'critical'].map((level, at) => ({
      time: ISO,
      level,
      msg: lines[at],
    })),
  )
})

test('no other word in brackets is taken for a level', async () => {
  const lines = ['[Alert] m', '[db] [error] m', '[info] [error] m', ' [3] m', ' [http] m', ' [errors] m', ' m [error]']
  const input = lines.map((line) => `${TIME}${line}\n`).join('')
  assert.deepEqual(
    linesOf(await lslog(['--json'], { input })).map((line) => JSON.parse(line).level),
    [undefined, undefined, 'info', undefined, undefined, undefined, undefined],
  )
})

test("winston's record of a crash has its time in date, and its stack is printed once", async () => {
  const date = 'Tue Mar 05 2024 10:00:00 GMT+0100 (Central European Standard Time)'
  const stack = JSON.parse(STACK)
  const records = [
    { date, exception: true, level: 'error', message: `uncaughtException: boom\n${stack}`, stack },
    { date, level: 'error', message: `unhandledRejection: boom\n${stack}`, rejection: true, stack },
    { date, exception: true, level: 'error', message: 'booked' },
  ]
  const file = logFile(records.map((record) => `${JSON.stringify(record)}\n`).join(''))
  const start = '[2024-03-05 09:00:00.000][error]'
  assert.deepEqual(await withNotices(['--since', '2024-03-05', file]), [
    `${start} uncaughtException: boom exception=true${BOOM}\n${start} unhandledRejection: boom rejection=true${BOOM}\n`,
    '--since and --until left out 1 entry with no time that lslog can read',
  ])
  assert.equal(await lslog(['-g', 'booked', file]), `[error] booked date="${date}" exception=true\n`)
})
