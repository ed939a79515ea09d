// How each kind of host is given a program. A command writes its files to the folder, and gives the host's arguments.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { nodeResolve } from '@rollup/plugin-node-resolve'
import { build } from 'esbuild'
import { rollup } from 'rollup'
import { linesOf } from '../../support/sandbox.js'
import { MODULES } from '../programs.js'

// The imports share the program's first line, so that its lines keep their numbers.
const header = (imports, line) =>
  Object.entries(imports)
    .map(([from, names]) => line(names, from))
    .join('')
const importsOf = ({ imports }) => header(imports, (names, from) => `import { ${names} } from '${from}'; `)
const requiresOf = ({ imports }) => header(imports, (names, from) => `const { ${names} } = require('${from}'); `)

function save(folder, name, text) {
  writeFileSync(join(folder, name), text)
  return join(folder, name)
}

const saveModule = (folder, name, given) => save(folder, name, importsOf(given) + given.program)

export const asScript =
  (flagsFor = () => []) =>
  (folder, given) => [...flagsFor(given), saveModule(folder, 'script.mjs', given)]

/** The process ends with the worker's exit code, or crashes with its error. */
export function inWorker(folder, given) {
  saveModule(folder, 'script.mjs', given)
  const main = `import { Worker } from 'node:worker_threads'
    new Worker(new URL('script.mjs', import.meta.url)).on('exit', (code) => { process.exitCode = code })`
  return [save(folder, 'main.mjs', main)]
}

/** The program is the body of a test, and Jest prints nothing unless that fails. */
export function inJest(folder, given) {
  save(folder, 'script.cjs', `${requiresOf(given)}test('the program', async () => { ${given.program}\n}, 60000)`)
  const reporter = `module.exports = class {
    onTestResult(_, { failureMessage }) { if (failureMessage) console.error(failureMessage) }
  }`
  const config = {
    testMatch: ['**/script.cjs'],
    reporters: [save(folder, 'reporter.cjs', reporter)],
    cacheDirectory: join(folder, 'cache'),
    transform: {},
    watchman: false,
  }
  const file = save(folder, 'jest.config.json', JSON.stringify(config))
  return [join(MODULES, 'jest/bin/jest.js'), '--config', file, '--projects', folder]
}

export const bundledByEsbuild = (options) => async (folder, given) => {
  const outfile = join(folder, 'script.mjs')
  const entryPoints = [saveModule(folder, 'source.mjs', given)]
  const external = ['@opentelemetry/*']
  await build({ entryPoints, outfile, external, bundle: true, format: 'esm', platform: 'node', ...options })
  return [outfile]
}

// It saves parsing lslog again for each program.
let rollupCache

export async function bundledByRollup(folder, given) {
  const file = join(folder, 'script.mjs')
  const input = saveModule(folder, 'source.mjs', given)
  const bundle = await rollup({
    input,
    external: /^(node:|@opentelemetry)/,
    plugins: [nodeResolve()],
    cache: rollupCache,
  })
  rollupCache = bundle.cache
  await bundle.write({ file })
  await bundle.close()
  return [file]
}

/** The program is a test handler, bundled as Wrangler would. Its variables are bindings, and it has no network. */
export const inWorkerd = (date, flags) => async (folder, given) => {
  const contents = `${importsOf(given)}export default { async test() { ${given.program}\n} }`
  const outfile = join(folder, 'script.mjs')
  await build({ stdin: { contents, resolveDir: folder }, outfile, bundle: true, format: 'esm', external: ['node:*'] })
  const bindings = Object.entries(given.env ?? {}).map(([name, text]) => `(name = "${name}", text = "${text}")`)
  const config = `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      structuredLogging = true,
      services = [
        (name = "main", worker = (
          modules = [(name = "script.mjs", esModule = embed "script.mjs")],
          compatibilityDate = "${date}",
          compatibilityFlags = ${JSON.stringify(flags)},
          bindings = [${bindings}],
        )),
        (name = "internet", network = (allow = [])),
      ],
    );`
  return ['test', save(folder, 'config.capnp', config)]
}

/** Each call of the console is a line of JSON. So is what workerd says itself, which has a `source`. */
export function readWorkerdLog({ stdout, stderr }) {
  const records = linesOf(stdout).map((line) => JSON.parse(line))
  const calls = records.filter(({ source }) => source === undefined)
  const complaints = records.filter(({ source, level }) => source !== undefined && level !== 'debug')
  const textOf = (some) => some.map(({ message }) => `${message}\n`).join('')
  return { stdout: textOf(calls), stderr: stderr + textOf(complaints), methods: calls.map(({ level }) => level) }
}
