// Each logger, set up to write a time, a name, a level, a message and fields, with its fastest settings for that.
// A set-up gives `log`, and `finish`, which returns once every line has left the process.
import { Console } from 'node:console'
import { once } from 'node:events'
import { createWriteStream, openSync, writeSync } from 'node:fs'
import { createRequire } from 'node:module'

// Loaded on demand, so that no contender runs beside another's code.
const require = createRequire(import.meta.url)

/** A stream that writes each line before it returns, for the loggers that have no such file of their own. */
function syncStream(file) {
  const { Writable } = require('node:stream')
  const fd = file === 'stdout' ? 1 : openSync(file, 'a')
  return new Writable({ decodeStrings: false, write: (text, _, done) => done(void writeSync(fd, text)) })
}

async function drain(stream) {
  if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve))
}

export async function lslog(file, options) {
  const { Logger } = await import('lslog')
  const log = new Logger({
    name: 'app',
    level: 'info',
    format: 'json',
    file,
    fileMode: 'single',
    sync: false,
    ...options,
  })
  return { log, finish: () => log.flush() }
}

/** lslog with one extra output in place of its main one. */
export async function lslogOutput(kind, options) {
  const make = (await import(kind === 'output' ? 'lslog' : 'lslog/outputs'))[kind]
  return lslog(null, { print: false, outputs: [make({ format: 'json', ...options })] })
}

export function pino(file, options, destination = { minLength: 4096 }) {
  const pino = require('pino')
  const stream = pino.destination({ dest: file === 'stdout' ? 1 : file, sync: true, ...destination })
  return { log: pino({ name: 'app', base: null, ...options }, stream), finish: () => stream.flush() }
}

export function winston(file, format = 'json') {
  const { createLogger, transports, format: formats } = require('winston')
  const text = formats.printf(
    ({ timestamp, level, name, message, ...fields }) =>
      `[${timestamp}][${level}][${name}] ${message} ${JSON.stringify(fields)}`,
  )
  const stream = file === 'stdout' ? process.stdout : createWriteStream(file, { flags: 'a' })
  const log = createLogger({
    defaultMeta: { name: 'app' },
    format: formats.combine(formats.timestamp(), format === 'json' ? formats.json({ deterministic: false }) : text),
    transports: [new transports.Stream({ stream })],
  })
  return { log, finish: () => new Promise(setImmediate).then(() => drain(stream)) }
}

export function log4js(file, { type = 'fileSync', format = 'json' } = {}) {
  const log4js = require('log4js')
  log4js.addLayout(
    'json',
    () =>
      ({ startTime, level, categoryName, data }) =>
        JSON.stringify({
          time: startTime.getTime(),
          level: level.levelStr,
          name: categoryName,
          msg: data[0],
          ...data[1],
        }),
  )
  const layout = { type: format === 'json' ? 'json' : 'basic' }
  const out = file === 'stdout' ? { type: 'stdout', layout } : { type, filename: file, layout }
  log4js.configure({ appenders: { out }, categories: { default: { appenders: ['out'], level: 'info' } } })
  return { log: log4js.getLogger('app'), finish: () => drain(process.stdout) }
}

export function bunyan(file) {
  const bunyan = require('bunyan')
  const stream = file === 'stdout' ? process.stdout : createWriteStream(file, { flags: 'a' })
  const log = bunyan.createLogger({ name: 'app', stream, serializers: { err: bunyan.stdSerializers.err } })
  return { log, finish: () => drain(stream) }
}

export async function consola(file) {
  const stream = file === 'stdout' ? process.stdout : createWriteStream(file, { flags: 'a' })
  if (stream.pending) await once(stream, 'ready')
  const log = require('consola/basic')
    .createConsola({ level: 3, throttle: 0, throttleMin: Infinity, stdout: stream })
    .withTag('app')
  return { log, finish: () => drain(stream) }
}

export function consoleLog(file) {
  const { log } = file === 'stdout' ? console : new Console(syncStream(file))
  return { log: { info: log }, finish: () => drain(process.stdout) }
}
