import assert from 'node:assert/strict'
import dns from 'node:dns'
import { hostname, networkInterfaces } from 'node:os'
import { describe, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { syslog } from 'lslog/outputs'
import { onLinux } from '../support/faults.js'
import { captureStderr, fixClock, quiet } from '../support/loggers.js'
import { numbered, read, run, until } from '../support/sandbox.js'
import { freePort, joinParts, tcpServer, udpServer } from '../support/syslog-server.js'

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
  await until(() => texts(messages).at(-1) === 'after')
  const [first, huge, last] = joinParts(texts(messages))
  const bytes = messages.slice(1, -1).join('').length
  assert.deepEqual([first, huge.replace(/^x+/, 'x'), last], ['café ✓', 'x[Truncated]', 'after'])
  assert.ok(bytes <= 2 ** 20 && bytes > 2 ** 20 - 1000)
})

test('over TCP an entry past maxBytes goes as several messages, each with the header and a mark', async (t) => {
  fixClock(t)
  const { port, messages } = await tcpServer(t)
  const log = sending({ port, protocol: 'tcp', appName: 'a', maxBytes: 500 })
  const header = `<11>1 2026-03-17T16:49:32.491Z ${hostname()} a ${process.pid} - - `
  const room = 500 - header.length
  log.error('x'.repeat(room))
  log.error('x'.repeat(2 * room))
  await log.close()
  await until(() => messages.length === 4)
  assert.deepEqual(messages, [
    header + 'x'.repeat(room),
    `${header}${'x'.repeat(room - 11)}[Continues]`,
    `${header}[Continued 2] ${'x'.repeat(room - 25)}[Continues]`,
    `${header}[Continued 3] ${'x'.repeat(36)}`,
  ])
})

test('the parts of any entry fit maxBytes, even with line ends escaped, and give its text back', async (t) => {
  const { port, messages } = await tcpServer(t)
  const log = sending({ port, protocol: 'tcp', maxBytes: 480 })
  const long = ['é', '€', '𝒳', 'a\nb'].flatMap((unit) => numbered(200).map((n) => unit.repeat(70 + Number(n))))
  const sent = [...long, 'end'].map((message) => log.info(message))
  await log.close()
  await until(() => texts(messages).at(-1) === 'end')
  assert.deepEqual(joinParts(texts(messages)), sent)
  assert.ok(messages.every((message) => Buffer.byteLength(message.replaceAll('\n', '#012')) <= 480))
})

test('over UDP maxBytes is where a message is cut', async (t) => {
  const { port, messages } = await udpServer(t)
  const log = sending({ port, maxBytes: 1200 })
  log.info('x'.repeat(5000))
  await log.close()
  await until(() => messages.length)
  assert.deepEqual([messages.length, messages[0].length, `${messages[0]}`.slice(-12)], [1, 1200, 'x[Truncated]'])
})

const hasIpv6 = Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === '::1'))

test('over UDP a name is reached by IPv4 if it has that, and else by IPv6', { skip: !hasIpv6 }, async (t) => {
  const stderr = captureStderr(t)
  const [four, six] = [await udpServer(t), await udpServer(t, '::1')]
  const NAMES = { 'six.test': ['::1'], 'both.test': ['::1', '127.0.0.1'], 'none.test': [] }
  t.mock.method(dns, 'lookup', (name, options, done) => {
    const found = (NAMES[name] ?? [name])
      .map((address) => ({ address, family: address.includes(':') ? 6 : 4 }))
      .filter(({ family }) => options.all || family === options)
    if (found.length === 0) process.nextTick(done, new Error('no such name'))
    else process.nextTick(done, null, options.all ? found : found[0].address)
  })
  for (const [host, { port }] of Object.entries({ 'six.test': six, 'both.test': four, 'none.test': four })) {
    const log = sending({ host, port })
    log.info(host)
    await log.close()
  }
  assert.match(stderr.join(''), /^lslog: cannot send to syslog at none\.test:\d+: no such name\n.*dropped 1 entry.*\n$/)
  await until(() => four.messages.length && six.messages.length)
  assert.deepEqual([texts(four.messages), texts(six.messages)], [['both.test'], ['six.test']])
})

test('the kernel probes an idle TCP connection, so that a dead peer is noticed', onLinux, async (t) => {
  const { port, messages, sockets } = await tcpServer(t)
  const log = sending({ port, protocol: 'tcp' })
  log.info('m')
  await until(() => messages.length)
  const hex = (number) => number.toString(16).padStart(4, '0')
  // After the two addresses, the state and the queues comes the running timer: 02 is keep-alive.
  const probed = new RegExp(`:${hex(sockets[0].remotePort)} \\w+:${hex(port)} 01 \\S+ 02:`, 'i')
  await until(() => probed.test(read('/proc/net/tcp')))
  await log.close()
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
  const log = sending({ port, protocol: 'tcp', maxBytes: 2 ** 20 })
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
    [{ maxBytes: 100 }, /maxBytes 100.*480/],
    [{ maxBytes: 70000 }, /maxBytes 70000.*65507/],
    [{ cert: 'x', key: 'x' }, /'tls' with cert/],
    [{ protocol: 'tls', cert: 'client.pem', key: '-----BEGIN ' }, /cert 'client.pem'.*PEM text/],
    [{ protocol: 'tls', cert: '-----BEGIN ' }, /invalid key undefined/],
    [{ protocol: 'tls', key: '-----BEGIN ' }, /invalid cert undefined/],
    [{ protocol: 'tls', cert: '-----BEGIN ', key: 'secret' }, /^(?!.*secret).*invalid key.*PEM text/],
    [{ protocol: 'tls', cert: '-----BEGIN ', key: '-----BEGIN secret' }, /^(?!.*secret).*invalid key/],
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
