import assert from 'node:assert/strict'
import { appendFileSync, closeSync, ftruncateSync, openSync } from 'node:fs'
import { describe, test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { CLI, cutNotice, logFile, lslog, MAX_LINE, night, skipped, startCli, withNotices } from '../support/cli.js'
import { numbered, shell } from '../support/sandbox.js'

const crlf = (text) => text.replaceAll('\n', '\r\n')
const utf16 = (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le')
function halves(text, encodeFirst, encodeRest) {
  const at = text.indexOf('\n') + 1
  return Buffer.concat([encodeFirst(text.slice(0, at)), encodeRest(text.slice(at))])
}
const VARIANTS = {
  gzipped: (text) => Buffer.concat([gzipSync(text.slice(0, 50)), gzipSync(text.slice(50))]),
  'with CRLF and a BOM': (text) => `\ufeff${crlf(text)}`,
  'in UTF-16': utf16,
  'in big-endian UTF-16, gzipped': (text) => gzipSync(utf16(text).swap16()),
  'in Latin-1': (text) => Buffer.from(text, 'latin1'),
  coloured: (text) => text.replace(/^.+$/gm, '\x1b[1;31m$&\x1b[0m'),
  'coloured by grep': (text) => text.replaceAll('error', '\x1b[01;31m\x1b[K$&\x1b[m\x1b[K'),
  'coloured by tput': (text) => text.replace(/^.+$/gm, '\x1b[32m$&\x1b(B\x1b[m\x1b[m\x0f'),
  'with UTF-16 appended': (text) => halves(text, Buffer.from, (rest) => Buffer.from(crlf(rest), 'utf16le')),
  'with marked big-endian UTF-16 appended': (text) => halves(text, Buffer.from, (rest) => utf16(rest).swap16()),
  'begun in UTF-16': (text) => halves(text, utf16, Buffer.from),
  'with blank lines': (text) => `\n \n${text.replaceAll('\n', '\n\n')}`,
  "with another program's lines": (text) => text.replace(/^(?=[[{])/gm, 'Warning: [x] {\n'),
  'with CR alone': (text) => text.replaceAll('\n', '\r'),
  'after a progress bar': (text) => text.replace(/^(?=[[{])/gm, '10%\r20%\r'),
  'with no final newline': (text) => text.trimEnd(),
  'with a last line cut short': (text) => text + text.slice(0, 15),
  'after a hole of zeros': (text) => '\0'.repeat(100) + text,
}

/** How many lines that are no entry a variant adds. */
const OTHER_LINES = { "with another program's lines": 4, 'after a progress bar': 8, 'with a last line cut short': 1 }

describe('files as people have them', { concurrency: 2 }, () => {
  for (const [how, change] of Object.entries(VARIANTS)) {
    test(`a log ${how} reads as a clean one`, async () => {
      const notices = how in OTHER_LINES ? [skipped(OTHER_LINES[how])] : []
      const text = await withNotices(['-l', 'all', logFile(change(night('text')))])
      assert.deepEqual(text, [night('text'), ...notices])
      const json = await withNotices(['-l', 'all', '--json'], { input: change(night('json')) })
      assert.deepEqual(json, [night('json'), ...notices])
    })
  }
})

test('a gzip file that is cut short gives what it has, and a message', async () => {
  const { code, stdout, stderr } = await startCli([logFile(gzipSync(night('text')).subarray(0, -6))]).done
  assert.deepEqual([code, stdout], [2, night('text')])
  assert.match(stderr, /damaged or cut short/)
})

test('control characters never reach the terminal', async () => {
  const evil = '\x1b]0;x\x07\x9b\r\0\u2028.'
  const json = JSON.stringify({ level: evil, logger: evil, msg: evil, [evil]: evil })
  const input = `[error][${evil}] ${evil}\n  ${evil}\n${evil}\n${json}\n{"msg":\r"raw"}\n`
  for (const args of [[], ['--json'], ['--stats'], ['--stats', '--json']]) {
    assert.doesNotMatch(await lslog(args, { input }), /[\0-\x09\x0b-\x1f\x7f-\x9f\u2028]/)
  }
})

test('a line or an entry past 17 MiB is cut and marked, and keeps its level', async () => {
  const long = 'x'.repeat(3e7)
  const file = logFile(
    `[error] ${long}\n{"level":"error","msg":"${long}"}\n[error] a${`\n  ${'y'.repeat(99)}`.repeat(2e5)}\n[error] end\n`,
  )
  const [output, ...notices] = await withNotices(['-l', 'error', file], { flags: ['--max-old-space-size=192'] })
  const entries = output.split('[error] ').slice(1)
  assert.deepEqual(notices, [cutNotice(file)])
  assert.deepEqual(
    entries.map((entry) => [entry.length < MAX_LINE + 100, entry.slice(-12)]),
    [...Array(3).fill([true, '[Truncated]\n']), [true, 'end\n']],
  )
})

test('a million entries, each with its own name, run in 64 MB of heap', async () => {
  const file = logFile('')
  for (const part of numbered(10))
    appendFileSync(
      file,
      numbered(1e5, `[2026-03-17 22:0${part}:00.000][info][job${part}.`).join('] m a=1\n').concat('] m\n'),
    )
  appendFileSync(file, night('json', '2'))
  const options = { flags: ['--max-old-space-size=64'], env: { NODE_V8_COVERAGE: '' } }
  const [stats, errors] = await Promise.all([
    lslog(['--stats', file], options),
    lslog(['-l', 'err', file, file], options),
  ])
  assert.match(stats, /^1,000,001 entries.*^backup\.db +1 +1$.*^\(others\) +995,000$/ms)
  assert.equal(errors, night('text', '22'))
})

test('-n reads only the end of a plain file, in any encoding', async () => {
  for (const encode of [Buffer.from, (text) => Buffer.from(text, 'utf16le')]) {
    // A terabyte of nothing lies in the middle, which no test could wait for.
    const file = logFile(encode(night('text').repeat(50)))
    const fd = openSync(file, 'r+')
    ftruncateSync(fd, 2 ** 40)
    closeSync(fd)
    appendFileSync(file, encode(`\n${night('text').repeat(2000)}`))
    assert.equal(await lslog(['-n', '1001', '-l', 'err', file]), night('text', '2').repeat(1001))
  }
})

test('-n keeps other lines among the last entries, and counts lines where there are no entries', async () => {
  assert.equal(
    await lslog(['-n', '1'], { input: `a\n${night('text', '0')}b\n${night('text', '1')}c\n` }),
    `${night('text', '1')}c\n`,
  )
  assert.equal(await lslog(['-n', '2', logFile('a\nb\nc\n')]), 'b\nc\n')
  assert.equal(await lslog([], { input: 'a' }), 'a\n')
})

test('-n keeps a crash report whole, and of a flood of other lines only the last', async () => {
  const log = (count) => `${night('text', '0')}${numbered(count).join('\n')}\n`
  assert.equal(await lslog(['-n', '2', logFile(log(30))]), log(30))
  assert.equal(await lslog(['-n', '2', logFile(log(2000))]), `${night('text', '0')}1998\n1999\n`)
})

test('a log with CR alone is read to its end, past the limit of a line', async () => {
  const file = logFile(`${`[info] ${'x'.repeat(999)}\n`.repeat(5000)}${night('text')}`.replaceAll('\n', '\r'))
  assert.equal(await lslog(['-l', 'error', file]), night('text', '2'))
})

test('UTF-16 and UTF-8 may take turns in a file, wherever reading begins', async () => {
  const text = '[error] 上海 こんにちは 🙂\n  上 a=1\n'
  const wide = Buffer.from(crlf(text.repeat(3000)), 'utf16le')
  for (const parts of [
    ['[info] odd\n', wide],
    ['[info] even\n', wide],
    [utf16('[info] m\n'), text.repeat(3000)],
  ]) {
    const file = logFile(Buffer.concat(parts.map((part) => Buffer.from(part))))
    assert.equal(await lslog(['-l', 'error', file]), text.repeat(3000))
    assert.equal(await lslog(['-n', '3', file]), text.repeat(3))
  }
})

test('spaces at the end of a line do not hide its fields', async () => {
  const input = '[info] m a=1 b="x y"  \n[info] no fields \n'
  const expected = '{"level":"info","msg":"m","a":1,"b":"x y"}\n{"level":"info","msg":"no fields "}\n'
  assert.equal(await lslog(['--json'], { input }), expected)
})

test('Windows-1252 has its own signs', async () => {
  const file = logFile(Buffer.from('[info] \x93caf\xe9\x94 \x96 5 \x80\x85\x9f\n', 'latin1'))
  assert.equal(await lslog([file]), '[info] “café” – 5 €…Ÿ\n')
})

test('a filter says so of each file in which no line is an entry', async () => {
  const [other, empty, log] = ['ERROR disk full\n', '', night('text')].map(logFile)
  const notice = (name) =>
    `lslog: no line of ${name} is an entry that lslog can read, so the filters left out 1 line; -g alone searches any text\n`
  const said = async (args, input = '') => {
    const { code, stdout, stderr } = await startCli(args, { input }).done
    return [code, stdout, stderr]
  }
  assert.deepEqual(await said(['-l', 'error', other, empty, log]), [0, night('text', '2'), notice(other)])
  assert.deepEqual(await said(['-n', '1', '-g', 'disk', other]), [0, 'ERROR disk full\n', ''])
  assert.deepEqual(await said(['--since', '1h'], 'a\n'), [0, '', notice('stdin')])
  assert.deepEqual(await said(['-l', 'alert', log]), [0, '', ''])
})

test('a closed pipe ends it quietly', { skip: process.platform === 'win32' }, async () => {
  const result = await shell(`"$0" "${CLI}" -f "${logFile(night('text').repeat(5000))}" | head -1`, '')
  assert.deepEqual(result, { code: 0, signal: null, stdout: night('text', '0'), stderr: '' })
})
