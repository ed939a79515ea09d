// The cases that time the command. Each contender gives nanoseconds: for a run, or for a line read.
import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { Logger } from '../dist/index.js'
import { lslog } from './loggers.js'
import { expectLines, inFolder, start } from './processes.js'

const LINES = 100_000

/** Times a line of shell over a log in pino's JSON, which all the readers know. One entry in 50 is an error. */
const reading = (command, printed) => () =>
  inFolder(async (folder) => {
    const file = join(folder, 'in.log')
    const { log, finish } = await lslog(file, {
      format: (await import('lslog/layouts')).pinoJson,
      fileMode: 'multi',
      sync: false,
    })
    for (let i = 0; i < LINES; i++)
      log.log(i % 50 ? 'info' : 'error', 'request done', { user: 'alice', id: i, ok: true, path: '/api/orders' })
    await finish()
    const began = performance.now()
    const lines = await start('sh', ['-c', `${command} < "$1"`, process.execPath, file]).end()
    const ms = performance.now() - began
    expectLines(lines, printed, command)
    return (ms * 1e6) / LINES
  })

const LSLOG = '"$0" ../dist/cli.js'
const hasJq = spawnSync('jq', ['--version']).status === 0
if (!hasJq) console.error('jq is not installed, so it is left out')

/** Times a run, and divides that by `per`. If `isLimited`, it is given the folder, few descriptors and a small heap. */
const timeRun = ({ args, logs, ending = '', printed, isLimited }, per) =>
  inFolder(async (folder) => {
    const files = logs.map((_, index) => join(folder, `in-${index}.log${ending}`))
    for (const [index, file] of files.entries()) writeFileSync(file, logs[index])
    const limited = ['-c', 'ulimit -n 256; exec "$0" --max-old-space-size=128 "$@"', process.execPath]
    const command = ['../dist/cli.js', ...args]
    const began = performance.now()
    const child = isLimited
      ? start('sh', [...limited, ...command, folder])
      : start(process.execPath, [...command, ...files])
    const lines = await child.end()
    const ms = performance.now() - began
    expectLines(lines, printed, `lslog ${args.join(' ')}`)
    return (ms * 1e6) / per
  })

/**
 * Times the command on an input at ten times its size and at one. Each gives the time of a run divided by its size, so
 * a ratio above 1 means that time grows faster than the input.
 */
const growing = (input) => ({
  contenders: {
    'a tenth of 10 times the input': () => timeRun(input(10), 10),
    'the input once': () => timeRun(input(1), 1),
  },
})

const range = (count) => Array.from({ length: count }, (_, index) => index)
const entryAt = (ms) => `${JSON.stringify({ time: new Date(ms), level: 'info', msg: 'request done' })}\n`

const hourlyFiles = (ending, pack) =>
  growing((size) => ({
    args: [],
    logs: range(1300 * size).map((hour) => pack(range(20).reduce((text, at) => text + entryAt(hour * 36e5 + at), ''))),
    ending,
    printed: 26_000 * size,
    isLimited: true,
  }))

/** So many entries of traced calls. Each request makes three calls at once, which log a line each. Its tree has 7 lines. */
function tracedLog(format, entries) {
  const log = new Logger({ name: 'shop', level: 'debug', print: false, format })
  const [handle, query] = [log.child('handle'), log.child('query')]
  const requests = range(entries / 11).map((id) => {
    const [parent, ...calls] = range(4).map((at) => `c3fa91b07-${id * 4 + at + 1}`)
    const fields = { reqId: `r${id}`, path: '/api/orders' }
    return [
      handle.debug('start', { call: parent, ...fields }),
      ...calls.map((call, shard) => query.debug('start', { call, parent, ...fields, shard })),
      ...calls.map((call, shard) => query.info('rows read', { call, ...fields, shard, rows: id % 100 })),
      ...calls.map((call, shard) => query.debug('done', { call, ms: (id % 50) / 10, ...fields, shard })),
      handle.debug('done', { call: parent, ms: id % 70, ...fields }),
    ].join('\n')
  })
  return `${requests.join('\n')}\n`
}

const TRACED_ENTRIES = 110_000

function treeBesidePlainRead(format) {
  const read = (args, printed) => () =>
    timeRun({ args, logs: [tracedLog(format, TRACED_ENTRIES)], printed }, TRACED_ENTRIES)
  return {
    contenders: { '--tree': read(['--tree'], (TRACED_ENTRIES / 11) * 7), 'a plain read': read([], TRACED_ENTRIES) },
  }
}

export const PROGRAMS = {
  'the command: filtering a JSON line': {
    contenders: {
      lslog: reading(`${LSLOG} --level error --json`, LINES / 50),
      ...(hasJq && { jq: reading(`jq -c 'select(.level >= 50)'`, LINES / 50) }),
    },
  },
  'the command: comparing a field of a JSON line': {
    contenders: {
      lslog: reading(`${LSLOG} --where 'id<2000' --json`, 2000),
      ...(hasJq && { jq: reading(`jq -c 'select(.id < 2000)'`, 2000) }),
    },
  },
  'the command: printing a JSON line': {
    contenders: {
      lslog: reading(LSLOG, LINES),
      'pino-pretty': reading('"$0" node_modules/pino-pretty/bin.js --singleLine', LINES),
    },
  },
  'the command: 72 KB of escaped quotes': growing((size) => ({
    args: ['--json'],
    logs: [`[info] ${'a=\\" '.repeat(14_400 * size)}\n`],
    printed: 1,
  })),
  'the command: merging 40 files': growing((size) => ({
    args: ['--json'],
    logs: range(40 * size).map((file) =>
      range(1000)
        .map((line) => entryAt(line * 1000 + file))
        .join(''),
    ),
    printed: 40_000 * size,
  })),
  'the command: a folder of 1,300 hourly files': hourlyFiles('', (text) => text),
  'the command: a folder of 1,300 compressed files': hourlyFiles('.gz', gzipSync),
  'the command: --tree, an entry of text': treeBesidePlainRead('text'),
  'the command: --tree, an entry of JSON': treeBesidePlainRead('json'),
  'the command: --tree on 55,000 entries': growing((size) => ({
    args: ['--tree'],
    logs: [tracedLog('text', 55_000 * size)],
    printed: 35_000 * size,
    isLimited: true,
  })),
  'the command: -n 5 after 100,000 other lines': growing((size) => ({
    args: ['-n', '5'],
    logs: [entryAt(0) + 'a line of another program\n'.repeat(100_000 * size)],
    printed: 6,
  })),
}
