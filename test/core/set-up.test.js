// The forms that a name, an option or an assignment may take.
import assert from 'node:assert/strict'
import { join } from 'node:path'
import { test } from 'node:test'
import ready, { Logger, log } from 'lslog'
import { captureStderr, quiet } from '../support/loggers.js'
import { folder, read, run } from '../support/sandbox.js'

test('the default export is the ready logger', () => {
  assert.equal(ready, log)
})

test('new Logger(name, options) works as child does, and a wrong option there only warns', (t) => {
  const stderr = captureStderr(t)
  const options = { print: false, display: { time: false }, ids: ['db'], id: 'db', level: 'info' }
  class Cart {}
  assert.deepEqual(
    ['app', function scan() {}, new Cart()].map((name) => new Logger(name, options).info('m')),
    ['[info][app] m ids=db', '[info][scan] m ids=db', '[info][Cart] m ids=db'],
  )
  assert.deepEqual(stderr, [])
  assert.equal(new Logger('app', { ...options, levle: 7 }).info('m'), '[info][app] m ids=db')
  assert.match(stderr.join(), /^lslog: invalid option 'levle'.*It is ignored\n$/)
})

test('display sets one tag, and a tag may be a number', () => {
  const logger = quiet({ tag: 0 })
  assert.deepEqual([logger.display('name', true), logger.info('m')], [true, '[0] m'])
  assert.deepEqual([logger.display('name', 0), logger.display('name'), logger.info('m')], [false, false, 'm'])
})

test('a redact string may list keys', () => {
  const line = quiet({ redact: 'password, *.token' }).info({ password: 1, token: 2, user: 3 })
  assert.equal(line, 'password=[FILTERED] token=[FILTERED] user=3')
})

test('an assignment sets the setting, and that of a function replaces the method, as a spy does', (t) => {
  const file = join(folder(), 'a.log')
  const logger = new Logger()
  Object.assign(logger, { level: 'info', mask: 2, name: 'x', display: { time: false }, file })
  logger.id(2).info('shown')
  logger.id(1).info('hidden')
  logger.display = false
  logger.info('bare')
  logger.print = false
  logger.info('unprinted')
  assert.equal(read(file), '[info][x] shown\nbare\n')
  for (const name of ['level', 'mask', 'name', 'print', 'display', 'file']) {
    const [stubbed, spied] = [logger.child(), logger.child()]
    stubbed[name] = () => 'stub'
    const spy = t.mock.method(spied, name)
    assert.deepEqual([stubbed[name](), spied[name](), spy.mock.callCount()], ['stub', logger[name](), 1])
  }
})

test('an invalid assignment warns and changes nothing, and a subclass keeps a field of such a name', (t) => {
  const stderr = captureStderr(t)
  const logger = quiet({ mask: 1 })
  logger.mask = 'typo'
  class Job extends Logger {
    constructor() {
      super()
      this.name = 'nightly'
    }
  }
  assert.deepEqual([logger.mask(), new Job().name, new Job().name], [1, 'nightly', 'nightly'])
  assert.match(stderr[0], /^lslog: invalid mask 'typo'/)
  assert.deepEqual(stderr.slice(1), [
    "lslog: in a subclass, assigning to name sets nothing; write: this.name('nightly')\n",
  ])
})

test('~/ is the home folder, unless there is a folder of that name', async () => {
  const [cwd, home] = [folder(), folder()]
  const source = `const to = (file) => new Logger({ file, display: false })
    to('~/x.log').warn('home'); to('~x.log').warn('beside'); fs.mkdirSync('~'); to('~/x.log').warn('here')`
  await run(source, { cwd, env: { HOME: home, USERPROFILE: home } })
  const files = [join(home, 'x.log'), join(cwd, '~x.log'), join(cwd, '~/x.log')]
  assert.deepEqual(files.map(read), ['home\n', 'beside\n', 'here\n'])
})
