import assert from 'node:assert/strict'
import { test } from 'node:test'
import { Logger } from 'lslog'
import { captureStderr, setEnv } from '../../support/loggers.js'

test("a level in another logger's manner is read as ever, with one warning that shows what was meant", (t) => {
  const stderr = captureStderr(t)
  setEnv(t, 'LS_LEVEL', '')
  for (const [text, level, meant] of [
    ['warn;app.db=debug', 4, 'warn,app.db=debug'],
    ['warn app.db=debug', 4, 'warn,app.db=debug'],
    ['>=info', 4, 'info'],
    ['info,warn,error', 3, '=info+warn+error'],
    ['app.db', 4, 'app.db=debug'],
    ['app.*,db', 4, 'app.*=debug,*db=debug'],
  ]) {
    process.env.LS_LEVEL = text
    assert.deepEqual([new Logger('app.db').level(), new Logger('app.db').level()], [level, level], text)
    assert.deepEqual(
      stderr.splice(0).map((warning) => /did you mean (.*)\?\)/.exec(warning)[1]),
      [meant],
    )
  }
  for (const text of ['warn, app.db = debug', 'my app=debug', '= err + debug', '"info"\r', 'info,']) {
    process.env.LS_LEVEL = text
    new Logger().level()
  }
  assert.deepEqual(stderr, [])
})

test('the same goes for a level in code', (t) => {
  const stderr = captureStderr(t)
  assert.equal(new Logger({ level: '>=debug' }).level(), 4)
  assert.deepEqual(stderr, ["lslog: level '>=debug' may not do what it seems to (did you mean debug?)\n"])
})
