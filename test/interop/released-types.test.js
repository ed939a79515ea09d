// An example that compiled as strict TypeScript against its own release must compile against today's declarations.
import assert from 'node:assert/strict'
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { blocksOf } from '../support/examples.js'
import { folder, launch, ROOT, read } from '../support/sandbox.js'
import { MODULES } from './programs.js'
import { buildCommit, RELEASES } from './releases.js'

const TSC = join(ROOT, 'node_modules/typescript/bin/tsc')
const OPTIONS = {
  strict: true,
  noEmit: true,
  module: 'nodenext',
  target: 'esnext',
  types: ['node'],
  skipLibCheck: true,
}

/** The scripts in a release's README and docs, each with a file name that tells where it is from. */
function examplesOf(release, tree) {
  const docs = readdirSync(join(tree, 'docs'), { recursive: true }).map((name) => `docs/${name}`)
  const blocks = ['README.md', ...docs.filter((name) => name.endsWith('.md'))]
    .flatMap((page) => blocksOf(page, tree))
    .filter(({ kind }) => kind === 'js' || kind === 'javascript')
  const starters = docs
    .filter((name) => /^docs\/examples\/.*\.js$/.test(name))
    .map((place) => ({ place, body: read(join(tree, place)) }))
  return [...blocks, ...starters].map(({ place, body }) => ({
    file: `${release}-${place.replace(/[/:]/g, '-')}.mts`,
    body,
  }))
}

/** What one run of tsc prints for the examples, with `lslog` as that tree has built it. */
async function errorsOf(examples, tree) {
  const outer = folder()
  symlinkSync(MODULES, join(outer, 'node_modules'), 'junction')
  const project = join(outer, 'project')
  mkdirSync(join(project, 'node_modules'), { recursive: true })
  symlinkSync(tree, join(project, 'node_modules/lslog'), 'junction')
  for (const { file, body } of examples) writeFileSync(join(project, file), body)
  const files = examples.map(({ file }) => file)
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions: OPTIONS, files }))
  const { code, stdout, stderr } = await launch(process.execPath, [TSC, '--pretty', 'false'], { cwd: project }).done
  assert.deepEqual([code === 0, stderr], [stdout === '', ''])
  return stdout
}

// Each release needs a run of its own, since each declares `req.log` for the whole program.
const releases = []
for (const release of RELEASES) {
  const tree = buildCommit(release)
  const examples = examplesOf(release, tree)
  const errors = await errorsOf(examples, tree)
  releases.push({ release, tree, examples, strict: examples.filter(({ file }) => !errors.includes(`${file}(`)) })
}

test("each release's strict examples compile against today's declarations", async (t) => {
  for (const { release, examples, strict } of releases) {
    const count = `${release}: ${strict.length} of ${examples.length} examples are strict TypeScript`
    t.diagnostic(count)
    assert.ok(strict.length > examples.length / 2, count)
  }
  const all = releases.flatMap(({ strict }) => strict)
  assert.equal(await errorsOf(all, ROOT), '')
})

test("the check can fail: the last release's examples do not compile against the first's declarations", async () => {
  assert.match(await errorsOf(releases.at(-1).strict, releases[0].tree), /has no exported member/)
})
