import assert from 'node:assert/strict'
import { appendFileSync, closeSync, ftruncateSync, openSync, renameSync, writeFileSync } from 'node:fs'
import { describe, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { logFile, lslog, night, skipped, startCli, watching, withNotices } from '../support/cli.js'
import { numbered } from '../support/sandbox.js'

/** `a` is an entry of two lines, `A` one at the level `error`, `-` the separator, and a digit a line that is no entry. */
const log = (letters) => [...letters].map(linesFor).join('')

function linesFor(letter) {
  if (letter === '-') return '--\n'
  if (/\d/.test(letter)) return `other ${letter}\n`
  return `[${letter < 'a' ? 'error' : 'info'}] ${letter}\n  more\n`
}

const CASES = [
  ['-B 2', 'abcDefgH', 'bcD-fgH'],
  ['-A 1', 'abcDefgH', 'De-H'],
  ['-C 1', 'AbcDefgH', 'AbcDe-gH'],
  ['-C 0', 'aBCdE', 'BC-E'],
  ['-A 2', 'AbCdef', 'AbCde'],
  ['-A 1 -C 2', 'abcDefg', 'bcDe'],
  ['--context 2 --before-context 0', 'abcDefg', 'Def'],
  ['-B 99999999999999999999', 'abCd', 'abC'],
  ['-C 1', 'abc', ''],
  ['-C 1', 'a1b23C4d', 'b23C4d', 1],
  ['-A 1', 'A1b2C', 'A1b-C', 1],
  ['-A 1', 'aB12', 'B12'],
  ['-B 1', '12A', '2A', 1],
  ['-n 1 -C 1', 'aBcdeFgh', 'eFg'],
  ['-n 2 -B 1', 'aBcdEfgHi', 'dE-gH'],
  ['-n 1 -B 2', 'aBCDe', 'BCD'],
  ['-n 9 -A 1', 'aBcdE', 'Bc-E'],
  ['-n 0 -C 1', 'aBc', ''],
]

describe('entries around a match', { concurrency: 2 }, () => {
  for (const [flags, given, shown, leftOut] of CASES) {
    test(`-l error ${flags} shows '${shown}' of '${given}', from a file and from a pipe`, async () => {
      const args = ['-l', 'error', ...flags.split(' ')]
      const expected = [log(shown), ...(leftOut ? [skipped(leftOut)] : [])]
      assert.deepEqual(await withNotices([...args, logFile(log(given))]), expected)
      assert.deepEqual(await withNotices(args, { input: log(given) }), expected)
    })
  }
})

test('--json has no separator, and context is shown whatever the filters say of it', async () => {
  const input = night('json', '01230123')
  assert.equal(await lslog(['--json', '-w', 'table=a b', '-B', '1'], { input }), night('json', '1212'))
  assert.equal(await lslog(['--since', '2026-03-18', '-B', '1', logFile(night('text'))]), night('text', '123'))
  assert.equal(await lslog(['-v', '-g', 'backup.db', '-A', '1', logFile(night('text'))]), night('text', '01'))
})

test('an entry with no time that is shown as context is not reported as left out', async () => {
  const input = log('a') + night('text', '3')
  assert.equal(await lslog(['--since', '2026-03-18', '-B', '1'], { input }), input)
})

test('without a filter, all is shown as ever', async () => {
  assert.equal(await lslog(['-C', '1'], { input: log('a1bC') }), log('a1bC'))
})

test('lines count where there are no entries, and a crash report keeps its frames', async () => {
  assert.equal(await lslog(['-g', '2|7', '-C', '1'], { input: log('12345678') }), log('123-678'))
  const crash = 'TypeError: x\n    at y (z.js:1:1)\n'
  assert.equal(await lslog(['-g', 'TypeError', '-B', '1'], { input: `${log('ab')}${crash}end\n` }), log('b') + crash)
})

test('the entries before a match may lie in a rotated file, or in another log', async () => {
  const [live, other] = [night('text', '2'), night('json', '03')].map(logFile)
  const rotated = `${live}.2026-03-17.001.gz`
  writeFileSync(rotated, gzipSync(night('text', '1')))
  for (const last of [[], ['-n', '1']])
    assert.equal(await lslog([...last, '-l', 'error', '-B', '2', '-A', '1', live, rotated, other]), night('text'))
})

test('-n still reads only the end of a plain file, as far back as the context needs', async () => {
  const file = logFile(log('a').repeat(5000))
  const fd = openSync(file, 'r+')
  ftruncateSync(fd, 2 ** 40)
  closeSync(fd)
  appendFileSync(file, `\n${log('b').repeat(50_000)}${log('Cde')}`)
  assert.equal(await lslog(['-l', 'error', '-n', '1', '-B', '9000', file]), log('b').repeat(9000) + log('C'))
})

test('a million entries and a flood of other lines run in 32 MB of heap', async () => {
  const flood = numbered(5e5, 'other line ').join('\n')
  const file = logFile(`${log('aaaB').repeat(25e4)}${flood}\n${log('C')}`)
  const options = { flags: ['--max-old-space-size=32'], env: { NODE_V8_COVERAGE: '' } }
  const end = `other line 499998\nother line 499999\n${log('C')}`
  assert.equal(await lslog(['-g', '] C', '-B', '2', file], options), end)
  assert.equal(await lslog(['-g', 'error', '-B', '2', '-n', '1', file, logFile('')], options), end)
})

test('-f shows the way to each new match, also across a rotation', async (t) => {
  const file = logFile(log('aBc'))
  const child = startCli(['-f', '-l', 'error', '-C', '1', '-n', '1', file])
  const prints = watching(t, child)
  await prints(log('aBc'))
  appendFileSync(file, log('de'))
  renameSync(file, `${file}.1`)
  writeFileSync(file, log('F'))
  await prints(log('-eF'))
  appendFileSync(file, log('ghI'))
  await prints(log('ghI'))
})

test('lines that come late on a pipe stay with their entry, and may make it a match', async (t) => {
  const child = startCli(['-g', 'boom', '-C', '1'])
  const prints = watching(t, child)
  const send = async (...parts) => {
    for (const part of parts) {
      child.stdin.write(part)
      await delay(150)
    }
  }
  await send('[info] boom\n')
  await prints('[info] boom\n')
  await send('[info] a\n', '  late a\n', '[info] b\n', '  late b\n', '[info] c\n', '  late c\n', '[info] d\n')
  await send('  boom\n', '  late d\n', '[info] e\n', '  boom\n', '[info] f\n', '[info] g\n')
  await prints('[info] a\n  late a\n--\n[info] c\n  late c\n[info] d\n  boom\n  late d\n[info] e\n  boom\n[info] f\n')
})
