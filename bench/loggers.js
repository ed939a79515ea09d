// Each logger, set up to write a time, a name, a level, a message and fields, with its fastest settings for that.
// A set-up takes a file and lslog's options. It gives `log`, `childOf(log, name)`, whether fields come before the
// message, and `finish`, which returns once every line has left the process.
import { Console } from 'node:console'
import { once } from 'node:events'
import { createWriteStream, openSync, writeSync } from 'node:fs'
import { createRequire } from 'node:module'

// Loaded on demand, so that no contender runs beside another's code.
const require = createRequire(import.meta.url)

/** What `measure.js` runs: the logger that `setUp(file)` gives, under the calls of `use`. */
export const contender = (setUp, use) => async (file) => {
  const logger = await setUp(file)
  return { call: use(logger), finish: logger.finish }
}

/** A function that writes text before it returns, for the loggers that have no such file of their own. */
function syncWriter(file) {
  if (file === 'stdout') return (text) => process.stdout.write(text)
  const fd = openSync(file, 'a')
  return (text) => writeSync(fd, text)
}

const streamTo = (file) => (file === 'stdout' ? process.stdout : createWriteStream(file, { flags: 'a' }))

async function drain(stream = process.stdout) {
  if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve))
}

/** An entry point of lslog. Under `--against`, one contender has those of an earlier commit. */
export const importLslog = (name) =>
  import(
    process.env.BENCH_BUILD ? `${process.env.BENCH_BUILD}/${name ?? 'index'}.js` : name ? `lslog/${name}` : 'lslog'
  )

export async function lslog(file, options) {
  const { Logger } = await importLslog()
  const log = new Logger({ name: 'app', level: 'info', format: 'json', file, fileMode: 'single', ...options })
  return { log, childOf: (log, name) => log.child(name), finish: () => log.flush() }
}

/** lslog with one extra output in place of its main one. */
export async function lslogOutput(kind, options) {
  const make = (await importLslog(kind === 'output' ? undefined : 'outputs'))[kind]
  return lslog(null, { print: false, outputs: [make({ format: 'json', ...options })] })
}

export function pino(file, { sync = true, redact } = {}) {
  const pino = require('pino')
  const dest = file === 'stdout' ? 1 : file
  const stream = pino.destination({ dest, sync: true, minLength: sync ? 0 : 4096, fsync: sync === 'disk' })
  const log = pino({ name: 'app', base: null, redact }, stream)
  return {
    log,
    childOf: (log, fn) => log.child({ fn }),
    // A child would write the name twice.
    siblingOf: (_log, name) => pino({ name: `app.${name}`, base: null, redact }, stream),
    isFieldsFirst: true,
    finish: () => stream.flush(),
  }
}

/** A second file, for every entry or from that level up. */
export async function lslogTwoFiles(file, level) {
  const second = `${file}.2`
  if (level === undefined) return lslog([file, second])
  return lslog(file, { outputs: [{ file: second, level, format: 'json', fileMode: 'single' }] })
}

export function pinoTwoFiles(file, level = 'info') {
  const pino = require('pino')
  const to = (dest) => pino.destination({ dest, sync: true })
  const streams = pino.multistream([{ stream: to(file) }, { stream: to(`${file}.2`), level }])
  return { log: pino({ name: 'app', base: null }, streams), isFieldsFirst: true }
}

function winston(file, { format = 'json' } = {}) {
  const { createLogger, transports, format: formats } = require('winston')
  const text = formats.printf(
    ({ timestamp, level, name, message, ...fields }) =>
      `[${timestamp}][${level}][${name}] ${message} ${JSON.stringify(fields)}`,
  )
  const stream = streamTo(file)
  const log = createLogger({
    defaultMeta: { name: 'app' },
    format: formats.combine(formats.timestamp(), format === 'json' ? formats.json({ deterministic: false }) : text),
    transports: [new transports.Stream({ stream })],
  })
  const finish = () => new Promise(setImmediate).then(() => drain(stream))
  return { log, childOf: (log, fn) => log.child({ fn }), finish }
}

function log4js(file, { format = 'json' } = {}) {
  const log4js = require('log4js')
  const json = ({ startTime, level, categoryName, data }) =>
    JSON.stringify({ time: startTime.getTime(), level: level.levelStr, name: categoryName, msg: data[0], ...data[1] })
  log4js.addLayout('json', () => json)
  const layout = { type: format === 'json' ? 'json' : 'basic' }
  const out = file === 'stdout' ? { type: 'stdout', layout } : { type: 'fileSync', filename: file, layout }
  log4js.configure({ appenders: { out }, categories: { default: { appenders: ['out'], level: 'info' } } })
  return { log: log4js.getLogger('app'), finish: drain }
}

function bunyan(file) {
  const bunyan = require('bunyan')
  const stream = streamTo(file)
  const log = bunyan.createLogger({ name: 'app', stream, serializers: { err: bunyan.stdSerializers.err } })
  return { log, childOf: (log, fn) => log.child({ fn }, true), isFieldsFirst: true, finish: () => drain(stream) }
}

async function consola(file) {
  const stream = streamTo(file)
  if (stream.pending) await once(stream, 'ready')
  const log = require('consola/basic')
    .createConsola({ level: 3, throttle: 0, throttleMin: Infinity, stdout: stream })
    .withTag('app')
  return { log, finish: () => drain(stream) }
}

/** As JSON, since its text formatters leave the fields out. */
async function logTape(file) {
  const { configureSync, getJsonLinesFormatter, getLogger } = await import('@logtape/logtape')
  const [format, write] = [getJsonLinesFormatter(), syncWriter(file)]
  configureSync({
    sinks: { out: (record) => write(format(record)) },
    loggers: [
      { category: 'app', lowestLevel: 'info', sinks: ['out'] },
      { category: ['logtape', 'meta'], lowestLevel: 'error' },
    ],
  })
  return { log: getLogger('app'), childOf: (log, name) => log.getChild(name), finish: drain }
}

/** As text on stdout, which is its default. */
async function tslog() {
  const { Logger } = await import('tslog')
  const pretty = { inspectOptions: { compact: true, breakLength: Infinity } }
  const log = new Logger({ name: 'app', minLevel: 'INFO', stack: { capture: 'off' }, pretty })
  return { log, childOf: (log, name) => log.getSubLogger({ name }), finish: drain }
}

/** It has no levels, so a name that is switched off stands for `debug`. */
function debug() {
  const debug = require('debug')
  debug.enable('app')
  debug.log = console.log
  const log = { info: debug('app'), debug: debug('app:db') }
  return { log, childOf: (log, name) => log.info.extend(name), finish: drain }
}

function consoleLog(file) {
  const { Writable } = require('node:stream')
  const write = syncWriter(file)
  const stream = new Writable({ decodeStrings: false, write: (text, _, done) => done(void write(text)) })
  return { log: { info: (file === 'stdout' ? console : new Console(stream)).log }, finish: drain }
}

export const LOGGERS = { winston, log4js, bunyan, consola, LogTape: logTape, tslog, debug, 'console.log': consoleLog }
