// The hosts of the conformance table, and what each of them lacks.
import { fromNpm, otherNode } from '../programs.js'
import { asScript, bundledByEsbuild, bundledByRollup, inJest, inWorker, inWorkerd, readWorkerdLog } from './commands.js'

/** What a case may need, and every host has unless it `lacks` it. */
export const COMMON_FEATURES = [
  'files',
  'sockets',
  'signals',
  // The program decides when and how it ends, and `process` tells it of its end, warnings and crashes.
  'exit',
  // stdout is a pipe that another program reads.
  'pipes',
  // `process.env` has variables when the program starts.
  'start-up variables',
  'ES modules',
  'function names',
  'line numbers',
  'stdin',
  // A worker cannot see what text the main thread has queued.
  'main thread',
  // The program can start a worker from a file of its own, and take that worker's stdout.
  'worker streams',
  // `console.info` prints its text and nothing more.
  'plain console',
  // `console.table` and its like can be made to call `console.log`.
  'console class',
  // They do so already.
  "Node's console",
]

/** What a case may need, and a host has only if it `adds` it. */
export const RARE_FEATURES = ['console levels', 'Deno.exit', 'variable permissions']

const thisNode = { path: process.execPath }
const node = (version) => ({ ...otherNode(`Node ${version}`, `${version}/bin/node`), command: asScript() })

const WORKERD_LACKS = [
  'files',
  'sockets',
  'signals',
  'exit',
  'pipes',
  'stdin',
  'line numbers',
  'worker streams',
  'console class',
  "Node's console",
]

const workerd = (date, flags, alsoLacks = []) => ({
  ...fromNpm('workerd', '@cloudflare', 'bin/workerd'),
  platform: 'workerd',
  command: inWorkerd(date, flags),
  read: readWorkerdLog,
  // It complains of a PWD that is not its working folder.
  env: { PWD: undefined },
  lacks: [...WORKERD_LACKS, ...alsoLacks],
  adds: ['console levels'],
})

const bundle = (platform, command, alsoLacks = []) => ({
  ...thisNode,
  platform,
  command,
  lacks: ['line numbers', ...alsoLacks],
})

/**
 * `path` is the host's program, `command` gives its arguments for a case, and `read` takes lslog's lines out of what
 * it printed. `platform` is its name in the docs, where that is not its name here.
 */
export const HOSTS = {
  'Node 20': { ...thisNode, command: asScript() },
  'Node 22': node(22),
  'Node 24': node(24),
  'Node 26': node(26),
  Bun: {
    ...fromNpm('Bun', '@oven', 'bin/bun'),
    command: asScript(() => ['--no-install']),
    env: { DO_NOT_TRACK: '1' },
    lacks: ["Node's console"],
  },
  Deno: {
    ...fromNpm('Deno', '@deno', 'deno'),
    command: asScript(({ allowedVariables }) => [
      ...['run', '--node-modules-dir=manual', '--no-prompt'],
      allowedVariables ? `--allow-env=${allowedVariables}` : '--allow-all',
    ]),
    env: { DENO_NO_UPDATE_CHECK: '1' },
    // A worker's `console.log` goes to the process's stdout, whoever takes the worker's.
    lacks: ['worker streams', "Node's console"],
    adds: ['Deno.exit', 'variable permissions'],
  },
  // At the first date `process` has only a few members. By the second it imitates Node's, and `node:fs` is there.
  'workerd at 2024-09-23 with nodejs_compat': workerd('2024-09-23', ['nodejs_compat'], ['start-up variables']),
  'workerd at 2025-10-01 with nodejs_compat': workerd('2025-10-01', ['nodejs_compat']),
  'workerd at 2026-12-01': workerd('2026-12-01', []),
  'a worker thread': { ...thisNode, platform: 'worker thread', command: inWorker, lacks: ['stdin', 'main thread'] },
  Jest: {
    ...thisNode,
    command: inJest,
    lacks: ['exit', 'ES modules', 'console class', "Node's console", 'plain console'],
  },
  'an esbuild bundle': bundle('esbuild', bundledByEsbuild({ minify: false })),
  'a minified esbuild bundle': bundle('esbuild', bundledByEsbuild({ minify: true }), ['function names']),
  'a Rollup bundle': bundle('Rollup', bundledByRollup),
}
