// Builds dist/: one bundle for each entry point in each module format, since every file loaded costs import time.
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const { exports, version } = JSON.parse(readFileSync('package.json', 'utf8'))
const folders = Object.keys(exports)
  .filter((path) => path !== './package.json')
  .map((path) => (path === '.' ? ['index', 'core'] : [path.slice(2), path.slice(2)]))

/** Leaves imports of the core, and of other entry points, to their own bundles. */
const linkBundles = (extension) => ({
  name: 'link-bundles',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\/(internal|index)\.js$/ }, ({ path }) => ({
      path: `./${path.endsWith('internal.js') ? 'core' : path.split('/').at(-2)}${extension}`,
      external: true,
    }))
  },
})

function bundle(entryPoints, format, extension) {
  return build({
    entryPoints,
    format,
    outdir: 'dist',
    outExtension: { '.js': extension },
    bundle: true,
    platform: 'node',
    target: 'node20',
    sourcemap: process.argv.includes('--source-maps'),
    define: { PACKAGE_VERSION: JSON.stringify(version) },
    plugins: [linkBundles(extension)],
    logLevel: 'warning',
  })
}

rmSync('dist', { recursive: true, force: true })
const libraries = Object.fromEntries(folders.map(([name, folder]) => [name, `src/${folder}/index.ts`]))
libraries.core = 'src/core/internal.ts'
await bundle({ ...libraries, cli: 'src/cli/main.ts' }, 'esm', '.js')
await bundle(libraries, 'cjs', '.cjs')

// One set of declarations serves both formats, so that a Logger is the same type under import and require.
const declare = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types']
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...declare], { stdio: 'inherit' })
rmSync('dist/types/cli', { recursive: true, force: true })
writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n')
for (const [name, folder] of folders) {
  for (const extension of ['.d.ts', '.d.cts']) {
    writeFileSync(`dist/${name}${extension}`, `export * from './types/${folder}/index.js'\n`)
  }
}
