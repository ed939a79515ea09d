// Builds dist/: one bundle for each entry point in each module format, since every file loaded costs import time.
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { build, transform } from 'esbuild'
import { restoreConstants } from './build/constants.js'
import { prefixTopLevelNames } from './build/top-level-names.js'

const { exports, version } = JSON.parse(readFileSync('package.json', 'utf8'))
const others = Object.keys(exports).flatMap((path) => /^\.\/(\w+)$/.exec(path)?.[1] ?? [])
const entryOf = (folder) => `src/${folder}/index.ts`
const CORE_NAMES = '{ Logger, log, log as default, output }'

const COMMON = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  sourcemap: process.argv.includes('--source-maps') && 'inline',
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
}

/** Leaves imports of the core, and of other entry points, to their own bundles. */
const linkBundles = (extension) => ({
  name: 'link-bundles',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\/(internal|index)\.js$/ }, ({ path }) => ({
      path: `./${path.split('/').at(-2)}${extension}`,
      external: true,
    }))
  },
})

const bundleText = (contents, outfile, options) =>
  build({ ...COMMON, stdin: { contents, resolveDir: '.' }, outfile, ...options })

/** `core` holds all of the core, and `index` its public names, so that `jest.mock('lslog')` leaves the others working. */
async function buildCore(format, extension) {
  const core = `export * from './${entryOf('core')}'; export * from './src/core/internal.ts'`
  await bundleText(core, `dist/core${extension}`, { format })
  const index = `export ${CORE_NAMES} from './core${extension}'`
  await bundleText(index, `dist/index${extension}`, { format, bundle: false })
}

function buildOthers(format, extension, more) {
  const entryPoints = { ...Object.fromEntries(others.map((name) => [name, entryOf(name)])), ...more }
  const plugins = [linkBundles(extension)]
  return build({ ...COMMON, format, entryPoints, outdir: 'dist', outExtension: { '.js': extension }, plugins })
}

rmSync('dist', { recursive: true, force: true })
await buildCore('esm', '.js')
await buildCore('cjs', '.cjs')
await buildOthers('esm', '.js', { cli: 'src/cli/main.ts' })
await buildOthers('cjs', '.cjs')
// Bundlers wrap CommonJS in a function, so its names meet none of the program's.
for (const file of ['core', ...others].map((name) => `dist/${name}.js`)) {
  const code = await prefixTopLevelNames(readFileSync(file, 'utf8'), { sourcemap: COMMON.sourcemap })
  writeFileSync(file, code)
}
// Without comments and indents, the core loads a tenth faster. Its names stay, for stack traces.
for (const file of ['dist/core.js', 'dist/core.cjs']) {
  const options = { minifyWhitespace: true, lineLimit: 160, sourcemap: COMMON.sourcemap, platform: 'node' }
  const { code, warnings } = await transform(restoreConstants(readFileSync(file, 'utf8')), options)
  // esbuild only warns of an assignment to a constant.
  if (warnings.length > 0) throw new Error(`${file}: ${warnings[0].text}`)
  writeFileSync(file, code)
}

// One set of declarations serves both formats, so that a Logger is the same type under import and require.
const declare = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types']
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...declare], { stdio: 'inherit' })
rmSync('dist/types/cli', { recursive: true, force: true })
writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n')
for (const [name, folder] of [['index', 'core'], ...others.map((name) => [name, name])]) {
  for (const extension of ['.d.ts', '.d.cts']) {
    const exported = name === 'index' ? ['*', CORE_NAMES] : ['*']
    const lines = exported.map((names) => `export ${names} from './types/${folder}/index.js'\n`)
    writeFileSync(`dist/${name}${extension}`, lines.join(''))
  }
}
