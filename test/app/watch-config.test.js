// biome-ignore-all lint/suspicious/noTemplateCurlyInString: config files spell variables this way
import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { getLogger, watchConfig } from 'lslog/app'
import { memory } from 'lslog/outputs'
import { captureStderr, setEnv } from '../support/loggers.js'
import { folder, linesOf, newPath, read, run, until } from '../support/sandbox.js'
import { tcpServer } from '../support/syslog-server.js'

const db = getLogger('app').child('db')

function config(content, file = newPath('log.json')) {
  fs.writeFileSync(file, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content))
  return file
}
const load = (content) => watchConfig(config(content))()

test('a change is followed when the file is saved, renamed into place or its link swapped, until stopped', async () => {
  const real = config({ level: 'warn' })
  const link = join(dirname(real), 'link.json')
  fs.symlinkSync(real, link)
  const stop = watchConfig(link)
  assert.equal(db.level(), 4)
  config({ level: 'app.db=debug' }, real)
  await until(() => db.level() === 7)
  fs.renameSync(config({ level: 1 }, `${real}.tmp`), real)
  await until(() => db.level() === 1)
  fs.symlinkSync(config({ level: 2 }), `${link}.tmp`)
  fs.renameSync(`${link}.tmp`, link)
  await until(() => db.level() === 2)
  stop()
  config({ level: 3 }, link)
  await delay(600)
  assert.equal(db.level(), 2)
})

test('a file that goes bad or missing warns with the cause, and the old settings stay', async (t) => {
  const stderr = captureStderr(t)
  const file = config({ level: 2 })
  t.after(watchConfig(file))
  config('{\n  "level": 7,\n}', file)
  await until(() => stderr.length === 1)
  fs.unlinkSync(file)
  await until(() => stderr.length === 2)
  assert.equal(
    stderr[0],
    `lslog: ${file}: line 3, column 1: not valid JSON: unexpected "}" (JSON has no trailing commas); the old settings stay\n`,
  )
  assert.match(stderr[1], /ENOENT/)
  assert.equal(db.level(), 2)
})

test('a signal reloads, without emptying a log, leaking a descriptor or keeping the process alive', {
  skip: process.platform !== 'linux',
}, async () => {
  const own = { writeMode: 'w', fileMode: 'single', display: false }
  const file = config({
    ...own,
    file: 'main.log',
    outputs: [
      { ...own, file: 'side.log' },
      { ...own, type: 'rotating', file: 'r-${ROUND}.log', size: '1m' },
    ],
  })
  fs.writeFileSync(join(dirname(file), 'main.log'), 'old\n')
  const { stdout, stderr } = await run(
    `import { watchConfig } from 'lslog/app'
     watchConfig(process.argv[2], { signal: 'SIGHUP' })
     const counts = new Set(), alive = setInterval(() => {}, 1000)
     for (let round = 1; round <= 5; round++) {
       process.env.ROUND = round
       await new Promise((resolve) => process.once('SIGHUP', resolve).kill(process.pid, 'SIGHUP'))
       log.warn(round)
       counts.add(fs.readdirSync('/proc/self/fd').length)
     }
     clearInterval(alive); watchConfig(process.argv[3]); console.log(counts.size)`,
    { args: [file, config({})], env: { ROUND: '0' } },
  )
  const texts = ['main.log', 'side.log', 'r-5.log'].map((name) => read(join(dirname(file), name)))
  assert.deepEqual([stdout + stderr, ...texts], ['1\n', '1\n2\n3\n4\n5\n', '1\n2\n3\n4\n5\n', '5\n'])
})

test('variables stay text, and a format may name a layout or be a pattern', (t) => {
  setEnv(t, 'WORKER', 'a"\\$&')
  load({ print: false, format: '%p %X{w} %c', fields: { w: '<${WORKER}>' } })
  assert.equal(db.warn('m'), 'WARNING <a"\\$&> app.db')
  load({ print: false, format: 'tabs', display: { time: false }, file: 'STDERR' })
  assert.deepEqual([db.warn('m'), db.file()], ['app.db\tm', undefined])
})

test('the file gives the same result however it was saved', () => {
  const text =
    '{\r\n\t"level": "App.DB=Info", "print": false, "display": false, "fields": { "city": "Zürich" }\r\n}\r\n'
  const utf16 = (source) => Buffer.from(source, 'utf16le')
  for (const content of [
    text,
    `\ufeff${text}`,
    utf16(`\ufeff${text}`),
    utf16(text),
    utf16(`\ufeff${text}`).swap16(),
    utf16(text).swap16(),
  ]) {
    load({})
    load(content)
    assert.equal(db.info('m'), 'm city=Zürich')
  }
})

