// A real PostgreSQL, with a folder and a loopback port of its own.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { until } from '../support/sandbox.js'
import { freePort } from '../support/syslog-server.js'
import { onPath } from './programs.js'

// Debian keeps the server off the PATH, in a folder for each version.
const DEBIAN = '/usr/lib/postgresql'
const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN) : []
export const postgres = onPath('postgres', ...versions.map((version) => join(DEBIAN, version, 'bin')))

// It refuses to run as root.
const NOBODY = 65534
const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined

/** Gives the `options` for a client, and a `stop` that ends the clients' connections. */
export async function startPostgres(t, password) {
  const home = mkdtempSync(join(tmpdir(), 'lslog-postgres-'))
  if (user) chownSync(home, user.uid, user.gid)
  writeFileSync(join(home, 'password'), password)
  const as = { ...user, cwd: home }
  const setUp = ['-D', 'data', '-U', 'postgres', '-A', 'scram-sha-256', '--pwfile=password', '--no-locale', '--no-sync']
  execFileSync(join(dirname(postgres.path), 'initdb'), setUp, as)

  const [host, port] = ['127.0.0.1', await freePort(t)]
  const server = spawn(postgres.path, ['-D', 'data', '-h', host, '-p', port, '-k', '', '-F'], as)
  const closed = once(server, 'close')
  const stop = () => {
    server.kill('SIGINT')
    return closed
  }
  t.after(() => stop().then(() => rmSync(home, { recursive: true })))
  let said = ''
  server.stderr.on('data', (text) => {
    said += text
  })
  await until(() => said.includes('ready to accept connections') || server.exitCode !== null)
  if (server.exitCode !== null) throw new Error(said)
  return { stop, options: { host, port, user: 'postgres', password, database: 'postgres' } }
}
