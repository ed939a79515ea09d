// Builds dist/: one bundle for each entry point in each module format, since every file loaded costs import time.
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const { exports, version } = JSON.parse(readFileSync('package.json', 'utf8'))
const others = Object.keys(exports).flatMap((path) => /^\.\/(\w+)$/.exec(path)?.[1] ?? [])
const entryOf = (folder) => `src/${folder}/index.ts`
const INTERNAL = 'src/core/internal.ts'

const COMMON = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  sourcemap: process.argv.includes('--source-maps'),
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
}

/** Leaves imports of the core, and of other entry points, to their own bundles. */
const linkBundles = (extension) => ({
  name: 'link-bundles',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\/(internal|index)\.js$/ }, ({ path }) => ({
      path: `./${path.endsWith('internal.js') ? 'internal' : path.split('/').at(-2)}${extension}`,
      external: true,
    }))
  },
})

const bundleText = (contents, outfile, options) =>
  build({ ...COMMON, stdin: { contents, resolveDir: '.' }, outfile, ...options })

/**
 * `import 'lslog'` loads one compact file, which is about a millisecond faster. That file may export only what is public,
 * so it hands the rest to internal.js under a symbol.
 */
async function buildEsmCore() {
  const { metafile } = await build({ entryPoints: [INTERNAL], format: 'esm', metafile: true, write: false })
  const names = Object.values(metafile.outputs)[0].exports.join(', ')
  const key = `Symbol.for('lslog.internal')`
  const index = `export * from './${entryOf('core')}'; import { ${names} } from './${INTERNAL}'
    Object.defineProperty(Logger, ${key}, { value: { ${names} } })`
  await bundleText(index, 'dist/index.js', { format: 'esm', minifyWhitespace: true, lineLimit: 120 })
  writeFileSync(
    'dist/internal.js',
    `import * as core from './index.js'\nexport const { ${names} } = core.Logger[${key}]\n`,
  )
}

/** Here it is the other way round, so that `jest.mock('lslog')` leaves the other entry points working. */
async function buildCjsCore() {
  await build({ ...COMMON, format: 'cjs', entryPoints: [INTERNAL], outfile: 'dist/internal.cjs' })
  await bundleText(`export { Logger, log, output } from './internal.cjs'`, 'dist/index.cjs', {
    format: 'cjs',
    bundle: false,
  })
}

function buildOthers(format, extension, more) {
  const entryPoints = { ...Object.fromEntries(others.map((name) => [name, entryOf(name)])), ...more }
  const plugins = [linkBundles(extension)]
  return build({ ...COMMON, format, entryPoints, outdir: 'dist', outExtension: { '.js': extension }, plugins })
}

rmSync('dist', { recursive: true, force: true })
await buildEsmCore()
await buildCjsCore()
await buildOthers('esm', '.js', { cli: 'src/cli/main.ts' })
await buildOthers('cjs', '.cjs')

// One set of declarations serves both formats, so that a Logger is the same type under import and require.
const declare = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types']
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...declare], { stdio: 'inherit' })
rmSync('dist/types/cli', { recursive: true, force: true })
writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n')
for (const [name, folder] of [['index', 'core'], ...others.map((name) => [name, name])]) {
  for (const extension of ['.d.ts', '.d.cts']) {
    writeFileSync(`dist/${name}${extension}`, `export * from './types/${folder}/index.js'\n`)
  }
}