test('a bad file throws the first time, with the file and the place', () => {
  const cases = [
    ['{\r\n  "level": debug\r\n}', 'line 2, column 12: not valid JSON: unexpected "d"'],
    ['{ "level": 1 // note\n}', 'line 1, column 14: not valid JSON: unexpected "/" (JSON has no comments)'],
    ['/* note */ {}', 'line 1, column 1: not valid JSON: unexpected "/" (JSON has no comments)'],
    ['{ "redact": ["a", ] }', 'line 1, column 19: not valid JSON: unexpected "]" (JSON has no trailing commas)'],
    ['{ level: 1 }', 'line 1, column 3: not valid JSON: unexpected "l" (JSON has keys and text in double quotes)'],
    [`{ "level": 'a' }`, `line 1, column 12: not valid JSON: unexpected "'" (JSON has keys and text in double`],
    ['{ "file": "C:\\logs" }', 'line 1, column 15: not valid JSON: unexpected "l" (write a backslash as \\\\)'],
    ['{ "level": "wa', 'line 1, column 15: not valid JSON: the file ends too soon'],
    ['', 'line 1, column 1: not valid JSON: the file ends too soon'],
    [Buffer.from('{\n"tag": "é"}', 'latin1'), 'line 2, column 9: this is not UTF-8'],
    [[], 'invalid configuration []'],
    [{ levle: 1 }, "invalid option 'levle'"],
    [{ format: 'xml' }, "invalid format 'xml'; use one of text, json, pretty, tabs, block, pinoJson or a pattern"],
    [{ outputs: [{ file: '${LSLOG_UNSET}' }] }, 'outputs[0].file: the environment variable LSLOG_UNSET is not set'],
    [{ outputs: [{ file: 'a.log', fileMode: 'single' }, { type: 'kafka' }] }, "outputs[1]: invalid type 'kafka'"],
    [{ outputs: [{ type: 'syslog', protocol: 'tls', ca: 'none.pem' }] }, 'outputs[0]: ENOENT'],
  ]
  for (const [content, message] of cases) {
    const file = config(content)
    assert.throws(
      () => watchConfig(file),
      (error) => error.message.startsWith(`lslog: ${file}: ${message}`),
    )
    assert.equal(fs.existsSync(join(dirname(file), 'a.log.lock')), false)
  }
  assert.throws(() => watchConfig(newPath()), { code: 'ENOENT' })
  assert.throws(() => watchConfig(config({}), { signal: 'HUP' }), /signal 'HUP'/)
})

test('a file that is refused empties no log', () => {
  const file = config('kept\n', newPath())
  assert.throws(() => load({ outputs: [{ file, writeMode: 'w' }, { type: 'nope' }] }), /outputs\[1\]: invalid type/)
  assert.equal(read(file), 'kept\n')
})

test('a variable can give a number', (t) => {
  const file = newPath()
  setEnv(t, 'KEPT', '1')
  load({ file, display: false, backlog: '${KEPT}' })
  for (const level of ['info', 'notice', 'error']) db[level](level)
  assert.equal(read(file), 'notice\nerror\n')
})

test('defaults stand for what the file leaves out, at each load, and their redact rules stay', async (t) => {
  const kept = memory()
  const target = config('old\n', newPath())
  const defaults = { level: 'error', file: target, writeMode: 'w', display: false, redact: 'pin', outputs: [kept] }
  const file = config({ level: 'info', redact: 'cvc' })
  t.after(watchConfig(file, { defaults }))
  db.info('one', { pin: 1, cvc: 2 })
  config({ format: '<%m>', outputs: [] }, file)
  await until(() => db.level() === 3)
  db.error('two')
  config({ level: 1 }, file)
  await until(() => db.level() === 1)
  db.alert('three')
  assert.equal(read(target), 'one pin=[FILTERED] cvc=[FILTERED]\n<two>\nthree\n')
  assert.deepEqual(
    kept.entries.map(({ message }) => message),
    ['one', 'three'],
  )
})

test('a relative file among the defaults stays where it was when the folder changes', async () => {
  const cwd = folder()
  await run(
    `import { watchConfig } from 'lslog/app'; import { setTimeout } from 'node:timers/promises'
     watchConfig(process.argv[2], { defaults: { file: 'a.log', display: false } })
     fs.mkdirSync('sub'); process.chdir('sub'); fs.writeFileSync(process.argv[2], '{ "level": 7 }')
     while (log.level() !== 7) await setTimeout(10)
     log.debug('m')`,
    { args: [config({})], cwd },
  )
  assert.equal(read(join(cwd, 'a.log')), 'm\n')
})

