import assert from 'node:assert/strict'
import { existsSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { test } from 'node:test'
import { Logger, log } from 'lslog'
import { configure, getLogger, isConfigured } from 'lslog/app'
import { recording } from '../support/loggers.js'
import { newPath, read } from '../support/sandbox.js'

const required = createRequire(import.meta.url)('lslog/app')
const NAME_ONLY = { time: false, label: false }

// The tests share one process, and this one needs it unconfigured.
test('a library logs by its own defaults, then follows configure with the children it has made', () => {
  const file = newPath()
  const library = required.getLogger('lib', {
    level: 'info',
    file,
    fileMode: 'single',
    display: NAME_ONLY,
    redact: 'pin',
  })
  const early = library.child('a').child({ pin: 1 })
  assert.equal(getLogger('lib', { level: 'off' }), library)
  early.info('by defaults')
  assert.deepEqual([read(file), isConfigured()], ['[lib.a] by defaults pin=[FILTERED]\n', false])

  const { lines, file: stream } = recording()
  configure({ level: 'warn,lib.a=debug', file: stream, format: 'json', display: NAME_ONLY })
  early.debug('configured')
  library.info('hidden')
  assert.deepEqual(lines, ['{"logger":"lib.a","msg":"configured","pin":"[FILTERED]"}'])
  assert.deepEqual([required.isConfigured(), existsSync(`${file}.lock`)], [true, false])
})

test('there is one logger for a name, and the core log for none', () => {
  class Store {}
  assert.ok(getLogger(Store) === getLogger('Store') && getLogger(new Store()) === getLogger('Store'))
  assert.ok(getLogger() === log && getLogger('Store') instanceof Logger)
})

test('a logger keeps the settings that it changed itself, and a plain Logger is not reached', () => {
  const own = getLogger('own').child('c', { display: { label: true } })
  own.level('info')
  const grandchild = own.child('g')
  const plain = new Logger()
  configure({ level: 0, print: false, display: false, fields: { v: 2 } })
  assert.deepEqual([grandchild.info('m'), log.child('c').level(), plain.level()], ['[info] m v=2', 0, 4])
})

test('each configure replaces the last, but for redaction, and closes what only the last used', () => {
  const closed = []
  const [kept, dropped] = ['kept', 'dropped'].map((name) => ({ write() {}, close: () => closed.push(name) }))
  configure({ level: 7, fields: { a: 1 }, redact: 'first', outputs: [kept, dropped] })
  configure({ print: false, display: false, redact: 'second', outputs: [kept] })
  const late = getLogger('late')
  assert.deepEqual(
    [late.level(), late.warn({ first: 1, second: 2 }), closed],
    [4, 'first=[FILTERED] second=[FILTERED]', ['dropped']],
  )
})

test('defaults that come after configure empty no file, and a mistake changes nothing', () => {
  const file = newPath()
  writeFileSync(file, 'old\n')
  configure({ level: 2 })
  assert.equal(getLogger('later', { file, writeMode: 'w', level: 7 }).level(), 2)
  assert.throws(() => configure({ level: 7, name: 'x' }), /option 'name'/)
  assert.throws(() => getLogger('x', { level: 'loud' }), /level 'loud'/)
  assert.deepEqual([read(file), log.level()], ['old\n', 2])
})

test("a configuration takes away neither a library's ids nor, by leaving them out, the program's", () => {
  const options = { print: false, display: false }
  configure({ ...options, ids: ['http'] })
  const library = getLogger('named', { ids: ['db', 'net'] })
  configure({ ...options, ids: ['sql'] })
  configure(options)
  assert.deepEqual([library.id('db').warn('m'), getLogger('late').id('sql').warn('m')], ['m ids=db', 'm ids=sql'])
})
