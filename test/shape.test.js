// The rules of CONTRIBUTING.md on what may import what.
import assert from 'node:assert/strict'
import { readdirSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { test } from 'node:test'
import { ROOT, read } from './support/sandbox.js'

const SOURCE = join(ROOT, 'src')
const FLOW = [
  'base',
  'hosts',
  'messages',
  'filter',
  'values',
  'call',
  'format',
  'write',
  'logger',
  'index.ts',
  'internal.ts',
]

/** Each import of one source file by another, as their two paths, split. */
const imports = readdirSync(SOURCE, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    [...read(join(SOURCE, file)).matchAll(/from '(\..*)\.js'/g)].map(([, target]) =>
      [file, relative(SOURCE, join(SOURCE, dirname(file), `${target}.ts`))].map((path) => path.split(sep)),
    ),
  )
const named = (pairs) => pairs.map((pair) => pair.map((path) => path.join('/')).join(' imports '))

test('in the core, no import runs against the flow', () => {
  const inCore = imports.filter(([from]) => from[0] === 'core')
  assert.deepEqual(readdirSync(join(SOURCE, 'core')).sort(), FLOW.toSorted())
  assert.ok(inCore.length > 100)
  assert.deepEqual(
    named(inCore.filter(([from, to]) => to[0] !== 'core' || FLOW.indexOf(to[1]) > FLOW.indexOf(from[1]))),
    [],
  )
})

test('the other entry points reach the core by its two doors', () => {
  assert.deepEqual(named(imports.filter(([from, to]) => from[0] !== 'core' && to[0] === 'core' && to.length > 2)), [])
})

test('only the files of quirks name a host', () => {
  const naming = readdirSync(SOURCE, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .filter((file) =>
      /\b(Bun|Deno|workerd|mock-fs|Jest|Vitest|macOS|win32|darwin)\b/.test(
        read(join(SOURCE, file)).replace(/ from '.*'/g, ''),
      ),
    )
  assert.deepEqual(new Set(naming.map(dirname)), new Set([join('core', 'hosts', 'quirks')]))
})
