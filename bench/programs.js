// The cases that time a whole program. Each contender gives nanoseconds: for a run, or for a line read.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { lslog } from './loggers.js'
import { expectLines, inFolder, node, start } from './processes.js'

const importing = (name) => async () => (await node(['import.js', name])).ns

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
