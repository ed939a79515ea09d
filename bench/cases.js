// The cases that time a call in a loop. The first contender is lslog. `limits` are its targets, as ratios of times.
import { openSync, writeSync } from 'node:fs'
import { bunyan, consola, consoleLog, log4js, lslog, lslogOutput, pino, winston } from './loggers.js'

/** A contender: `setUp(file)` gives the logger, and `use(log)` the function to time. */
const timing = (setUp, use) => async (file) => {
  const { log, finish } = await setUp(file)
  return { call: use(log), finish }
}
const ours = (options, use) => timing((file) => lslog(file, options), use)

const MESSAGE = 'request done'
const entry = (log) => (i) => log.info(MESSAGE, { user: 'alice', id: i, ok: true, path: '/api/orders' })
const entryFieldsFirst = (log) => (i) => log.info({ user: 'alice', id: i, ok: true, path: '/api/orders' }, MESSAGE)
const plain = (log) => () => log.info(MESSAGE)
const hidden = (log) => (i) => log.debug(MESSAGE, i)
const nested = (i) => ({
  req: { method: 'GET', url: '/a', headers: { host: 'a.example', accept: '*/*' } },
  ids: [i, 2, 3],
})
const secret = (i) => ({ user: { name: 'alice', password: 'hunter2' }, id: i, ok: true })
const ERROR = Object.assign(new Error('connection lost'), { code: 'ECONNRESET' })
const BOUND = { reqId: 'a81f3c', tenant: 'acme', region: 'eu' }
const SYNC = { minLength: 0 }

const kept = new Array(256)
const keeping = (make) => (log) => (i) => {
  kept[i & 255] = make(log)
}
const perFunction = (childOf) => (log) => (i) => {
  const child = childOf(log)
  child.debug('entering %d', i)
  child.info(MESSAGE)
}

/** Three loggers, three levels and five shapes, so that no call site sees only one of anything. Writes 4 lines. */
const mixed = (childOf, say) => (log) => {
  const loggers = ['db', 'http', 'jobs'].map((name) => childOf(log, name))
  return (i) => {
    const log = loggers[i % 3]
    say(log, 'debug', 'polling', { attempt: i })
    say(log, 'info', MESSAGE, { user: 'alice', id: i, ok: true, path: '/api/orders' })
    say(log, 'warn', 'slow query', { ms: i / 7, sql: 'select "name" from users', table: 'übersicht' })
    say(log, 'info', 'routed', nested(i))
    say(log, 'info', 'cache', i % 2 ? { hit: true } : { hit: false, [`key${i % 16}`]: null })
  }
}
const messageFirst = (log, level, message, fields) => log[level](message, fields)
const fieldsFirst = (log, level, message, fields) => log[level](fields, message)

async function bareWrite(file) {
  const { log } = await lslog(null, { print: false })
  const line = `${entry(log)(10000)}\n`.split('').join('')
  const fd = openSync(file, 'a')
  return { call: () => writeSync(fd, line) }
}

