// The cases that time a call in a loop. The first contender is lslog. Those marked `short` run by default.
import { openSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import * as calls from './calls.js'
import { GROWTH } from './growth.js'
import { contender, LOGGERS, lslog, lslogOutput, lslogTwoFiles, pino, pinoTwoFiles } from './loggers.js'
import { TRACING } from './tracing.js'

/** A case in which lslog, with those options, and the rivals make the same call. pino batches only if lslog does. */
function race(use, options, rivals = '', details = {}) {
  const contenders = { lslog: contender((file) => lslog(file, options), use) }
  contenders.pino = contender((file) => pino(file, options), use)
  for (const name of rivals.split(' ').filter(Boolean))
    contenders[name] = contender((file) => LOGGERS[name](file, options), use)
  return { ...details, contenders: { ...contenders, ...details.contenders } }
}

const ours = (options, use) => contender((file) => lslog(file, options), use)
const through = (kind, options) => contender((file) => lslogOutput(kind, { file, ...options }), calls.entry)

const BATCHED = { sync: false }
const TEXT = { format: 'text' }
const short = true
const HIDDEN = { lines: 0, env: { LS_LEVEL: 'info' } }
const READ = { 'one read of process.env': () => ({ call: () => process.env.LS_LEVEL }) }
const IDS = { ids: ['db', 'net'] }
const byChild = ours(
  {},
  ({ log }) =>
    (i) =>
      log.child('f').debug(calls.MESSAGE, i),
)
const byId = (id) => ({
  ...HIDDEN,
  contenders: {
    lslog: ours(
      IDS,
      ({ log }) =>
        (i) =>
          log.id(id).debug(calls.MESSAGE, i),
    ),
    "child('f')": byChild,
  },
})
const rotatingIn = (options) => ({
  contenders: {
    lslog: through('rotating', { ...options, size: '1g', every: 'day' }),
    'output()': through('output', options),
  },
})

const twoFiles = (use, level, lines) => ({
  lines,
  contenders: {
    lslog: contender((file) => lslogTwoFiles(file, level), use),
    pino: contender((file) => pinoTwoFiles(file, level), use),
  },
})

const besidePlainFile = (setUp, options) => ({
  contenders: { lslog: contender(setUp, calls.entry), 'a plain file': ours(options, calls.entry) },
})
const inOutput = (options) => (file) => lslogOutput('output', { file, fileMode: 'single', ...options })
const onlyAlways = (options) => (file) => lslog(['stdout', { file, always: 'debug' }], { level: 'warn', ...options })

async function bareWrite(file) {
  const line = `${calls.entry(await lslog(null, { print: false }))(10000)}\n`.split('').join('')
  const fd = openSync(file, 'a')
  return { call: () => writeSync(fd, line) }
}

async function watching(file) {
  process.env.LS_WATCH = join(tmpdir(), 'lslog-bench.level')
  return ours({}, calls.hidden)(file)
}

const manyRules = (count) => ({
  lines: 0,
  env: { LS_LEVEL: `warn,${Array.from({ length: count }, (_, index) => `app.module${index}=debug`)}` },
})
function newName({ log }) {
  let made = 0
  return (i) => log.child(`job${made++}`).debug(calls.MESSAGE, i)
}
const NEW_NAMES = [10, 100, 1000].map((count) => [
  `a child with a new name, under ${count.toLocaleString('en')} rules by name`,
  { ...manyRules(count), contenders: { lslog: ours({}, newName), ...READ } },
])

export const CASES = {
  'the defaults: text to stdout, in a pipe': race(calls.entry, TEXT, 'LogTape tslog debug console.log', {
    short,
    file: 'stdout',
  }),
  'a child in each function, with a hidden and a written entry': race(calls.perFunction, {}, 'LogTape'),
  "a child in each function, the same with env: 'once'": race(calls.perFunction, { env: 'once' }),
  "child('name'), kept": race(calls.keptChild, {}, '', { short, lines: 0 }),
  'a hidden call': race(calls.hidden, {}, 'LogTape tslog debug', { ...HIDDEN, short, contenders: READ }),
  "a hidden call, env: 'once'": race(calls.hidden, { env: 'once' }, '', HIDDEN),
  'a call hidden by LS_MASK': {
    lines: 0,
    env: { LS_LEVEL: 'debug', LS_MASK: 'net' },
    contenders: {
      lslog: ours({ ...IDS, id: 'db' }, calls.hidden),
      debug: contender(LOGGERS.debug, calls.hidden),
      ...READ,
    },
  },
  "a hidden id('db').debug()": byId('db'),
  'to a multi file, the default': race(calls.entry, { fileMode: 'multi' }, '', { short }),
  'an error': race(calls.failure, {}, '', { short }),
  'two files, beside pino.multistream': twoFiles(calls.entry, undefined, 2),
  'a second file for errors, beside pino.multistream': twoFiles(calls.fewErrors, 'error', 1.02),
  'JSON to stdout, in a pipe': race(calls.entry, {}, 'winston log4js bunyan LogTape', { file: 'stdout' }),
  'text to a single file': race(calls.entry, TEXT, 'log4js console.log'),
  'an error as text': race(calls.failure, TEXT),
  'a single file, beside a bare writeSync': { contenders: { lslog: ours({}, calls.entry), writeSync: bareWrite } },
  'a multi file, beside log4js': {
    contenders: { lslog: ours({ fileMode: 'multi' }, calls.entry), log4js: contender(LOGGERS.log4js, calls.entry) },
  },
  "sync: 'disk'": race(calls.entry, { sync: 'disk' }),
  "batched, env: 'once'": race(calls.entry, { ...BATCHED, env: 'once' }, 'winston bunyan'),
  'batched, as text': race(calls.entry, { ...BATCHED, ...TEXT }, 'winston consola'),
  'batched, from a child with four fields': race(calls.fromChild, BATCHED, 'winston bunyan'),
  'batched, with redaction': race(calls.secret, { ...BATCHED, redact: ['user.password'] }),
  "child('name'), kept, among more rivals": race(calls.keptChild, {}, 'LogTape tslog debug', { lines: 0 }),
  'a hidden call, rules by name in LS_LEVEL': race(calls.hidden, {}, 'winston log4js bunyan consola', {
    lines: 0,
    env: { LS_LEVEL: 'warn,app.db=debug,app.http.*=off,app=info' },
  }),
  'a hidden call, under 1,000 rules by name': {
    ...manyRules(1000),
    contenders: { lslog: ours({}, calls.hidden), ...READ },
  },
  ...Object.fromEntries(NEW_NAMES),
  'a hidden call, with LS_WATCH': { ...HIDDEN, contenders: { lslog: watching, 'without it': ours({}, calls.hidden) } },
  'a hidden id(1).debug()': byId(1),
  "hidden by the mask, env: 'once'": {
    lines: 0,
    contenders: {
      lslog: ours({ level: 7, mask: 1, id: 2, env: 'once' }, calls.hidden),
      pino: contender(pino, calls.hidden),
    },
  },
  'through output()': besidePlainFile(inOutput({}), {}),
  'batched, through output()': besidePlainFile(inOutput(BATCHED), BATCHED),
  'an entry that only a file with always takes': besidePlainFile(onlyAlways({}), {}),
  'batched, an entry that only a file with always takes': besidePlainFile(onlyAlways(BATCHED), BATCHED),
  'rotating, between rotations': rotatingIn({}),
  'the same, single and batched': rotatingIn({ fileMode: 'single', ...BATCHED }),
  ...TRACING,
  ...GROWTH,
}
