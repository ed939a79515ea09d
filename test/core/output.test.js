import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { test } from 'node:test'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { output } from 'lslog'
import { testFormat } from '../support/format-cases.js'
import { captureStderr, errorAt, fixClock, NOW, quiet, recording, TIME, throwing } from '../support/loggers.js'
import { folder, newPath, read } from '../support/sandbox.js'

testFormat('a custom format', (entry) => JSON.stringify(entry).replace(/[\x7f-\x9f\u2028\u2029]/g, '?'))

test('a custom format and a custom output get the entry as redacted plain data', (t) => {
  fixClock(t)
  const seen = []
  const format = (entry, options) => `${seen.push([entry, options])}`
  const log = quiet({
    name: 'n',
    tag: 't',
    id: 2,
    redact: 'pin',
    format,
    outputs: [{ write: (...args) => seen.push(args) }],
  })
  const error = errorAt('e')
  assert.equal(log.warn('m', error, { pin: 1, set: new Set([1n]) }), '1')
  const entry = {
    ...{ time: NOW, level: 4, label: 'warning', name: 'n', tag: 't', id: 2, message: 'm', caller: undefined },
    fields: { pin: '[FILTERED]', set: ['1n'] },
    error: { name: 'Error', message: 'e', stack: error.stack },
  }
  assert.deepEqual(seen, [[entry, { display: log.display(), color: false }], [entry]])
  log.dump({ a: 1 })
  assert.deepEqual(seen.at(-1)[0].fields, { objects: [{ a: 1 }] })
})

test('a format that fails is reported once, and its entries are written as text', (t) => {
  const stderr = captureStderr(t)
  for (const format of [throwing('oops'), () => 1]) {
    const log = quiet({ format })
    assert.deepEqual([log.info('a'), log.info('b')], ['a', 'b'])
  }
  assert.deepEqual(
    stderr.map((line) => line.split(': ').at(-1)),
    ['oops\n', 'it returned number, not a string\n'],
  )
})

test('output() writes the same lines as the main output', (t) => {
  fixClock(t)
  for (const format of ['text', 'json']) {
    const other = recording()
    const { log, lines } = recording({
      format,
      name: 'n',
      display: undefined,
      outputs: [output({ format, file: other.file })],
    })
    log.error('m', errorAt('e', { cause: errorAt('c') }), { u: undefined, e: errorAt('f'), 'a b': new Map([[1, 2]]) })
    log.dump([1], { name: 'd' })
    assert.deepEqual(other.lines, lines)
    assert.equal(lines.length, 2)
  }
})

test("an output's level narrows the logger's", () => {
  const { lines, file } = recording()
  const log = quiet({ level: 'info', outputs: [output({ file, display: false, level: 'warn,db=debug' })] })
  for (const logger of [log, log.child('db')]) for (const level of ['warn', 'info', 'debug']) logger[level](level)
  log.write('no level')
  assert.deepEqual(lines, ['warn', 'warn', 'info', 'no level'])
  assert.throws(() => output({ name: 'x' }), /option 'name'/)
})

test('an output with the proc tag gets the caller', () => {
  const { lines, file } = recording()
  quiet({ outputs: [output({ file, display: { time: false, proc: true } })] }).info('m')
  assert.match(lines[0], /^\[info\]\[.*output\.test\.js\|\d+\] m$/)
})

test('an output that throws or rejects stops no other, and its entries go to stderr', async (t) => {
  fixClock(t)
  const stderr = captureStderr(t)
  const errors = []
  const seen = []
  const outputs = [
    { write: throwing('broken') },
    { write: () => Promise.reject('late') },
    { write: (entry) => seen.push(entry.message) },
  ]
  const log = quiet({ outputs, onError: (error) => errors.push(error.message) })
  assert.deepEqual([log.info('a'), log.info('b')], ['a', 'b'])
  await nextTurn()
  const said = (cause) =>
    `lslog: cannot write to an output: ${cause}; entries go to stderr\n${TIME}[info] a\n${TIME}[info] b\n`
  assert.equal(stderr.join(''), said('broken') + said('late'))
  assert.deepEqual([seen, errors, log.getError().message], [['a', 'b'], ['broken', 'broken', 'late', 'late'], 'late'])
})

test("a failure of output()'s file reaches the logger", async (t) => {
  captureStderr(t)
  const errors = []
  const log = quiet({ outputs: [output({ file: folder(), sync: false })], onError: (error) => errors.push(error) })
  log.info('m')
  await log.flush()
  assert.equal(log.getError().code, 'EISDIR')
  assert.deepEqual(errors, [log.getError()])
})

test('flush waits for outputs and never rejects', async (t) => {
  captureStderr(t)
  const steps = []
  const slow = {
    write() {},
    flush: () => nextTurn().then(() => steps.push('flushed')),
    close: () => steps.push('closed'),
  }
  const log = quiet({ outputs: [{ write() {}, flush: () => Promise.reject(new Error('no')) }, { write() {} }, slow] })
  await log.flush()
  assert.deepEqual([steps, log.getError().message], [['flushed'], 'no'])
  await log.close()
  assert.deepEqual(steps, ['flushed', 'flushed', 'closed'])
})

test('close releases only the outputs that were given to that logger', () => {
  const file = newPath()
  const log = quiet({ outputs: [output({ file, fileMode: 'single', sync: false, display: false })] })
  const child = log.child('c')
  child.info('m')
  child.close()
  assert.deepEqual([read(file), existsSync(`${file}.lock`)], ['m\n', true])
  log[Symbol.dispose]()
  assert.equal(existsSync(`${file}.lock`), false)
})

test('a format that changes its entry changes nothing for the outputs', () => {
  const seen = []
  const format = (entry) => {
    entry.message = 'changed'
    entry.fields.user.name = 'changed'
    entry.error.message = 'changed'
    return 'line'
  }
  const { lines, file } = recording()
  const outputs = [output({ file, format }), { write: (entry) => seen.push(entry) }]
  quiet({ format, outputs }).info('m', errorAt('e'), { user: { name: 'ann' } })
  const [{ message, fields, error }] = seen
  assert.deepEqual([lines, message, fields, error.message], [['line'], 'm', { user: { name: 'ann' } }, 'e'])
})

test('output() writes an entry as a program has changed it, whatever it has put there', () => {
  const { lines, file } = recording()
  const inner = output({ file, format: 'json', display: { time: false, label: false } })
  const loop = {}
  loop.self = loop
  const change = (entry) => {
    inner.write(entry)
    Object.assign(entry, { name: 'b', message: 'masked' })
    Object.assign(entry.fields, { big: 1n, when: new Date(0), loop })
  }
  const options = { name: 'a', format: 'json', display: { time: false, label: false } }
  quiet({ ...options, outputs: [{ write: change }, inner] }).info('m')
  assert.deepEqual(lines, [
    '{"logger":"a","msg":"m"}',
    '{"logger":"b","msg":"masked","big":"1n","when":"1970-01-01T00:00:00.000Z","loop":{"self":"[Circular]"}}',
  ])
})

test('each output has its own line, where its format, tags or colour differ from the main one', () => {
  const { lines, file } = recording()
  const styles = [{}, { format: 'json' }, { display: false }, { color: true }]
  const display = { time: false }
  quiet({ display, outputs: styles.map((style) => output({ file, display, ...style })) }).info('m')
  assert.deepEqual(lines, ['[info] m', '{"level":"info","msg":"m"}', 'm', '\x1b[32m[info]\x1b[0m m'])
})