export const CASES = {
  'single, sync: false': {
    limits: { pino: 0.5 },
    contenders: {
      lslog: ours({}, entry),
      pino: timing(pino, entryFieldsFirst),
      winston: timing(winston, entry),
      bunyan: timing(bunyan, entryFieldsFirst),
    },
  },
  "the same, env: 'once'": {
    contenders: { lslog: ours({ env: 'once' }, entry), pino: timing(pino, entryFieldsFirst) },
  },
  'single, sync: true': {
    limits: { pino: 0.85, writeSync: 1.5 },
    contenders: {
      lslog: ours({ sync: true }, entry),
      pino: timing((file) => pino(file, {}, SYNC), entryFieldsFirst),
      writeSync: bareWrite,
    },
  },
  multi: {
    limits: { log4js: 0.75 },
    contenders: {
      lslog: ours({ sync: true, fileMode: 'multi' }, entry),
      log4js: timing(log4js, entry),
      pino: timing((file) => pino(file, {}, SYNC), entryFieldsFirst),
    },
  },
  "single, sync: 'disk'": {
    contenders: {
      lslog: ours({ sync: 'disk' }, entry),
      pino: timing((file) => pino(file, {}, { fsync: true }), entryFieldsFirst),
    },
  },
  "hidden call, env: 'once'": {
    lines: 0,
    limits: { pino: 1 },
    contenders: { lslog: ours({ env: 'once' }, hidden), pino: timing(pino, hidden) },
  },
  'hidden call, live LS_LEVEL': {
    lines: 0,
    env: { LS_LEVEL: 'info' },
    limits: { 'process.env': 1.15 },
    contenders: {
      lslog: ours({}, hidden),
      'process.env': () => ({ call: () => process.env.LS_LEVEL }),
      pino: timing(pino, hidden),
      winston: timing(winston, hidden),
      log4js: timing(log4js, hidden),
      bunyan: timing(bunyan, hidden),
      consola: timing(consola, hidden),
    },
  },
  'hidden call, rules by name in LS_LEVEL': {
    lines: 0,
    env: { LS_LEVEL: 'warn,app.db=debug,app.http.*=off,app=info' },
    contenders: { lslog: ours({}, hidden), pino: timing(pino, hidden) },
  },
  'hidden by the mask, live LS_MASK': {
    lines: 0,
    contenders: { lslog: ours({ mask: 1, id: 2 }, plain), pino: timing(pino, hidden) },
  },
  "hidden by the mask, env: 'once'": {
    lines: 0,
    contenders: { lslog: ours({ mask: 1, id: 2, env: 'once' }, plain), pino: timing(pino, hidden) },
  },
  "child('name'), kept": {
    lines: 0,
    limits: { pino: 0.6 },
    contenders: {
      lslog: ours(
        {},
        keeping((log) => log.child('scan')),
      ),
      pino: timing(
        pino,
        keeping((log) => log.child({ fn: 'scan' })),
      ),
      winston: timing(
        winston,
        keeping((log) => log.child({ fn: 'scan' })),
      ),
      bunyan: timing(
        bunyan,
        keeping((log) => log.child({ fn: 'scan' }, true)),
      ),
      consola: timing(
        consola,
        keeping((log) => log.withTag('scan')),
      ),
    },
  },
  'a child in each function, one hidden and one written entry': {
    contenders: {
      lslog: ours(
        {},
        perFunction((log) => log.child('scan')),
      ),
      pino: timing(
        pino,
        perFunction((log) => log.child({ fn: 'scan' })),
      ),
      winston: timing(
        winston,
        perFunction((log) => log.child({ fn: 'scan' })),
      ),
      bunyan: timing(
        bunyan,
        perFunction((log) => log.child({ fn: 'scan' }, true)),
      ),
    },
  },
  'the same, sync: true': {
    contenders: {
      lslog: ours(
        { sync: true },
        perFunction((log) => log.child('scan')),
      ),
      pino: timing(
        (file) => pino(file, {}, SYNC),
        perFunction((log) => log.child({ fn: 'scan' })),
      ),
    },
  },
  'a returned line, nothing written': {
    lines: 0,
    contenders: {
      lslog: ours({ print: false }, entry),
      pino: async () => ({
        call: entryFieldsFirst((await import('pino')).pino({ name: 'app', base: null }, { write() {} })),
      }),
    },
  },
  'a plain message': {
    contenders: {
      lslog: ours({}, plain),
      pino: timing(pino, plain),
      winston: timing(winston, plain),
      log4js: timing(log4js, plain),
      bunyan: timing(bunyan, plain),
      consola: timing(consola, plain),
      'console.log': timing(consoleLog, plain),
    },
  },
  'text format': {
    contenders: {
      lslog: ours({ format: 'text' }, entry),
      winston: timing((file) => winston(file, 'text'), entry),
      log4js: timing((file) => log4js(file, { format: 'text' }), entry),
      consola: timing(consola, entry),
      'console.log': timing(consoleLog, entry),
    },
  },
  'stdout into a pipe': {
    file: 'stdout',
    contenders: {
      lslog: ours({ sync: true }, entry),
      pino: timing((file) => pino(file, {}, SYNC), entryFieldsFirst),
      winston: timing(winston, entry),
      log4js: timing(log4js, entry),
      bunyan: timing(bunyan, entryFieldsFirst),
      consola: timing(consola, entry),
      'console.log': timing(consoleLog, entry),
    },
  },
  'a child with fields': {
    contenders: {
      lslog: ours({}, (log) => entry(log.child(BOUND))),
      pino: timing(pino, (log) => entryFieldsFirst(log.child(BOUND))),
      winston: timing(winston, (log) => entry(log.child(BOUND))),
      bunyan: timing(bunyan, (log) => entryFieldsFirst(log.child(BOUND))),
    },
  },
  'a nested object': {
    contenders: {
      lslog: ours({}, (log) => (i) => log.info(MESSAGE, nested(i))),
      pino: timing(pino, (log) => (i) => log.info(nested(i), MESSAGE)),
      winston: timing(winston, (log) => (i) => log.info(MESSAGE, nested(i))),
      bunyan: timing(bunyan, (log) => (i) => log.info(nested(i), MESSAGE)),
    },
  },
  'an error, written at once': {
    contenders: {
      lslog: ours({ sync: true }, (log) => () => log.error(MESSAGE, ERROR)),
      pino: timing(
        (file) => pino(file, {}, SYNC),
        (log) => () => log.error(ERROR, MESSAGE),
      ),
      winston: timing(winston, (log) => () => log.error(MESSAGE, ERROR)),
      bunyan: timing(bunyan, (log) => () => log.error(ERROR, MESSAGE)),
    },
  },
  'redaction on': {
    contenders: {
      lslog: ours({ redact: 'password' }, (log) => (i) => log.info(MESSAGE, secret(i))),
      pino: timing(
        (file) => pino(file, { redact: ['user.password'] }),
        (log) => (i) => log.info(secret(i), MESSAGE),
      ),
    },
  },
  'a mixed program, 4 lines a round': {
    lines: 4,
    contenders: {
      lslog: ours(
        {},
        mixed((log, name) => log.child(name), messageFirst),
      ),
      pino: timing(
        pino,
        mixed((log, part) => log.child({ part }), fieldsFirst),
      ),
      winston: timing(
        winston,
        mixed((log, part) => log.child({ part }), messageFirst),
      ),
      bunyan: timing(
        bunyan,
        mixed((log, part) => log.child({ part }), fieldsFirst),
      ),
    },
  },
  'an error as text, written at once': {
    contenders: {
      lslog: ours({ sync: true, format: 'text' }, (log) => () => log.error(MESSAGE, ERROR)),
      pino: timing(
        (file) => pino(file, {}, SYNC),
        (log) => () => log.error(ERROR, MESSAGE),
      ),
    },
  },
  'through output(), single, sync: false': {
    limits: { 'the main output': 1.15 },
    contenders: {
      lslog: timing((file) => lslogOutput('output', { file, fileMode: 'single', sync: false }), entry),
      'the main output': ours({}, entry),
    },
  },
  ...rotatingIn('multi', {}),
  ...rotatingIn('single, sync: false', { fileMode: 'single', sync: false }),
  ...tenfold('entries', 5000, (count) => ({ ...sized(() => entry)(), calls: count })),
  ...tenfold(
    'fields',
    20,
    sized((count) => {
      const fields = Object.fromEntries(Array.from({ length: count }, (_, i) => [`key${i}`, i]))
      return (log) => () => log.info(MESSAGE, fields)
    }),
  ),
  ...tenfold(
    'string length',
    1000,
    sized((length) => {
      const text = 'abcdefghij'.repeat(length / 10)
      return (log) => () => log.info(MESSAGE, { text })
    }),
  ),
  ...tenfold(
    'rows in an array',
    5000,
    sized((length) => {
      const rows = Array.from({ length }, (_, id) => ({ id, name: 'alice' }))
      return (log) => () => log.info(MESSAGE, { rows })
    }),
  ),
  ...tenfold(
    'depth of children',
    10,
    sized((depth) => (root) => () => {
      let log = root
      for (let i = 0; i < depth; i++) log = log.child('f')
      log.info(MESSAGE)
    }),
  ),
}

function rotatingIn(mode, options) {
  const through = (kind, more) => timing((file) => lslogOutput(kind, { file, ...options, ...more }), entry)
  return {
    [`rotating between rotations, ${mode}`]: {
      limits: { 'output()': 1.3 },
      contenders: { lslog: through('rotating', { size: '1g', every: 'day' }), 'output()': through('output') },
    },
  }
}

function sized(use) {
  return (size) => ({ setUp: ours({}, use(size)) })
}

/** The cost of ten times the size, over the cost of the size. */
function tenfold(what, size, make) {
  const contender = (n) => async (file) => {
    const { setUp, calls } = make(n)
    return { ...(await setUp(file)), calls }
  }
  const [small, large] = [size, size * 10].map((n) => `size ${n.toLocaleString('en')}`)
  return {
    [`ten times the ${what}`]: {
      limits: { [small]: 10 },
      contenders: { [large]: contender(size * 10), [small]: contender(size) },
    },
  }
}
