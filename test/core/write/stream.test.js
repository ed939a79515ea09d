import assert from 'node:assert/strict'
import { createWriteStream } from 'node:fs'
import { PassThrough } from 'node:stream'
import { test } from 'node:test'
import { Logger } from 'lslog'
import { captureStderr, recording, throwing } from '../../support/loggers.js'
import { folder, until } from '../../support/sandbox.js'

test('a stream just gets write() calls, and is never ended', async () => {
  const file = new PassThrough({ encoding: 'utf8' })
  const loggers = Array.from({ length: 20 }, () => new Logger({ file, display: false, sync: false }))
  loggers[0].warn('a')
  assert.equal(file.read(), 'a\n')
  await loggers[0].close()
  assert.deepEqual([file.writableEnded, file.listenerCount('error'), loggers[0].file()], [false, 1, undefined])
})

test('a logger serves as a stream', () => {
  const { log, lines } = recording({ display: { time: false } })
  new Logger({ file: log, display: false }).warn('100%')
  assert.deepEqual(lines, ['[notice] 100%'])
})

test('a stream that throws or has ended is a failed write', (t) => {
  const stderr = captureStderr(t)
  for (const [file, cause] of [
    [{ write: throwing('jammed') }, 'jammed'],
    [new PassThrough().end(), 'it has ended'],
  ]) {
    const log = new Logger({ file, display: false })
    assert.deepEqual(
      [log.warn('a'), log.warn('b'), log.raw('c'), log.getError().message],
      [undefined, undefined, undefined, cause],
    )
    assert.equal(
      stderr.splice(0).join(''),
      `lslog: cannot write to the stream: ${cause}; entries go to stderr\na\nb\nc`,
    )
  }
})

test('entries that a stream took before it failed go to stderr', async (t) => {
  const stderr = captureStderr(t)
  const log = new Logger({ file: createWriteStream(folder()), display: false })
  log.warn('a')
  log.warn('b')
  await until(() => log.getError())
  log.warn('c')
  assert.match(stderr.join(''), /^lslog: cannot write to the stream: EISDIR.*\na\nb\nc\n$/)
})

test('an onError that throws, rejects or logs does no harm', (t) => {
  const stderr = captureStderr(t)
  const file = { write: throwing('jammed') }
  for (const onError of [throwing('worse'), () => Promise.reject(new Error('worse'))])
    new Logger({ file, onError, display: false }).warn('a')
  const log = new Logger({ file, display: false, onError: (error) => log.error(error.message) })
  log.warn('b')
  assert.deepEqual(stderr.slice(1), ['a\n', 'a\n', 'b\n', 'jammed\n'])
})
