// Finds the other programs that these tests need.
import { existsSync, readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'

export const MODULES = join(import.meta.dirname, 'node_modules')

/** The program's `path`, and the `skip` option for its tests. In CI a missing one is a failure instead. */
function firstOf(name, candidates) {
  const path = candidates.find(existsSync)
  if (path === undefined && process.env.CI) throw new Error(`${name} is not installed`)
  return { path, skip: path === undefined && `${name} is not installed` }
}

// Debian keeps servers off the PATH, and PostgreSQL in a folder for each version.
const POSTGRES = '/usr/lib/postgresql'
const versions = existsSync(POSTGRES) ? readdirSync(POSTGRES) : []
const SERVER_FOLDERS = ['/usr/sbin', ...versions.map((version) => join(POSTGRES, version, 'bin'))]

export function onPath(name) {
  const folders = [...process.env.PATH.split(delimiter), ...SERVER_FOLDERS]
  return firstOf(
    name,
    folders.map((folder) => join(folder, name)),
  )
}

/** A build of Node from `install-nodes`. */
export const otherNode = (name, file) => firstOf(name, [join(import.meta.dirname, 'nodes', file)])

/** A program that npm has installed under a scope, in a package that is named after the platform. */
export function fromNpm(name, scope, file) {
  const root = join(MODULES, scope)
  const inside = existsSync(root) ? readdirSync(root).filter((name) => !name.endsWith('musl')) : []
  return firstOf(
    name,
    inside.map((name) => join(root, name, file)),
  )
}
