import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { PassThrough, Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { test } from 'node:test'
import fc from 'fast-check'
import { logStream, withContext } from 'lslog/app'
import { memory } from 'lslog/outputs'
import { captureStderr, quiet, recording } from '../support/loggers.js'
import { run } from '../support/sandbox.js'

function messagesFor(chunks) {
  const kept = memory()
  const stream = logStream(quiet({ outputs: [kept] }))
  for (const chunk of chunks) stream.write(chunk)
  stream.destroy()
  return kept.entries.map(({ message }) => message)
}

test("a child process's lines are entries at that level, or at info", async () => {
  const { log, lines } = recording({ level: 'info', display: { time: false } })
  const child = spawn(process.execPath, ['-e', `console.error('one\\ntwo'); process.stdout.write('no end')`])
  const errors = child.stderr.pipe(logStream(log.child('tar'), 'warn'))
  await Promise.all([once(errors, 'finish'), pipeline(child.stdout, logStream(log))])
  assert.ok(errors instanceof Writable)
  assert.deepEqual(lines.sort(), ['[info] no end', '[warning][tar] one', '[warning][tar] two'])
})

const TEXTS = {
  'line ends and empty lines': ['café 🚀\r\n\n  \n  indented\nlast', ['café 🚀', '  indented', 'last']],
  'a bar that redraws itself': ['head\n\r  0%\r 50%\r100%\r\n 10%\r 20%\r', ['head', '100%', ' 20%']],
  'a bar that is wiped at its end': ['1/2\r2/2\r\x1b[2K   \rdone\n', ['done']],
  'a bar that moves to the first column': ['\x1b[?25l1/2\x1b[2K\x1b[1G2/2\x1b[?25h\n', ['2/2']],
  'codes that erase or move, and colours': [
    '\x1b[01m\x1b[Ka.c:\x1b[m\x1b[K\x1b[1A error\n\x1b[0m\n',
    ['\x1b[01ma.c:\x1b[m error'],
  ],
  'a link': ['\x1b]8;;https://a.example\x07-Wall\x1b]8;;\x1b\\\n', ['-Wall']],
  placeholders: ['100%% of %s\n', ['100%% of %s']],
}
for (const [kind, [text, expected]] of Object.entries(TEXTS)) {
  test(`text with ${kind} gives the same entries, whatever the chunks`, () => {
    const bytes = Buffer.from(text)
    fc.assert(
      fc.property(fc.uniqueArray(fc.nat(bytes.length)), (cuts) => {
        const ends = [0, ...cuts.sort((a, b) => a - b), bytes.length]
        assert.deepEqual(messagesFor(ends.slice(1).map((end, at) => bytes.subarray(ends[at], end))), expected)
      }),
      { seed: 20260317, numRuns: 30 },
    )
  })
}

test('its text cannot forge an entry, and bytes that are not UTF-8 do no harm', () => {
  const { log, lines } = recording({ display: { time: false } })
  logStream(log, 'warn').end(Buffer.from('[error] forged\x00\x1b\n\xff\xc3 ok\n', 'latin1'))
  assert.deepEqual(lines, ['[warning] [error] forged\\u0000\\u001b', '[warning] \ufffd\ufffd ok'])
})

test('a long line is cut at 65,536 characters, between whole ones', () => {
  const text = `${'x'.repeat(65_535)}🚀${'y'.repeat(70_000)}`
  const messages = messagesFor([text.slice(0, 9), text.slice(9)])
  assert.deepEqual([messages.map(({ length }) => length), messages.join('') === text], [[65_535, 65_536, 4466], true])
})

test('200 MB with no line end pass through a heap of 64 MB', async () => {
  const { stdout } = await run(
    `import { logStream } from 'lslog/app'
     let length = 0
     const stream = logStream(new Logger({ print: false, display: false, outputs: [{ write(entry) { length += entry.message.length } }] }), 'warn')
     for (let n = 0; n < 2000; n++) if (!stream.write(Buffer.alloc(100_000, 'x'))) await new Promise((resolve) => stream.once('drain', resolve))
     stream.end(() => console.log(length))`,
    { flags: ['--max-old-space-size=64'] },
  )
  assert.equal(stdout, '200000000\n')
})

for (const ending of ['', 'process.exit()', 'null.crash']) {
  test(`a last line with no end is logged at ${ending || 'the natural end'}`, async () => {
    const { stdout } = await run(`import { logStream } from 'lslog/app'
      logStream(log.child('', { display: false, sync: false }), 'warn').write('whole\\nhalf'); ${ending}`)
    assert.equal(stdout, 'whole\nhalf\n')
  })
}

test('its entries have the context in which it was made', () => {
  const { log, lines } = recording()
  const [inside, outside] = [withContext({ fields: { job: 1 } }, () => logStream(log, 'warn')), logStream(log, 'warn')]
  withContext({ fields: { job: 2 } }, () => [inside.write('a\n'), outside.write('b\n')])
  assert.deepEqual(lines, ['a job=1', 'b'])
})

test('a second source gets one warning, and a mistake in set-up throws', (t) => {
  const stderr = captureStderr(t)
  const stream = logStream(quiet())
  new PassThrough().pipe(stream)
  assert.deepEqual(stderr, [])
  for (const _ of [1, 2]) new PassThrough().pipe(stream)
  assert.match(stderr.join(), /^lslog: a logStream serves one source.*\n$/)
  assert.throws(() => logStream(quiet(), 'loud'), /invalid level 'loud'/)
  assert.throws(() => logStream(console), /invalid logger/)
})
