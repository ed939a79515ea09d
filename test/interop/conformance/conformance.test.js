// Runs every case on every host that has what the case needs.
// To try another build of lslog, set LSLOG_BUILD to a commit, or to the folder of a built checkout.
import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { ROOT, read } from '../../support/sandbox.js'
import { CASES } from './cases.js'
import { COMMON_FEATURES, HOSTS, RARE_FEATURES } from './hosts.js'
import { runCase } from './run-case.js'

const canRun = ({ lacks = [], adds = [] }, { needs = [] }) =>
  needs.every((feature) => (COMMON_FEATURES.includes(feature) ? !lacks.includes(feature) : adds.includes(feature)))

/** Puts a hash in place of most of each long text, so that a failure can be read. */
function abridged(outcome) {
  const hashOf = (text) => createHash('sha256').update(text).digest('hex')
  const abridge = (_, value) =>
    typeof value === 'string' && value.length > 2000
      ? `${value.slice(0, 200)}… (${value.length} characters, ${hashOf(value)})`
      : value
  return JSON.parse(JSON.stringify(outcome, abridge))
}

function testOnEveryHost(cases) {
  for (const [hostName, host] of Object.entries(HOSTS)) {
    for (const given of cases.filter((given) => canRun(host, given))) {
      test(`${hostName}: ${given.name}`, { skip: host.skip }, async (t) => {
        const { code = 0, stdout = '', stderr = '', files = {}, received, methods } = given
        const actual = await runCase(t, host, given)
        if (stderr instanceof RegExp && stderr.test(actual.stderr)) actual.stderr = `${stderr}`
        assert.deepEqual(
          abridged({ ...actual, methods: methods && actual.methods }),
          abridged({ code, stdout, stderr: `${stderr}`, files, received, methods }),
        )
      })
    }
  }
}

describe('side by side', { concurrency: 3 }, () => testOnEveryHost(CASES.filter(({ alone }) => !alone)))
describe('one at a time', () => testOnEveryHost(CASES.filter(({ alone }) => alone)))

test('the cases and hosts name only known features, so a misspelling leaves out no case', () => {
  const named = [...CASES, ...Object.values(HOSTS)].flatMap(({ needs = [], lacks = [], adds = [] }) => [
    ...needs,
    ...lacks,
    ...adds,
  ])
  assert.deepEqual(new Set(named), new Set([...COMMON_FEATURES, ...RARE_FEATURES]))
})

test('the table of platforms names every host', () => {
  const [section] = /^## Platforms$.*?(?=^## |$(?!\n))/ms.exec(read(join(ROOT, 'docs/writing.md')))
  const places = section.match(/^\|[^|]*/gm).join()
  const platforms = Object.entries(HOSTS).map(([name, { platform = name }]) => platform)
  assert.deepEqual(
    platforms.filter((platform) => !places.includes(platform)),
    [],
  )
})
