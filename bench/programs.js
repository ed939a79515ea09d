// The cases that time a whole program. Each contender gives nanoseconds: for a run, a request or a line read.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { load } from './load.js'
import { lslog } from './loggers.js'
import { expectLines, inFolder, node, start, takeLines } from './processes.js'

const importing = (name) => async () => (await node(['import.js', name])).ns

const REQUESTS = { warmUp: 15_000, timed: 15_000 }

const serving = (logger, sync) => () =>
  inFolder(async (folder) => {
    const server = start(process.execPath, ['server.js', logger, sync, join(folder, 'out.log')])
    const { port } = await server.reply()
    await load(port, REQUESTS.warmUp)
    const ns = await load(port, REQUESTS.timed)
    await server.end()
    // Fastify logs its address, then two lines a request.
    expectLines(await takeLines(folder), 1 + 2 * (REQUESTS.warmUp + REQUESTS.timed), `Fastify, ${logger}`)
    return ns / REQUESTS.timed
  })

const LINES = 100_000

/** Times a line of shell over a log in pino's JSON, which all the readers know. One entry in 50 is an error. */
const reading = (command, printed) => () =>
  inFolder(async (folder) => {
    const file = join(folder, 'in.log')
    const { log, finish } = await lslog(file, { format: (await import('lslog/layouts')).pinoJson, fileMode: 'multi' })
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

export const PROGRAMS = {
  'import in a fresh process': {
    limits: { pino: 0.25 },
    repeats: 3,
    contenders: Object.fromEntries(
      ['lslog', 'pino', 'winston', 'log4js', 'bunyan', 'consola'].map((name) => [name, importing(name)]),
    ),
  },
  'a Fastify request, sync: true': {
    limits: { pino: 1 },
    contenders: { lslog: serving('lslog', 'sync'), pino: serving('pino', 'sync') },
  },
  'a Fastify request, sync: false': {
    limits: { pino: 1 },
    contenders: { lslog: serving('lslog', 'batched'), pino: serving('pino', 'batched') },
  },
  'the command: filtering a JSON line': {
    limits: { jq: 1 },
    contenders: {
      lslog: reading(`${LSLOG} --level error --json`, LINES / 50),
      ...(hasJq && { jq: reading(`jq -c 'select(.level >= 50)'`, LINES / 50) }),
    },
  },
  'the command: printing a JSON line': {
    limits: { 'pino-pretty': 0.5 },
    contenders: {
      lslog: reading(LSLOG, LINES),
      'pino-pretty': reading('"$0" node_modules/pino-pretty/bin.js --singleLine', LINES),
    },
  },
}
