// A guess that cannot work gets a message which ends with a line of code. Each line is run here, to see the wish come true.
import assert from 'node:assert/strict'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { Logger } from 'lslog'
import { rotating } from 'lslog/outputs'
import { folder, linesOf, read, run } from '../support/sandbox.js'

const TIME = /(?<=\[)20[\d :.-]+|20\d\d-[\d-]+[T ][\d:.]+Z?|\d\d:\d\d:\d\d\.\d+|(?<="time":)\d+/g
const USE = `log.debug('d'); app.debug('d'); app.info('i'); app.warn('w')`
const W = '[T][warning] w\n'
const TODAY = new Date().toISOString().slice(0, 10)

const inFolder = () => {
  const cwd = folder()
  writeFileSync(join(cwd, 'data.csv'), 'id\n')
  return cwd
}

/** The one message that the guess gets, thrown or on stderr. */
async function messageFor(guess) {
  const source = `import { rotating } from 'lslog/outputs'; try { ${guess} } catch ({ message }) { console.error(message) }`
  const messages = linesOf((await run(source, { cwd: inFolder() })).stderr)
  assert.equal(messages.length, 1, messages.join('\n'))
  return messages[0]
}

/** Runs the line, and then uses the logger or the output that it makes. Gives all that was written. */
async function outcomeOf(line, use = USE) {
  const cwd = inFolder()
  const [, imports = '', code] = /^(import .*?;)?(.*)/.exec(line)
  const made = code.startsWith('rotating') ? `new Logger({ file: ${code} })` : code
  const rotating = imports.includes('rotating') ? '' : `import { rotating } from 'lslog/outputs';`
  const { stdout, stderr } = await run(`${imports} ${rotating} const app = ${made}; ${use}`, { cwd })
  const files = readdirSync(cwd).map((name) => [name.replace(TODAY, 'TODAY'), read(join(cwd, name))])
  const parts = [...Object.entries({ stdout, stderr }), ...files].filter(([, text]) => text && text !== 'id\n')
  return Object.fromEntries(parts.map(([name, text]) => [name, text.replace(TIME, 'T')]))
}

const ROTATE = `app.warn('w'); const later = Date.now() + 86_400_000; Date.now = () => later; app.warn('w')`
const BOTH = { stdout: W, 'app.log': W }
const PRETTY = { stdout: 'T        WARN   w\n' }

const APP_LOG = { 'app.log': W }
const BY_DAY = [{ 'app.log': W, 'app.log.TODAY.001': W }, ROTATE]
const PROC = [{ stdout: 'true\n' }, `console.log(app.display('proc'))`]

/** For the options of a logger, what the offered line writes, and how it is used if not as usual. */
const OPTIONS = {
  'console: true': [BOTH],
  'transports: []': [BOTH],
  "file: 'a.log', frequency: 'daily', maxFiles: '7d'": BY_DAY,
  "filename: 'a.log'": [APP_LOG],
  "layout: { type: 'basic' }": [{ stdout: 'T WARNING w\n' }],
  'append: false': [{ stdout: W }],
  'outputs: [console]': [{ stderr: 'w\n' }],
  'timestamp: false': [{ stdout: '[warning] w\n' }],
  'caller: true': PROC,
  "file: 'a.log', mode: 0o600": [
    { stdout: '600\n', ...APP_LOG },
    `app.warn('w'); console.log((fs.statSync('app.log').mode & 0o777).toString(8))`,
  ],
  'base: { pid: 7 }': [{ stdout: '[T][warning] w service=api\n' }],
  "msgPrefix: 'db'": [{ stdout: '[T][warning][job] w\n' }],
  'silent: true': [{}],
  'verbose: true': [{ stdout: `[T][debug] d\n[T][info] i\n${W}` }],
  'json: true': [{ stdout: '{"time":"T","level":"warning","msg":"w"}\n' }],
  'colorize: true': [{ stdout: 'true\n' }, `app.print(false); console.log(app.warn('w').includes('\\x1b'))`],
  'pretty: true': [PRETTY],
  "transport: { target: 'pino-pretty' }": [PRETTY],
  "format: 'pretty'": [PRETTY],
  "format: 'pinoJson'": [{ stdout: '{"level":40,"time":T,"msg":"w"}\n' }],
  "format: '%d %p %m'": [{ stdout: 'T WARNING w\n' }],
  "file: 'a.log', maxSize: 40": [APP_LOG],
  "file: 'a.log', maxFiles: '14d'": BY_DAY,
  "file: 'a.log', datePattern: 'YYYY-MM-DD'": BY_DAY,
  "file: 'app-%Y-%m-%d.log'": [{ 'app-TODAY.log': W }],
  "file: 'app-%DATE%.log'": [{ 'app-TODAY.log': W }],
  "redact: { paths: ['pin'] }": [{ stdout: '[T][warning] pin=[FILTERED]\n' }, 'app.warn({ pin: 1 })'],
  "levle: 'info'": [{ stdout: `[T][info] i\n${W}` }],
  'dispaly: { time: false }': [{ stdout: '[warning] w\n' }],
  'handleExceptions: true': [
    { stdout: 'true\n' },
    `log.file({ write: (text) => console.log(text.includes('[critical]')) }); process.on('uncaughtException', () => {}); throw new Error('x')`,
  ],
}

const CALLS = {
  "new Logger({ outputs: [{ level: 'warn' }, 'app.log'] }).debug(1)": [BOTH],
  'new Logger(process.stderr)': [{ stderr: W }],
  "log.child('db', { table: 'users' })": [{ stdout: '[T][warning][db] w table=users\n' }],
  "log.child('db', { level: 'info', filename: 'data.csv' })": [
    { stdout: '[T][info][db] i filename=data.csv\n[T][warning][db] w filename=data.csv\n' },
  ],
  "log.child('job', { id: 'a81f' })": [{ stdout: '[T][warning][job] w id=a81f\n' }],
  "log.child('job', { format: 'csv' })": [{ stdout: '[T][warning][job] w format=csv\n' }],
  "log.child('scan', { file: 'data.csv' })": [{ stdout: '[T][warning][scan] w file=data.csv\n' }],
  "log.child({ level: 'info' }); log.child({ level: 'debug' })": [{ stdout: `[T][info] i\n${W}` }],
  "log.child({ redact: 'pin' })": [{ stdout: '[T][warning] pin=[FILTERED]\n' }, 'app.warn({ pin: 1 })'],
  "const app = new Logger({ outputs: [output({ file: 'a.log', level: 'debug' })] }); app.debug(1); app.child('c').debug(2)":
    [{ stdout: `[T][debug] d\n[T][info] i\n${W}` }],
  "rotating({ filename: 'a.log', maxSize: 40, maxFiles: 3 })": BY_DAY,
  "rotating({ file: 'a.log', frequency: 'daily', days: 7 })": BY_DAY,
  "rotating({ file: 'a.log', zippedArchive: true })": [APP_LOG],
  "rotating({ file: 'a.log', keep: 7 })": BY_DAY,
}

describe('the line that a message ends with', { concurrency: 2 }, () => {
  const guesses = Object.entries(OPTIONS).map(([options, wish]) => [`new Logger({ ${options} })`, wish])
  for (const [guess, [expected, use]] of [...guesses, ...Object.entries(CALLS)]) {
    test(`grants the wish of ${guess}`, async () => {
      const message = await messageFor(guess)
      assert.doesNotMatch(message, /writeMode, fileMode/)
      assert.deepEqual(await outcomeOf(message.split(/write: |example: /).at(-1), use), expected, message)
    })
  }

  test('appends to a file that is no log, if that was meant', async () => {
    const [, line] = /write: (.*?);/.exec(await messageFor(`log.child('scan', { file: 'data.csv' })`))
    assert.deepEqual(await outcomeOf(line), { 'data.csv': 'id\n[T][warning][scan] w\n' })
  })
})

describe('what has its effect gets no warning', { concurrency: 2 }, () => {
  const WIDER = `new Logger({ print: false, outputs: [{ file: 'a.log', level: 'debug' }] })`
  const QUIET = {
    'an output wider than the default, under LS_LEVEL': [`${WIDER}.debug(1)`, { LS_LEVEL: 'warn' }],
    'the same under LS_WATCH': [`${WIDER}.debug(1)`, { LS_WATCH: 'level' }],
    'the same with a level that is assigned later': [`const app = ${WIDER}; app.level = 'debug'; app.debug(1)`],
    'a field named level that holds no level': [`log.child({ level: 3 }); log.child({ level: 'boss' })`],
    'a path with an encoded character': [`new Logger({ file: 'caf%d0%b0%20.log' })`],
  }
  for (const [what, [source, env]] of Object.entries(QUIET)) {
    test(what, async () => assert.equal((await run(source, { env })).stderr, ''))
  }
})

test('a misspelt variable in the watched file gets one warning', async () => {
  for (const text of ['LSLEVEL=debug', 'export LS_LEVL=debug', 'LS_MASK=1\nLSLEVEL=debug']) {
    const cwd = folder()
    writeFileSync(join(cwd, 'level'), text)
    const { stderr } = await run(`log.debug('a'); log.debug('b')`, { cwd, env: { LS_WATCH: 'level' } })
    assert.match(stderr, /^lslog: LS_WATCH: \S+ has (a line that lslog does not read|no valid level).*\n$/, text)
  }
})

function refusal(make) {
  try {
    make()
  } catch ({ message }) {
    return message
  }
}

test("the hint for another logger's option is the same whatever its value, and says that it is an example", () => {
  const values = ['monthly', '24h', 'YYYY-MM', 10, '5', false, true]
  const words = { period: 'every', frequency: 'every', datePattern: 'every', maxFiles: 'keep', maxSize: 'size' }
  for (const [word, ours] of Object.entries(words)) {
    for (const make of [(options) => new Logger(options), rotating]) {
      const [message, ...others] = new Set(
        values.map((value) => refusal(() => make({ file: 'a.log', [word]: value, count: 12 }))),
      )
      assert.deepEqual(others, [])
      assert.match(message, new RegExp(`; use (rotating with )?${ours}, for example: .*${ours}: `))
      assert.equal(message.includes('keep'), ours === 'keep', message)
    }
  }
  assert.match(
    refusal(() => new Logger({ pretty: false })),
    /; use format, for example: /,
  )
  assert.match(
    refusal(() => new Logger({ size: 10 })),
    /for example: .*size: '10m'/,
  )
})

test('an id of 0 hides its entries, with one warning that shows how to make it a field', async () => {
  const warning = 'lslog: no mask can pass id 0, so its entries are hidden; for a field, write: { fields: { id } }\n'
  for (const call of [
    `log.child('job', { id }).error('e')`,
    `log.id(id).error('e')`,
    `log.log({ message: 'e', id })`,
  ]) {
    const { stdout, stderr } = await run(`log.display(false); const id = 0; ${call}; ${call}
      log.child('job', { fields: { id } }).error('e')`)
    assert.deepEqual([stdout, stderr], ['e id=0\n', warning])
  }
})
