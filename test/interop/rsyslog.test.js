// A real rsyslogd, with a configuration and a loopback port of its own.
import assert from 'node:assert/strict'
import { existsSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { dirname, join, relative } from 'node:path'
import { describe, test } from 'node:test'
import { syslog } from 'lslog/outputs'
import { captureStderr, errorAt, fixClock, quiet } from '../support/loggers.js'
import { folder, launch, numbered, read, run, until } from '../support/sandbox.js'
import { freePort, joinParts } from '../support/syslog-server.js'
import { onPath } from './programs.js'

const rsyslogd = onPath('rsyslogd')
const openssl = onPath('openssl')
const PROPERTIES = [
  'syslogseverity',
  'syslogfacility-text',
  'protocol-version',
  'hostname',
  'app-name',
  'procid',
  'msg',
]

async function certificate(name) {
  const [key, cert] = ['key.pem', 'cert.pem'].map((file) => join(folder(), file))
  const subject = ['-subj', '/CN=test', '-addext', `subjectAltName=${name}`]
  const args = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2', '-keyout', key, '-out', cert, ...subject]
  assert.equal((await launch(openssl.path, args).done).code, 0)
  return { key, cert, ca: read(cert) }
}

async function startServer(t, protocol, { port, tls, client, escapes = 'off' } = {}) {
  port ??= await freePort(t)
  const home = folder()
  const [config, out] = ['rsyslog.conf', 'out.json'].map((file) => join(home, file))
  const module = protocol === 'udp' ? 'imudp' : 'imtcp'
  const files =
    tls &&
    `defaultNetstreamDriverCAFile="${(client ?? tls).cert}" defaultNetstreamDriverCertFile="${tls.cert}" defaultNetstreamDriverKeyFile="${tls.key}"`
  writeFileSync(
    config,
    `global(workDirectory="${home}" processInternalMessages="on" parser.escapeControlCharactersOnReceive="${escapes}" ${files ?? ''})
    main_queue(queue.workerThreads="1")
    module(load="${module}" ${tls ? `streamDriver.name="gtls" streamDriver.mode="1" streamDriver.authMode="${client ? 'x509/certvalid' : 'anon'}"` : ''})
    input(type="${module}" address="127.0.0.1" port="${port}")
    template(name="json" type="list" option.jsonf="on") {
      ${PROPERTIES.map((name) => `property(outname="${name}" name="${name}" format="jsonf")`).join('\n')}
      property(outname="time" name="timereported" dateFormat="rfc3339" format="jsonf")
    }
    action(type="omfile" file="${out}" template="json")`,
  )
  const server = launch(rsyslogd.path, ['-n', '-f', config, '-i', join(home, 'pid')])
  const stop = () => server.kill() && server.done
  t.after(stop)
  const wholeLines = () => (existsSync(out) ? read(out).split('\n').slice(0, -1) : [])
  const all = () => wholeLines().map((line) => JSON.parse(line))
  // It says that it has started once its inputs are listening.
  await until(() => all().some(({ msg }) => msg.endsWith('start')))
  const received = () => all().filter((message) => message['app-name'] === 'backup')
  return { port, stop, all, received, receives: (count) => until(() => received().length >= count && received()) }
}

function logger(t, options) {
  const log = quiet({ outputs: [syslog({ appName: 'backup', ...options })] })
  t.after(() => log.close())
  return log
}

describe('rsyslogd', { skip: rsyslogd.skip || openssl.skip }, () => {
  for (const protocol of ['udp', 'tcp', 'tls']) {
    test(`${protocol}: each entry is one parsed message`, async (t) => {
      const tls = protocol === 'tls' ? await certificate('IP:127.0.0.1') : undefined
      const { port, receives } = await startServer(t, protocol, { tls })
      fixClock(t)
      const log = logger(t, { protocol, port, ca: tls?.ca, facility: 'local3' })
      for (let level = 0; level < 8; level++) log.log(level, 'm', { level })
      log.child('db').error('café ✓ failed', errorAt('boom'), { table: 'a b' })

      const header = {
        'syslogfacility-text': 'local3',
        'protocol-version': '1',
        hostname: hostname(),
        'app-name': 'backup',
        procid: `${process.pid}`,
        time: '2026-03-17T16:49:32.491Z',
      }
      assert.deepEqual(await receives(9), [
        ...numbered(8).map((level) => ({ ...header, syslogseverity: level, msg: `m level=${level}` })),
        {
          ...header,
          syslogseverity: '3',
          msg: '\ufeff[db] café ✓ failed table="a b"\n    Error: boom\n      at work (job.js:1:1)',
        },
      ])
    })
  }

  test('a long entry arrives over UDP cut and marked, as one message', async (t) => {
    const { port, receives } = await startServer(t, 'udp')
    logger(t, { port }).info('x'.repeat(100_000))
    assert.match((await receives(1))[0].msg, /^x{7800,}\[Truncated\]$/)
  })

  for (const protocol of ['tcp', 'tls']) {
    test(`${protocol}: long entries arrive whole, in parts, at a server with the default limits`, async (t) => {
      const tls = protocol === 'tls' ? await certificate('IP:127.0.0.1') : undefined
      const { port, all, received } = await startServer(t, protocol, { tls, escapes: 'on' })
      const log = logger(t, { protocol, port, ca: tls?.ca })
      const long = ['x'.repeat(9000), '€'.repeat(84_000), numbered(3000).join('\n'), 'after']
      const sent = long.map((message) => log.error(message).replaceAll('\n', '#012'))
      await until(() => received().at(-1)?.msg === 'after')
      assert.ok(joinParts(received().map(({ msg }) => msg)).join() === sent.join())
      assert.ok(received().every(({ syslogseverity }) => syslogseverity === '3'))
      assert.equal(all().length, received().length + 1)
    })
  }

  test('a server that wants a client certificate takes entries only with one', async (t) => {
    const [tls, client] = [await certificate('IP:127.0.0.1'), await certificate('DNS:client.test')]
    const { port, receives } = await startServer(t, 'tls', { tls, client })
    const stderr = captureStderr(t)
    const stranger = logger(t, { protocol: 'tls', port, ca: tls.ca })
    stranger.error('without')
    await until(() => stranger.getError())
    assert.match(stderr[0], /^lslog: cannot send to syslog/)
    logger(t, { protocol: 'tls', port, ca: tls.ca, cert: client.ca, key: read(client.key) }).error('with')
    assert.deepEqual(
      (await receives(1)).map(({ msg }) => msg),
      ['with'],
    )
    assert.throws(() => syslog({ protocol: 'tls', cert: client.ca, key: read(tls.key) }), /invalid key.*mismatch/)
  })

  test('a config file gives ca, cert and key as paths, and maxBytes from a variable', async (t) => {
    const [tls, client] = [await certificate('IP:127.0.0.1'), await certificate('DNS:client.test')]
    const { port, receives } = await startServer(t, 'tls', { tls, client })
    const config = join(dirname(client.cert), 'log.json')
    const files = { ca: tls.cert, cert: 'cert.pem', key: relative(dirname(config), client.key) }
    // biome-ignore lint/suspicious/noTemplateCurlyInString: config files spell variables this way
    const output = { type: 'syslog', protocol: 'tls', port, appName: 'backup', maxBytes: '${MAX_BYTES}', ...files }
    writeFileSync(config, JSON.stringify({ print: false, outputs: [output] }))
    const { stderr } = await run(
      `import { getLogger, watchConfig } from 'lslog/app'
       watchConfig(process.argv[2]); getLogger('db').error('x'.repeat(1000))`,
      { args: [config], env: { MAX_BYTES: '1000' } },
    )
    assert.equal(stderr, '')
    assert.deepEqual(joinParts((await receives(2)).map(({ msg }) => msg)), [`[db] ${'x'.repeat(1000)}`])
  })

  test('TLS sends nothing to a server that it cannot verify', async (t) => {
    const tls = await certificate('DNS:other.test')
    const { port, received } = await startServer(t, 'tls', { tls })
    captureStderr(t)
    for (const [ca, code] of [
      [undefined, 'DEPTH_ZERO_SELF_SIGNED_CERT'],
      [tls.ca, 'ERR_TLS_CERT_ALTNAME_INVALID'],
    ]) {
      const log = logger(t, { protocol: 'tls', port, ca })
      log.error('secret')
      await log.close()
      assert.equal(log.getError().code, code)
    }
    assert.deepEqual(received(), [])
  })

  test('entries made while it restarts arrive afterwards', async (t) => {
    const first = await startServer(t, 'tcp')
    captureStderr(t)
    const log = logger(t, { protocol: 'tcp', port: first.port })
    log.info('before')
    await first.receives(1)
    await first.stop()
    for (const message of numbered(100)) log.info(message)
    const second = await startServer(t, 'tcp', { port: first.port })
    assert.deepEqual(
      (await second.receives(100)).map(({ msg }) => msg),
      numbered(100),
    )
  })

  test('a script that is busy during the handshake, and then just ends, has sent everything over TLS', async (t) => {
    const tls = await certificate('IP:127.0.0.1')
    const { port, receives } = await startServer(t, 'tls', { tls })
    const { code, stderr } = await run(`import { syslog } from 'lslog/outputs'
      const app = new Logger({ print: false, outputs: [syslog(${JSON.stringify({ protocol: 'tls', port, ca: tls.ca, appName: 'backup' })})] })
      for (let i = 0; i < 2000; i++) app.warn('%d', i)
      await new Promise(setImmediate)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000)`)
    assert.deepEqual([code, stderr], [0, ''])
    assert.deepEqual((await receives(2000)).map(({ msg }) => msg).sort(), numbered(2000).sort())
  })
})
