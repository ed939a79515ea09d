// The README's section "In a library": its library and an application, each packed, and installed with lslog.
import assert from 'node:assert/strict'
import { cpSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { blockWith } from '../support/examples.js'
import { folder, launch, linesOf, ROOT, read } from '../support/sandbox.js'

// What `npm run` passes down would point the npm of these tests at the checkout.
for (const name of ['npm_config_local_prefix', 'npm_config_loglevel']) delete process.env[name]

async function npm(cwd, ...args) {
  const { code, stdout, stderr } = await launch('npm', args, { cwd, input: '' }).done
  assert.equal(code, 0, stderr)
  return stdout.trim()
}

async function packed(manifest, files, cwd = folder()) {
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ version: '1.0.0', type: 'module', ...manifest }))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text)
  return join(cwd, await npm(cwd, 'pack', '--silent'))
}

/** The build as it is. Without its scripts, packing does not build it again. */
function packedLslog() {
  const copy = folder()
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true })
  return packed({ ...JSON.parse(read(join(ROOT, 'package.json'))), scripts: {} }, {}, copy)
}

const [SECTION] = /^## In a library$.*?^## /ms.exec(read(join(ROOT, 'README.md')))
const ROWS = Object.fromEntries([...SECTION.matchAll(/^\| (.*) \| `(.*)` \|$/gm)].map(([, task, code]) => [task, code]))
const SET_UPS = { ...ROWS, nothing: '', assignment: /`(getLogger\('mailer'\)\.level.*?)`/.exec(SECTION)[1] }

const APPLICATION = `import { configure, getLogger } from 'lslog/app'
  const [name, when] = process.argv.slice(2)
  const setUp = { ${Object.entries(SET_UPS).map(([name, code]) => `'${name}'() { ${code} }`)} }[name]
  if (when === 'before') setUp()
  const { send } = await import('mailer')
  if (when === 'after') setUp()
  send()
  getLogger('shop').warn('sold out')`

const project = folder()
writeFileSync(join(project, 'package.json'), '{ "private": true }')
const tarballs = [
  await packedLslog(),
  await packed(
    { name: 'mailer', main: 'index.js', peerDependencies: { lslog: '*' } },
    { 'index.js': blockWith('README.md', '// the package mailer') },
  ),
  await packed({ name: 'shop', dependencies: { lslog: '*', mailer: '*' } }, { 'index.js': APPLICATION }),
]
await npm(project, 'install', '--offline', '--no-audit', ...tarballs)

/** Each line that the application writes, after its place. */
async function written(setUp, when, env) {
  const cwd = folder()
  const args = [join(project, 'node_modules/shop/index.js'), setUp, when]
  const { stdout, stderr } = await launch(process.execPath, args, { cwd, env }).done
  const places = [
    ['stdout', stdout],
    ['stderr', stderr],
    ...readdirSync(cwd).map((name) => [name, read(join(cwd, name))]),
  ]
  return places.flatMap(([place, text]) =>
    linesOf(text).map((line) => `${place} ${line.replace(/^\[[\d :.-]+\]/, '')}`),
  )
}

const [DEBUG, WARNING, SHOP] = [
  '[debug][mailer.smtp] connecting',
  '[warning][mailer.smtp] slow reply',
  '[warning][shop] sold out',
]
const EXPECTED = {
  'silence it': [`stdout ${SHOP}`],
  'turn it up': [`stdout ${DEBUG}`, `stdout ${WARNING}`, `stdout ${SHOP}`],
  'redirect every library': [`app.log ${WARNING}`, `app.log ${SHOP}`],
  'redirect only this one': [`stdout ${SHOP}`, `mail.log ${WARNING}`],
}

test('the table has the rows that are tested here', () => assert.deepEqual(Object.keys(ROWS), Object.keys(EXPECTED)))

for (const [task, lines] of Object.entries(EXPECTED)) {
  test(`an application can ${task}, before or after it loads the library`, async () => {
    for (const when of ['before', 'after']) assert.deepEqual(await written(task, when), lines)
  })
}

test('left alone, the library writes its warnings to stderr', async () => {
  assert.deepEqual(await written('nothing', 'after'), [`stdout ${SHOP}`, `stderr ${WARNING}`])
})

test('assigning a level misses the child that exists already, and LS_LEVEL reaches it', async () => {
  assert.deepEqual(await written('assignment', 'after'), [`stdout ${SHOP}`, `stderr ${WARNING}`])
  assert.deepEqual(await written('nothing', 'after', { LS_LEVEL: 'mailer=debug' }), [
    `stdout ${SHOP}`,
    `stderr ${DEBUG}`,
    `stderr ${WARNING}`,
  ])
})
