import assert from 'node:assert/strict'
import { test } from 'node:test'
import { onLinux } from '../support/faults.js'
import { linesOf, run, shell } from '../support/sandbox.js'

const withJournalAt = (fd, message) => `import { journald } from 'lslog/outputs'
  const { dev, ino } = fs.fstatSync(${fd})
  process.env.JOURNAL_STREAM = dev + ':' + ino
  new Logger({ print: false, outputs: [journald()] }).error(${message})`

test('with a stream each for stdout and stderr, entries take the one that systemd names', onLinux, async () => {
  const { stdout, stderr } = await run(withJournalAt(2, `'m'`))
  assert.deepEqual([stdout, stderr], ['', '<3>[error] m\n'])
})

test('a redirected stdout gets ordinary text, though stderr is the journal', onLinux, async () => {
  const { stdout, stderr } = await shell('app | cat', withJournalAt(2, `'m'`))
  assert.match(stdout + stderr, /^\[[^\]]+\]\[error\] m\n$/)
})

test('a line that the journal would break goes in pieces, each with the priority', onLinux, async () => {
  const lines = linesOf((await run(withJournalAt(1, `'€'.repeat(40000) + '\\nend'`))).stdout)
  assert.ok(lines.every((line) => line.startsWith('<3>') && Buffer.byteLength(line) < 48 * 1024))
  assert.equal(lines.length, 4)
  assert.ok(lines.map((line) => line.slice(3)).join('') === `[error] ${'€'.repeat(40000)}  end`)
})
