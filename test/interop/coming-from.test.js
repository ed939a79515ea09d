// Runs both sides of each row in docs/coming-from.md, and checks what the page says can bite.
import assert from 'node:assert/strict'
import { readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { blocksOf, STOPPED_CLOCK } from '../support/examples.js'
import { folder, launch, linesOf, ROOT, read } from '../support/sandbox.js'
import { MODULES } from './programs.js'

const PAGE = 'docs/coming-from.md'

/** The rows of the table under the heading for that logger. */
function rowsOf(name) {
  const section = read(join(ROOT, PAGE))
    .split(/^## From /m)
    .find((text) => text.startsWith(`${name}\n`))
  const lines = section.match(/^\|.*/gm).slice(2)
  return lines.map((line) => /^\| (?<task>.*) \| `(?<theirs>.*)` \| `(?<ours>.*)` \|$/.exec(line).groups)
}

const VALUES = `const err = new Error('lost'); err.stack = 'Error: lost'; const user = { a: { b: { c: { d: 1 } } } }`
const OUR_IMPORTS = blocksOf(PAGE)[0].body

/** For each logger, how a script starts on either side. `make` turns a row that is only an option into a logger. */
const SIDES = {
  console: {
    theirs: { start: '' },
    ours: { start: `${OUR_IMPORTS} log.level = 'debug'` },
  },
  debug: {
    theirs: {
      start: `import createDebug from 'debug'; const debug = createDebug('app:db')`,
      each: `for (const name of ['app', 'app:db', 'app:db:pool', 'other']) createDebug(name)('m')`,
    },
    ours: {
      start: `import { Logger } from 'lslog'; const log = new Logger('app.db')`,
      each: `for (const name of ['app', 'app.db', 'app.db.pool', 'other']) new Logger(name).debug('m')`,
    },
  },
  pino: {
    theirs: { start: `import pino from 'pino'; const log = pino({ base: null })` },
    ours: { start: `${OUR_IMPORTS} log.level = 'info'` },
  },
  winston: {
    theirs: {
      start: `import { createLogger, format, transports } from 'winston'
        const base = { transports: [new transports.Console()] }; const log = createLogger(base)`,
      make: (option) => `const log = createLogger({ ...base, ${option} })`,
    },
    ours: {
      start: `${OUR_IMPORTS} log.level = 'info'`,
      make: (option) => `const log = new Logger({ ${option} })`,
    },
  },
}

/** Leaves out what changes from run to run: times, durations, the process id and the host's name. */
const steady = (line) =>
  line
    .replace(/^\[[\d :.-]+\]|^20\d\d-\S+Z |^[\d:.]{12} +/, '')
    .replace(/"time":("[^"]+"|\d+),/, '')
    .replace(/"pid":\d+,"hostname":"[^"]*"/, 'HOST')
    .replace(/\(\d+\):/, '(PID):')
    .replace(/[\d.]+ms$/, '0ms')

/** Every line that the code writes, after its place unless that is stdout, and then an exit code other than 0. */
async function written(side, code, env) {
  const cwd = folder()
  symlinkSync(MODULES, join(cwd, 'node_modules'), 'junction')
  writeFileSync(join(cwd, 'app.mjs'), `${side.start}\n${VALUES}\n{ ${code} }`)
  const options = { cwd, env: { DEBUG: undefined, NO_COLOR: '1', ...env } }
  const { code: exit, stdout, stderr } = await launch(process.execPath, [...STOPPED_CLOCK, 'app.mjs'], options).done
  const files = readdirSync(cwd).filter((name) => name.includes('.log'))
  const places = [['', stdout], ['stderr: ', stderr], ...files.map((name) => [`${name}: `, read(join(cwd, name))])]
  const lines = places.flatMap(([place, text]) => linesOf(text).map((line) => place + steady(line)))
  return [...lines, ...(exit ? [`exit ${exit}`] : [])].join('\n')
}

/** Runs one cell of a table, which is a shell command, an option or code. `use` makes a script of it. */
function writtenByCell(side, cell, use = (code) => code, env = {}) {
  const [, variable, value] = /^(\w+)='?(.*?)'? node app\.js$/.exec(cell) ?? []
  if (variable) return written(side, side.each, { [variable]: value })
  return written(side, use(/^\w+: /.test(cell) ? side.make(cell) : cell, side), env)
}

const then = (more) => (code) => `${code}; ${more}`
const printed = (code) => `console.log(${code})`
const INFO = then(`log.debug('d'); log.info('i')`)
const WARN = then(`log.warn('w')`)
const DEBUG_ON = { DEBUG: '*', LS_LEVEL: 'debug' }
const debugging = (code) => (code.includes('log') ? `log.debug('m')` : `debug('m')`)

/** What debug and lslog write if the loggers of those names are on. */
const shownNames = (...names) => [
  names.map((name) => `stderr: ${name} m`).join('\n'),
  names.map((name) => `[debug][${name.replaceAll(':', '.')}] m`).join('\n'),
]
const switchedOn = (theirs, ours) => [
  `createDebug.enable('${theirs}'); ${SIDES.debug.theirs.each}`,
  `process.env.LS_LEVEL = '${ours}'; ${SIDES.debug.ours.each}`,
]

// winston opens its next file only once the event loop turns. The files are counted and removed, as they are large.
const FILL = then(`const fs = await import('node:fs'), { setTimeout: pause } = await import('node:timers/promises')
  for (let i = 0; i < 22; i++) { log.warn('x'.repeat(250_000)); await pause(50) }
  await pause(500)
  const files = fs.readdirSync('.').filter((name) => name.includes('.log'))
  for (const name of files) fs.rmSync(name)
  console.log(files.length, 'files')`)

/** For each row: what their line writes, what ours writes, how the line is used, and the variables that are set. */
const ROWS = {
  console: {
    'log a message': ['copied 3 files', '[info] copied 3 files'],
    'fill in values': ['stderr: disk is 95% full', '[warning] disk is 95% full'],
    'add data': ['saved { id: 7 }', '[info] saved id=7'],
    'log an error': ['stderr: failed [Error: lost]', '[error] failed\n    Error: lost'],
    'show a whole object': [/d: 1/, /BEGIN DUMP.*"?d"?: 1.*END DUMP/s],
    'time a step': ['copy: 0ms', '[info] copy ms=0'],
    'give up': ['stderr: no input\nexit 1', '[critical] no input\nexit 1'],
  },
  debug: {
    'make a logger': ['stderr: app:db m', '[debug][app.db] m', (code) => `${code}; ${debugging(code)}`, DEBUG_ON],
    'log a message': ['stderr: app:db read 3 rows', '[debug][app.db] read 3 rows', undefined, DEBUG_ON],
    'make a child': [
      'stderr: app:db:pool m',
      '[debug][app.db.pool] m',
      (code) => `const child = ${code}; (child.debug ?? child)('m')`,
      DEBUG_ON,
    ],
    'skip costly work': ['true', 'true', printed, DEBUG_ON],
    'show everything': shownNames('app', 'app:db', 'app:db:pool', 'other'),
    'show one part': shownNames('app', 'app:db', 'app:db:pool'),
    'show all but one part': shownNames('app', 'other'),
    'switch it on in code': [...shownNames('app', 'app:db', 'app:db:pool'), (code, side) => `${code}; ${side.each}`],
  },
  pino: {
    'make a logger': ['{"level":30,HOST,"name":"app","msg":"i"}', '{"level":"info","logger":"app","msg":"i"}', INFO],
    "keep pino's JSON": ['{"level":30,HOST,"msg":"i"}', '{"level":30,"msg":"i"}', INFO],
    'add data': ['{"level":30,"id":7,"msg":"saved"}', '[info] saved id=7'],
    'log an error': [
      '{"level":50,"err":{"type":"Error","message":"lost","stack":"Error: lost"},"msg":"failed"}',
      '[error] failed\n    Error: lost',
    ],
    'make a child with fields': ['{"level":30,"job":7,"msg":"i"}', '[info] i job=7', (code) => `${code}.info('i')`],
    'make a child with a level': ['{"level":20,"job":7,"msg":"d"}', '[debug] d job=7', (code) => `${code}.debug('d')`],
    'change the level': ['{"level":20,"msg":"d"}', '[debug] d', then(`log.debug('d')`)],
    'skip costly work': ['false', 'false', printed],
    'add fields to every line': ['{"level":40,"app":"shop","msg":"w"}', '[warning] w app=shop', WARN],
    'log to a file': ['app.log: {"level":40,HOST,"msg":"w"}', 'app.log: [warning] w', WARN],
    'hide a password': [
      '{"level":40,HOST,"user":{"password":"[Redacted]"},"msg":"w"}',
      '[warning] w user={"password":"[FILTERED]"}',
      then(`log.warn({ user: { password: 'x' } }, 'w')`),
    ],
    'leave out the time': [
      'false',
      'false',
      (code) => `const { spawnSync } = await import('node:child_process')
        if (process.argv[2]) { ${code}; log.warn('w') }
        else console.log(/^$|time|\\d\\d:\\d\\d/.test(spawnSync(process.execPath, ['app.mjs', 'child']).stdout))`,
    ],
    'get readable lines': [' WARN (PID): w', 'WARN   w', WARN],
  },
  winston: {
    'make a logger': ['{"level":"info","message":"i"}', '{"level":"info","msg":"i"}', INFO],
    'add data': ['{"id":7,"level":"info","message":"saved"}', '[info] saved id=7'],
    'log an error': [
      '{"level":"error","message":"failed lost","stack":"Error: lost"}',
      '[error] failed\n    Error: lost',
    ],
    'pass the level as a value': ['{"level":"warn","message":"slow"}', '[warning] slow'],
    'make a child with fields': [
      '{"job":7,"level":"info","message":"i"}',
      '[info] i job=7',
      (code) => `${code}.info('i')`,
    ],
    'change the level': ['{"level":"debug","message":"d"}', '[debug] d', then(`log.debug('d')`)],
    'time a step': ['{"durationMs":0,"level":"info","message":"copy"}', '[info] copy ms=0'],
    'add fields to every line': ['{"app":"shop","level":"warn","message":"w"}', '[warning] w app=shop', WARN],
    'log to a file and the terminal': [
      '{"level":"warn","message":"w"}\napp.log: {"level":"warn","message":"w"}',
      '[warning] w\napp.log: [warning] w',
      WARN,
    ],
    'keep only errors in a file': [
      'errors.log: {"level":"error","message":"e"}',
      'errors.log: [error] e',
      then(`log.warn('w'); log.error('e')`),
    ],
    "limit a file's size": ['3 files', '3 files', FILL],
    'get text': ['warn: w', '[warning] w', WARN],
    'log nothing': ['', '', then(`log.error('e')`)],
  },
}

const LATER_LEVEL = `const child = log.child({ job: 7 }); log.level = 'debug'; child.debug('d')`

/** For each claim that no row shows: the code, what it writes there, and what it writes here. A pair is their code and ours. */
const BITES = {
  console: {
    'log takes a level first': [[`console.log(3, 'files')`, `log.log(3, 'files')`], '3 files', '[error] files'],
    'an object between arguments is part of the message': [
      ['console.log', 'log.warn'].map((method) => `${method}('saved', { id: 7 }, 'again')`),
      'saved { id: 7 } again',
      '[warning] saved { id: 7 } again',
    ],
    'some methods are missing': [
      ['console', 'log'].map((name) => printed(`['table', 'group', 'timeEnd'].filter((key) => ${name}[key]).length`)),
      '3',
      '0',
    ],
  },
  debug: {
    'hiding a name hides its children only here': [
      switchedOn('*,-app:db', 'debug,app.db=off'),
      shownNames('app', 'app:db:pool', 'other')[0],
      shownNames('app', 'other')[1],
    ],
    'a star leaves out the parent': [switchedOn('app:*', 'app.*=debug'), ...shownNames('app:db', 'app:db:pool')],
    'a colon joins no names here': [
      [
        `createDebug.enable('app:*'); debug('m')`,
        `process.env.LS_LEVEL = 'app=debug'; for (const name of ['app', 'app:db']) new Logger(name).debug('m')`,
      ],
      'stderr: app:db m',
      '[debug][app] m',
    ],
    'a name alone is not enough': [
      [`createDebug.enable('app'); createDebug('app')('m')`, `process.env.LS_LEVEL = 'app'; log.debug('m')`],
      'stderr: app m',
      /^stderr: lslog: invalid LS_LEVEL 'app'.*app=debug.*$/,
    ],
    'DEBUG is not read': [[`debug('m')`, `log.debug('m')`], 'stderr: app:db m', '', { DEBUG: '*' }],
    'warnings need no variable': [[`debug('m')`, `log.warn('m')`], '', '[warning][app.db] m'],
  },
  pino: {
    'the defaults differ': [
      ['pino()', 'new Logger()'].map((made) => `const log = ${made}; log.info('i'); log.warn('w')`),
      '{"level":30,HOST,"msg":"i"}\n{"level":40,HOST,"msg":"w"}',
      '[warning] w',
    ],
    'the numbers run the other way': [
      [printed('log.levels.values.debug, log.levels.values.error'), `log.log(7, 'd'); log.log(3, 'e'); log.level(30)`],
      '20 50',
      /^\[error\] e\n.*invalid level 30/s,
    ],
    'fatal and trace are aliases': [
      `log.level = 'trace'; log.fatal('f'); log.trace('t')`,
      '{"level":60,"msg":"f"}\n{"level":10,"msg":"t"}',
      '[critical] f\n[debug] t',
    ],
    'fields may come first, and extra arguments are kept': [
      `log.info({ id: 7 }, 'saved'); log.info('saved', 'extra', { id: 7 })`,
      '{"level":30,"id":7,"msg":"saved"}\n{"level":30,"msg":"saved"}',
      '[info] saved id=7\n[info] saved extra id=7',
    ],
    'msg is a field': [`log.info({ msg: 'saved' })`, '{"level":30,"msg":"saved"}', '[info] msg=saved'],
    'level is a method': [[printed('log.level'), printed('typeof log.level, log.level()')], 'info', 'function 6'],
    'redact matches keys': [
      ['pino', 'new Logger'].map((make) => `${make}({ redact: ['user.password'] }).warn({ password: 'x' }, 'w')`),
      '{"level":40,HOST,"password":"x","msg":"w"}',
      '[warning] w password=[FILTERED]',
    ],
    'a child is a snapshot': [LATER_LEVEL, '{"level":20,"job":7,"msg":"d"}', ''],
  },
  winston: {
    'the numbers differ': [
      [printed('log.levels.error, log.levels.debug'), `log.level = 'error'; ${printed('log.level()')}`],
      '0 5',
      '3',
    ],
    'three levels are missing': [printed(`['http', 'verbose', 'silly'].filter((key) => log[key]).length`), '3', '0'],
    'an output cannot show more than its logger': [
      [
        `createLogger({ level: 'info', transports: [new transports.Console({ level: 'debug' })] }).debug('d')`,
        `new Logger({ level: 'info', file: [{ file: 'stdout', level: 'debug' }] }).debug('d')`,
      ],
      '{"level":"debug","message":"d"}',
      '',
    ],
    'with always it can': [
      [
        `createLogger({ level: 'info', transports: [new transports.Console({ level: 'debug' })] }).debug('d')`,
        `new Logger({ level: 'info', file: [{ file: 'stdout', always: 'debug' }] }).debug('d')`,
      ],
      '{"level":"debug","message":"d"}',
      '[debug] d',
    ],
    'a child is a snapshot': [LATER_LEVEL, '{"job":7,"level":"debug","message":"d"}', ''],
    'message is a field': [`log.info({ message: 'm' })`, '{"level":"info","message":"m"}', '[info] message=m'],
    'placeholders are filled in': [`log.info('a %s', 'b')`, '{"level":"info","message":"a %s"}', '[info] a b'],
  },
}

const check = (text, expected) => (expected instanceof RegExp ? assert.match : assert.equal)(text, expected)

for (const [name, { theirs, ours }] of Object.entries(SIDES)) {
  describe(`coming from ${name}`, { concurrency: 2 }, () => {
    const rows = rowsOf(name)

    test('the table has the rows that are tested here', () => {
      assert.deepEqual(
        rows.map(({ task }) => task),
        Object.keys(ROWS[name]),
      )
    })

    for (const row of rows) {
      test(`both lines ${row.task}`, async () => {
        const [there, here, use, env] = ROWS[name][row.task]
        check(await writtenByCell(theirs, row.theirs, use, env), there)
        check(await writtenByCell(ours, row.ours, use, env), here)
      })
    }

    for (const [claim, [code, there, here, env]] of Object.entries(BITES[name])) {
      test(claim, async () => {
        const [theirCode, ourCode = theirCode] = [code].flat()
        check(await written(theirs, theirCode, env), there)
        check(await written(ours, ourCode, env), here)
      })
    }
  })
}
