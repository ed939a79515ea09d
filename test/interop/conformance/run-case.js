// Runs one case on one host, and tells what came of it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { gunzipSync } from 'node:zlib'
import { folder, launch, until } from '../../support/sandbox.js'
import { PEERS } from './peers.js'
import { programFolder } from './project.js'

const GIVE_UP_MS = 20_000

/** Gives the exit `code`, `stdout`, `stderr` and the `files` that are left, and what a peer has `received`. */
export async function runCase(t, host, given) {
  const cwd = folder()
  const peer = given.peer && (await PEERS[given.peer](t))
  const env = { ...host.env, ...given.env, PORT: peer?.port }
  const start = (program, paused) => startProgram(host, { ...given, program }, { cwd, env, paused })

  const rival = given.rival && (await start(given.rival))
  if (rival) await until(() => rival.output.stdout)
  const child = await start(given.program, given.slowReader)
  if (given.slowReader) {
    await until(() => child.stdout.readableLength > 0 || child.exitCode !== null)
    await delay(300)
    child.stdout.resume()
  }
  const result = await endOf(child)
  if (rival) {
    rival.stdin.end()
    await endOf(rival)
    result.stderr = result.stderr.replaceAll(cwd, '.').replace(`process ${rival.pid} `, 'process RIVAL ')
  }
  // What is on its way may yet arrive. If it never does, the comparison shows what is missing.
  if (peer && result.code === 0) await until(() => peer.received().length >= given.received.length).catch(() => {})
  return { ...result, ...host.read?.(result), files: filesIn(cwd), received: peer?.received() }
}

async function startProgram(host, given, options) {
  const home = programFolder()
  for (const [name, text] of Object.entries(given.modules ?? {})) writeFileSync(join(home, name), text)
  const imports = { ...given.imports, lslog: 'Logger, log, output' }
  return launch(host.path, await host.command(home, { ...given, imports }), options)
}

async function endOf(child) {
  const timer = setTimeout(() => child.kill('SIGKILL'), GIVE_UP_MS)
  const { code, stdout, stderr } = await child.done
  clearTimeout(timer)
  return { code: child.killed ? 'it never ended' : code, stdout, stderr }
}

/** The text of each file, by its name with `DATE` in place of a date. A lock holds a process id, so it is only noted. */
function filesIn(cwd) {
  const textOf = (name) => {
    if (name.endsWith('.lock')) return 'a claim'
    const bytes = readFileSync(join(cwd, name))
    return `${name.endsWith('.gz') ? gunzipSync(bytes) : bytes}`
  }
  return Object.fromEntries(readdirSync(cwd).map((name) => [name.replace(/\d{4}-\d\d-\d\d/, 'DATE'), textOf(name)]))
}
