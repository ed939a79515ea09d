// Real folders and real processes for the tests.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'

export const ROOT = resolve(import.meta.dirname, '../..')

for (const name of [
  'LS_LEVEL',
  'LS_MASK',
  'LS_WATCH',
  'FORCE_COLOR',
  'NO_COLOR',
  'NODE_DISABLE_COLORS',
  'JOURNAL_STREAM',
]) {
  delete process.env[name]
}
process.env.TZ = 'UTC'

// Scripts under it find lslog as they would an installed package.
const base = realpathSync(mkdtempSync(join(tmpdir(), 'lslog-')))
mkdirSync(join(base, 'node_modules'))
symlinkSync(ROOT, join(base, 'node_modules/lslog'), 'junction')
const children = new Set()
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL')
  rmSync(base, { recursive: true, force: true })
})

export const folder = () => mkdtempSync(join(base, 'case-'))
export const newPath = (name = 'app.log') => join(folder(), name)
export const read = (file) => readFileSync(file, 'utf8')
export const linesOf = (text) => (text === '' ? [] : text.replace(/\n$/, '').split('\n'))
export const numbered = (count, prefix = '') => Array.from({ length: count }, (_, i) => `${prefix}${i}`)

/** Writes a script in which `Logger`, `log`, `output` and `fs` are ready, and gives its path. */
export function script(source, file = newPath('script.mjs')) {
  writeFileSync(file, `import fs from 'node:fs'; import { Logger, log, output } from 'lslog'; ${source}`)
  return file
}

/** Starts a program. `child.done` gives how it ended, and `child.output` is what it has printed so far. */
export function launch(command, args, { env, cwd = folder(), input, paused, uid, gid } = {}) {
  const child = spawn(command, args, { cwd, uid, gid, env: { ...process.env, NODE_TEST_CONTEXT: undefined, ...env } })
  children.add(child)
  child.output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      child.output[name] += text
    })
  }
  if (paused) child.stdout.pause()
  child.stdin.on('error', () => {})
  if (input !== undefined) child.stdin.end(input)
  child.done = once(child, 'close').then(([code, signal]) => {
    children.delete(child)
    return { code, signal, ...child.output }
  })
  return child
}

export const start = (source, { flags = [], args = [], runtime = process.execPath, ...options } = {}) =>
  launch(runtime, [...flags, script(source), ...args], options)

export const run = (source, options) => start(source, options).done

/** Runs a line of bash in which `app` is the script. */
export const shell = (line, source, options) =>
  launch(
    'bash',
    ['-c', `set -o pipefail; app() { "$0" "${script(source)}" "$@"; }; ${line}`, process.execPath],
    options,
  ).done

/** Waits until `check` gives something truthy. */
export async function until(check) {
  for (let tries = 0; tries < 3000; tries++) {
    const result = await check()
    if (result) return result
    await delay(10)
  }
  throw new Error(`still waiting for ${check}`)
}