test('wrong defaults throw as a mistake of the code, even if the file replaces them', () => {
  assert.throws(() => watchConfig(config({ level: 1 }), { defaults: { level: 'loud' } }), {
    message: /^lslog: invalid level 'loud'/,
  })
  assert.throws(() => watchConfig(config({}), { defaults: { name: 'app' } }), /invalid option 'name'/)
})

test('redact may list keys in one string, and spell a RegExp', (t) => {
  const stderr = captureStderr(t)
  setEnv(t, 'SECRETS', 'k1, k2;/^k[3,4]{1,2}$/ ,k5')
  const cases = [
    ['password,token', ['password', 'token']],
    [
      ['/bearer$/i', '/a\\/b/'],
      ['myBearer', 'xa/b'],
    ],
    ['${SECRETS}', ['k1', 'k2', 'k34', 'k5']],
    [
      ['last, first', '/api/users', '/(/'],
      ['last, first', '/api/users', '/(/'],
    ],
  ]
  for (const [redact, keys] of cases) {
    load({ print: false, format: 'json', display: false, redact })
    const fields = (value) => Object.fromEntries(keys.map((key) => [key, value]))
    assert.deepEqual(JSON.parse(db.warn('m', { ...fields(1), api: 1 })), { msg: 'm', ...fields('[FILTERED]'), api: 1 })
  }
  load({ redact: '/(/' })
  assert.match(stderr[0], /the redact rule \/\(\/ is taken for a key: Invalid regular expression/)
})

test('a variable can give a switch or a facility', async (t) => {
  const { port, messages } = await tcpServer(t)
  for (const [name, value] of Object.entries({ YES: 'True', NO: 'false\r', ONE: '1', ZERO: '0' }))
    setEnv(t, name, value)
  const file = newPath()
  load({
    print: '${ZERO}',
    color: '${ONE}',
    stack: '${NO}',
    display: { time: '${NO}', name: '${ZERO}' },
    outputs: [
      { type: 'rotating', file, size: '1m', gzip: '${YES}', sync: '${NO}', display: '${NO}' },
      { type: 'syslog', protocol: 'tcp', port, facility: '${ZERO}' },
    ],
  })
  assert.equal(db.warn('m'), '\x1b[33m[warning]\x1b[0m m')
  assert.equal(fs.existsSync(file) ? read(file) : '', '')
  await db.flush()
  assert.equal(read(file), 'm\n')
  assert.match(await until(() => messages[0]), /^<4>1 /)
  load({})
  setEnv(t, 'MAYBE', 'maybe')
  assert.throws(() => load({ sync: '${MAYBE}' }), /invalid sync 'maybe'/)
})

test('a path under ~ means what it does in code, unless a folder of that name is beside the file', async () => {
  const home = folder()
  const [plain, odd] = [config({ file: '~/a.log' }), config({ file: '~/a.log' })]
  fs.mkdirSync(join(dirname(odd), '~'))
  const { stdout } = await run(
    `import { watchConfig } from 'lslog/app'
     console.log(new Logger({ file: '~/a.log' }).file())
     for (const at of [2, 3]) { watchConfig(process.argv[at]); console.log(log.file()) }`,
    { args: [plain, odd], env: { HOME: home, USERPROFILE: home } },
  )
  const [inCode, ...inFiles] = linesOf(stdout)
  assert.deepEqual(inFiles, [inCode, join(dirname(odd), '~/a.log')])
})

test('what a file may hold, but has no effect, gets one warning', (t) => {
  const stderr = captureStderr(t)
  setEnv(t, 'LOGS', 'logs')
  const file = config({ file: '$LOGS/a.log', outputs: [{ type: 'journald', level: 'error' }, { file: '%LOGS%.log' }] })
  watchConfig(file)()
  watchConfig(file)()
  assert.deepEqual(
    stderr,
    [
      '$LOGS in a path is taken as it is; write ${LOGS} for the variable',
      'journald takes no options but always, so level is ignored',
      '%LOGS% in a path is taken as it is; write ${LOGS} for the variable',
    ].map((text) => `lslog: ${file}: ${text}\n`),
  )
})

test('a format may be pretty', () => {
  load({ print: false, format: 'pretty', display: { time: false } })
  assert.equal(db.warn('m'), 'WARN   app.db: m')
})
