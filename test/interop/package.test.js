// The package as users get it: packed or cloned, and installed outside the checkout.
import assert from 'node:assert/strict'
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { before, describe, test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import { brokenLinks } from '../support/examples.js'
import { folder, launch, linesOf, ROOT, read } from '../support/sandbox.js'
import { MODULES } from './programs.js'

// What `npm run` passes down would point the npm of these tests at the checkout.
for (const name of ['npm_config_local_prefix', 'npm_config_loglevel']) delete process.env[name]

async function succeeds(cwd, command, ...args) {
  const result = await launch(command, args, { cwd, input: '' }).done
  assert.equal(result.code, 0, `${command} ${args.join(' ')}\n${result.stdout}${result.stderr}`)
  return result
}
const node = (cwd, ...args) => succeeds(cwd, process.execPath, ...args)

/** A new repository with the files of this one. Packing in the checkout would rebuild dist/ under other tests. */
async function copyOfRepository() {
  const copy = folder()
  for (const name of [
    'src',
    'build.js',
    'build',
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    'README.md',
    'CONTRIBUTING.md',
    'docs',
    'LICENSE',
    '.gitignore',
  ]) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true })
  }
  await succeeds(copy, 'git', 'init')
  await succeeds(copy, 'git', 'add', '.')
  await succeeds(copy, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Test')
  return copy
}

async function pack() {
  const copy = await copyOfRepository()
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction')
  await succeeds(copy, 'npm', 'pack')
  return join(
    copy,
    readdirSync(copy).find((name) => name.endsWith('.tgz')),
  )
}

async function install(source) {
  const project = folder()
  writeFileSync(join(project, 'package.json'), '{ "name": "project", "private": true }')
  await succeeds(project, 'npm', 'install', '--no-audit', '--prefer-offline', source)
  return project
}

const IMPORTS = {
  '': 'Logger',
  '/layouts': 'pattern',
  '/outputs': 'memory',
  '/app': 'withContext',
  '/http': 'requestLogger',
}
const importsAs = (line) =>
  Object.entries(IMPORTS)
    .map(([path, name]) => line(name, `lslog${path}`))
    .join('\n')
const BODY = `
const log = new Logger({ name: 'app', format: pattern('%p %c %m'), outputs: [memory()] })
function scan() { log.child(scan).debug('step', { is: typeof requestLogger }) }
scan()
process.env.LS_LEVEL = 'debug'
withContext({ fields: { job: 1 } }, scan)`
const SCRIPTS = {
  'app.mjs': importsAs((name, path) => `import { ${name} } from '${path}'`) + BODY,
  'app.cjs': importsAs((name, path) => `const { ${name} } = require('${path}')`) + BODY,
}
const PRINTED = { code: 0, signal: null, stdout: 'DEBUG app.scan step job=1 is=function\n', stderr: '' }

const tarball = await pack()
const SOURCES = {
  'a tarball': async () => tarball,
  'a git URL': async () => `git+${pathToFileURL(await copyOfRepository())}`,
}

