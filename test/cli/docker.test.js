import assert from 'node:assert/strict'
import { test } from 'node:test'
import { cutNotice, lslog, MAX_LINE, night, withNotices } from '../support/cli.js'
import { linesOf } from '../support/sandbox.js'

const stored = (log, stream = 'stdout') =>
  `${JSON.stringify({ log, stream, time: '2026-03-17T15:00:00.123456789Z' })}\n`
const storedLines = (text, stream) => linesOf(text).map((line) => stored(`${line}\n`, stream))

test("the entries in Docker's json-file lines are read, each with its stack", async () => {
  for (const format of ['text', 'json']) {
    const input = storedLines(night(format)).join('')
    assert.equal(await lslog([], { input }), night('text'))
    assert.equal(await lslog(['-w', 'err.code=ETIMEDOUT'], { input }), night('text', '2'))
  }
})

test('a stack stays with its entry when stdout and stderr interleave', async () => {
  const others = storedLines('[info] a\n  b\n[info] c\n  d\n  e\n', 'stderr')
  const input = storedLines(night('text', '2'))
    .map((line, at) => line + others[at])
    .join('')
  assert.equal(await lslog(['-l', 'error'], { input }), night('text', '2'))
  assert.equal(await lslog(['-l', '=info'], { input }), '[info] a\n  b\n[info] c\n  d\n  e\n')
})

test('a line that Docker has split is whole again, and one whose end never came is still shown', async () => {
  const parts = [stored('{"level":50,'), stored('[info] b\n', 'stderr'), stored('"msg":"a"}\n'), stored('[alert] c')]
  assert.equal(await lslog([], { input: parts.join('') }), '[info] b\n[error] a\n[alert] c\n')
})

test('a line of endless parts is cut and marked', async () => {
  const input = stored('[error] ') + stored('x'.repeat(16_384)).repeat(1200) + stored('\n') + stored('[error] next\n')
  const [output, ...notices] = await withNotices(['-l', 'error'], { input })
  const [long, next] = linesOf(output)
  assert.deepEqual(notices, [cutNotice('stdin')])
  assert.deepEqual([long.length, long.slice(-12), next], [MAX_LINE + 11, 'x[Truncated]', '[error] next'])
})

test('what a container with a terminal printed loses its colours and its CR', async () => {
  const input = stored('\x1b[1;31m[error]\x1b[0m m\r\n') + stored('\r\n') + stored('  more\r\n')
  assert.equal(await lslog(['-l', 'error'], { input }), '[error] m\n  more\n')
})

test("JSON that only looks like Docker's is shown as it stands", async () => {
  const input = '{"log":"[error] a\\n","stream":"live","time":"now"}\n{"log":"[error] b\\n","stream":"stdo\n'
  assert.equal(await lslog([], { input }), input)
})

test("Docker's lines are still read after a tool has sorted their keys", async () => {
  const input = '{"attrs":{"tag":"web"},"log":"[error] m\\n","stream":"stdout","time":"2026-03-17T15:00:00Z"}\n'
  assert.equal(await lslog(['-l', 'error'], { input }), '[error] m\n')
})
