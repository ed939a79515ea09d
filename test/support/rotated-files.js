import fs from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { linesOf } from './sandbox.js'

/** Every file under the folder, with its text. */
export function contents(root) {
  const names = fs.readdirSync(root, { recursive: true }).filter((name) => fs.statSync(join(root, name)).isFile())
  const textOf = (name) => `${(name.endsWith('.gz') ? gunzipSync : Buffer.from)(fs.readFileSync(join(root, name)))}`
  return Object.fromEntries(names.sort().map((name) => [name, textOf(name)]))
}

export const allLines = (root) => Object.values(contents(root)).flatMap(linesOf).sort()
