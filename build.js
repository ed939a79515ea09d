// Builds dist/: one bundle for each entry point in each module format, since every file loaded costs import time.
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const { exports, version } = JSON.parse(readFileSync('package.json', 'utf8'))
const others = Object.keys(exports).flatMap((path) => /^\.\/(\w+)$/.exec(path)?.[1] ?? [])
const entryOf = (folder) => `src/${folder}/index.ts`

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

async function internalNames() {
  const { metafile } = await build({
    entryPoints: ['src/core/internal.ts'],
    format: 'esm',
    metafile: true,
    write: false,
  })
  return Object.values(metafile.outputs)[0].exports.join(', ')
}

// `lslog` is one file, and exports only what is public. It hands the rest to dist/internal under a symbol.
const names = await internalNames()
const KEY = `Symbol.for('lslog.internal')`
const CORE = `export * from './${entryOf('core')}'; import { ${names} } from './src/core/internal.ts'
  Object.defineProperty(Logger, ${KEY}, { value: { ${names} } })`

rmSync('dist', { recursive: true, force: true })
for (const [format, extension] of Object.entries({ esm: '.js', cjs: '.cjs' })) {
  const fromText = (name, contents, options) =>
    build({ ...COMMON, format, stdin: { contents, resolveDir: '.' }, outfile: `dist/${name}${extension}`, ...options })
  await fromText('index', CORE)
  const internal = `import * as core from './index${extension}'; export const { ${names} } = core.Logger[${KEY}]`
  await fromText('internal', internal, { bundle: false })

  const entryPoints = Object.fromEntries(others.map((name) => [name, entryOf(name)]))
  if (format === 'esm') entryPoints.cli = 'src/cli/main.ts'
  const plugins = [linkBundles(extension)]
  await build({ ...COMMON, format, entryPoints, outdir: 'dist', outExtension: { '.js': extension }, plugins })
}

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