for (const [kind, source] of Object.entries(SOURCES)) {
  describe(`installed from ${kind}`, () => {
    let project
    before(async () => {
      project = await install(await source())
      for (const [name, text] of Object.entries(SCRIPTS)) writeFileSync(join(project, name), text)
    })

    test('it brings no other package, and no file that points at one it left out', () => {
      const installed = join(project, 'node_modules')
      assert.deepEqual(
        readdirSync(installed).filter((name) => !name.startsWith('.')),
        ['lslog'],
      )
      assert.deepEqual(readdirSync(join(installed, 'lslog')).sort(), [
        'CONTRIBUTING.md',
        'LICENSE',
        'README.md',
        'dist',
        'docs',
        'package.json',
      ])
      assert.deepEqual(brokenLinks(join(installed, 'lslog')), [])
      assert.doesNotMatch(read(join(installed, 'lslog/dist/index.js')), /sourceMappingURL/)
    })

    test('import and require work, without a warning', async () => {
      for (const name of Object.keys(SCRIPTS)) assert.deepEqual(await node(project, name), PRINTED)
    })

    test('esbuild bundles it as an ES module and as CommonJS', async () => {
      for (const entry of Object.keys(SCRIPTS)) {
        for (const [format, name] of Object.entries({ esm: 'bundle.mjs', cjs: 'bundle.cjs' })) {
          const outfile = join(folder(), name)
          const { warnings } = buildSync({
            entryPoints: [join(project, entry)],
            bundle: true,
            platform: 'node',
            format,
            outfile,
          })
          assert.deepEqual([warnings, await node(dirname(outfile), name)], [[], PRINTED])
        }
      }
    })

    test("it works under Jest's default set-up", async () => {
      const source = `${SCRIPTS['app.cjs']}
        test('errors from outside the sandbox, and spies', () => {
          const app = new Logger({ print: false, format: 'json' })
          expect.assertions(2)
          try { require('fs').readFileSync('missing') } catch (error) { expect(JSON.parse(app.error(error)).err.code).toBe('ENOENT') }
          const spy = jest.spyOn(app, 'warn')
          app.warn('m')
          expect(spy).toHaveBeenCalledWith('m')
        })`
      writeFileSync(join(project, 'app.test.js'), source)
      const mocking = `jest.mock('lslog')
        test('the other entry points outlive a mock', () => expect(require('lslog/outputs').memory().lines).toEqual([]))`
      writeFileSync(join(project, 'mock.test.js'), mocking)
      assert.equal((await node(project, join(MODULES, 'jest/bin/jest.js'))).stdout, PRINTED.stdout)
    })

    test('the command runs', async () => {
      const { stdout } = await succeeds(project, join(project, 'node_modules/.bin/lslog'), '--version')
      assert.deepEqual(linesOf(stdout), [JSON.parse(read(join(ROOT, 'package.json'))).version])
    })
  })
}

test('publint and attw find nothing', async () => {
  const publint = await node(ROOT, join(MODULES, 'publint/src/cli.js'), 'run', tarball, '--strict')
  assert.match(publint.stdout, /All good/)
  const attw = await node(ROOT, join(MODULES, '@arethetypeswrong/cli/dist/index.js'), tarball, '--no-definitely-typed')
  assert.match(attw.stdout, /No problems found/)
})

describe('the types', () => {
  async function compiles(name, { peers = [], ...options }) {
    const project = await install(tarball)
    for (const peer of peers) {
      mkdirSync(dirname(join(project, 'node_modules', peer)), { recursive: true })
      symlinkSync(join(MODULES, peer), join(project, 'node_modules', peer), 'junction')
    }
    const files = [`${name}.mts`, `${name}.cts`]
    for (const file of files) cpSync(join(import.meta.dirname, `types/${name}.ts`), join(project, file))
    const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', lib: ['es2022'], ...options }
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }))
    await node(project, join(ROOT, 'node_modules/typescript/bin/tsc'))
  }

  test('need no others, and refuse a misspelt option, mode, tag or level', () =>
    compiles('core', { exactOptionalPropertyTypes: true }))

  test('fit Express, Fastify, pino and winston without a cast', () =>
    compiles('servers', {
      peers: ['@types/node', '@types/express', 'fastify', 'pino', 'winston'],
      types: ['node'],
      skipLibCheck: true,
    }))

  test('can each be named by a library that is built with --declaration', () =>
    compiles('library', { peers: ['@types/node'], types: ['node'], skipLibCheck: true, declaration: true }))

  test('have no any', () => {
    const types = join(ROOT, 'dist/types')
    const files = readdirSync(types, { recursive: true }).filter((name) => name.endsWith('.d.ts'))
    assert.ok(existsSync(join(types, 'core/logger/logger.d.ts')))
    assert.deepEqual(
      files.filter((name) => /\bany\b/.test(read(join(types, name)).replace(/\/\*.*?\*\/|'\w*'/gs, ''))),
      [],
    )
  })
})
