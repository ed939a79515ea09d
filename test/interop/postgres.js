// A real PostgreSQL, with a folder and a loopback port of its own.
import { execFileSync } from 'node:child_process'
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { launch, until } from '../support/sandbox.js'
import { freePort } from '../support/syslog-server.js'
import { onPath } from './programs.js'

export const postgres = onPath('postgres')

// It refuses to run as root.
const NOBODY = 65534
const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined

/** Gives the `options` for a client, and a `stop` that ends the clients' connections. */
export async function startPostgres(t, password) {
  // Not a sandbox folder, which only its owner may enter.
  const home = mkdtempSync(join(tmpdir(), 'lslog-postgres-'))
  if (user) chownSync(home, user.uid, user.gid)
  writeFileSync(join(home, 'password'), password)
  const as = { ...user, cwd: home }
  const setUp = ['-D', 'data', '-U', 'postgres', '-A', 'scram-sha-256', '--pwfile=password', '--no-locale', '--no-sync']
  execFileSync(join(dirname(postgres.path), 'initdb'), setUp, as)

  const [host, port] = ['127.0.0.1', await freePort(t)]
  const server = launch(postgres.path, ['-D', 'data', '-h', host, '-p', port, '-k', '', '-F'], as)
  const stop = () => {
    server.kill('SIGINT')
    return server.done
  }
  t.after(() => stop().then(() => rmSync(home, { recursive: true })))
  await until(() => server.output.stderr.includes('ready to accept connections') || server.exitCode !== null)
  if (server.exitCode !== null) throw new Error(server.output.stderr)
  return { stop, options: { host, port, user: 'postgres', password, database: 'postgres' } }
}
