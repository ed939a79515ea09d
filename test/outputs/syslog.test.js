import assert from 'node:assert/strict'
import { hostname } from 'node:os'
import { describe, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { syslog } from 'lslog/outputs'
import { captureStderr, fixClock, quiet } from '../support/loggers.js'
import { numbered, run, until } from '../support/sandbox.js'
import { freePort, tcpServer, udpServer } from '../support/syslog-server.js'

const sending = (options, others) => quiet({ outputs: [syslog(options)], ...others })
const texts = (messages) => messages.map((message) => `${message}`.split(' - - ')[1])
const script = (options, body) =>
  `import { syslog } from 'lslog/outputs'; const app = new Logger({ print: false, outputs: [syslog(${JSON.stringify(options)})] }); ${body}`

test('a message has the form of RFC 5424, with a byte-order mark before UTF-8', async (t) => {
  fixClock(t)
  const { port, messages } = await udpServer(t)
  const log = sending({ port: `${port}`, facility: 'LOCAL3', appName: 'my äpp', level: 'info' }, { name: 'db' })
  log.error('down', { n: 1 })
  log.debug('narrowed')
  log.log({ message: 'é', label: 'audit' })
  await log.close()
  await until(() => messages.length === 2)
  const rest = `1 2026-03-17T16:49:32.491Z ${hostname()} my__pp ${process.pid} - -`
  assert.deepEqual(messages.map(String), [`<155>${rest} [db] down n=1`, `<157>${rest} \ufeff[audit][db] é`])
})

test('a long entry is cut to one datagram, between characters', async (t) => {
  const { port, messages } = await udpServer(t)
  const log = sending({ port, facility: 0 })
  for (const start of ['', 'a', 'aa']) log.info(start + '€'.repeat(50_000))
  await until(() => messages.length === 3)
  for (const message of messages)
    assert.ok(message.length <= 8000 && message.length > 7990 && `${message}`.endsWith('€[Truncated]'))
  await log.close()
})

test('over TCP the length counts bytes, and a huge entry is cut without pushing others out', async (t) => {
  const { port, messages } = await tcpServer(t)
  const log = sending({ port, protocol: 'tcp' })
  for (const message of ['café ✓', 'x'.repeat(9e6), 'after']) log.info(message)
  await log.close()
  const [first, huge, last] = texts(messages)
  assert.deepEqual(
    [first, messages[1].length, huge.slice(-12), last],
    ['\ufeffcafé ✓', 2 ** 20, 'x[Truncated]', 'after'],
  )
})

test('entries wait while the server is down, and go on after it restarts', async (t) => {
  const stderr = captureStderr(t)
  const port = await freePort(t)
  const log = sending({ port, protocol: 'tcp' })
  log.info('a\nb')
  await log.flush()
  await log.flush()
  assert.equal(log.getError().code, 'ECONNREFUSED')
  assert.match(stderr.join(''), /^lslog: cannot send to syslog at 127\.0\.0\.1:\d+: connect ECONNREFUSED .*\n$/)
  const first = await tcpServer(t, { port })
  await until(() => first.messages.length)
  await first.stop()
  await delay(50)
  const second = await tcpServer(t, { port })
  log.info('c')
  await log.close()
  assert.deepEqual([texts(first.messages), texts(second.messages)], [['a\nb'], ['c']])
})

test('the queue is bounded: the oldest entries make way, and are counted', async (t) => {
  const stderr = captureStderr(t)
  const { port, messages } = await tcpServer(t)
  const log = sending({ port, protocol: 'tcp' })
  for (let i = 0; i < 100; i++) log.info(i, 'x'.repeat(2 ** 20 - 1000))
  await log.close()
  await until(() => messages.length === 8)
  assert.deepEqual(
    texts(messages).map((text) => text.split(' ')[0]),
    numbered(100).slice(92),
  )
  assert.match(stderr.join(''), /queue is full.*\nlslog: dropped 92 entries for syslog at /)
})

test('a mistake in set-up throws', () => {
  const cases = [
    [{ protocol: 'http' }, /udp, tcp, tls/],
    [{ port: 70000 }, /port 70000/],
    [{ port: 'x' }, /port 'x'/],
    [{ facility: 24 }, /facility 24.*0 to 23/],
    [{ ca: 'x' }, /'tls' with ca/],
    [{ protocol: 'tls', ca: Buffer.from('ca.pem') }, /PEM text/],
    [{ app: 'x' }, /option 'app'/],
  ]
  for (const [options, message] of cases) assert.throws(() => syslog(options), { name: 'TypeError', message })
})

describe('the end of the process', { concurrency: 4 }, () => {
  for (const [ending, statement] of Object.entries({
    'a natural exit': '',
    'a flush and process.exit()': 'await app.flush(); process.exit()',
  })) {
    test(`what is pending is sent before ${ending}`, async (t) => {
      const { port, messages } = await tcpServer(t)
      const { code, stderr } = await run(
        script({ port, protocol: 'tcp' }, `for (let i = 0; i < 3000; i++) app.warn(i); ${statement}`),
      )
      await until(() => messages.length === 3000)
      assert.deepEqual([code, stderr, texts(messages)], [0, '', numbered(3000)])
    })
  }

  test('a server that is down does not keep it from ending, and what is lost is counted', async (t) => {
    const { code, stderr } = await run(
      script({ port: await freePort(t), protocol: 'tcp' }, `app.warn('a'); app.warn('b')`),
    )
    assert.equal(code, 0)
    assert.match(stderr, /ECONNREFUSED.*\nlslog: dropped 2 entries for syslog at .*\n$/)
  })

  for (const [protocol, ending] of [
    ['tcp', ''],
    ['tls', ''],
    ['tls', 'await app.close()'],
  ]) {
    test(`a stalled ${protocol} server does not keep it from ending ${ending}`, async (t) => {
      const { port } = await tcpServer(t, { stalled: true })
      const { code, stderr } = await run(
        script({ port, protocol }, `for (let i = 0; i < 300; i++) app.warn('x'.repeat(1e5)); ${ending}`),
      )
      assert.equal(code, 0)
      assert.match(stderr, /dropped \d+ entries/)
    })
  }

  test('logging from a beforeExit handler does not keep it from ending', async (t) => {
    const { port, messages } = await udpServer(t)
    const { code } = await run(script({ port }, `process.on('beforeExit', () => app.warn('bye'))`))
    await until(() => messages.length)
    assert.deepEqual([code, texts(messages)[0]], [0, 'bye'])
  })
})
