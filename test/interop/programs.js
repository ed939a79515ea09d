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

export function onPath(name) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin']
  return firstOf(
    name,
    folders.map((folder) => join(folder, name)),
  )
}

/** A program that npm has installed in a folder, or in a folder inside it that is named after the platform. */
export function fromNpm(name, folder, file) {
  const root = join(MODULES, folder)
  const inside = existsSync(root) ? ['', ...readdirSync(root).filter((name) => !name.endsWith('musl'))] : []
  return firstOf(
    name,
    inside.map((name) => join(root, name, file)),
  )
}
