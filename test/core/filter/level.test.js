import assert from 'node:assert/strict'
import { test } from 'node:test'
import { captureStderr, quiet, setEnv, shown } from '../../support/loggers.js'

const SETTINGS = [
  [[6, '6', '_6', 'info', 'INFO', ' info ', '"info"', "'Info'", '6\r', '" 6 "\r'], '0123456'],
  [[0, '0', 'emerg'], '0'],
  [[-1, '-1', 'off', 'SILENT', 'none'], ''],
  [['all', 'trace'], '01234567'],
  [['=debug', ['debug'], '=7'], '7'],
  [['=err+debug', '= ERR + _7', ['err', 7]], '37'],
]

test('a level setting means the same in the option, in level() and in LS_LEVEL', (t) => {
  for (const [spellings, levels] of SETTINGS) {
    for (const setting of spellings) {
      assert.equal(shown(quiet({ level: setting })), levels, `option ${setting}`)
      const log = quiet({ level: 2 })
      assert.equal(log.level(setting), Number(levels.at(-1) ?? -1))
      assert.equal(shown(log), levels)
    }
  }
  setEnv(t, 'LS_LEVEL', '')
  for (const [spellings, levels] of SETTINGS) {
    for (const setting of spellings.filter((spelling) => !Array.isArray(spelling))) {
      process.env.LS_LEVEL = setting
      assert.equal(shown(quiet({ level: 2 })), levels, `LS_LEVEL=${setting}`)
    }
  }
})

test('a pattern covers its name and descendants, and the longest one wins', () => {
  const level = 'app.db.pool==err+info, error, APP.db=debug, app.http.*=off, *.cache=5, app=2,'
  const expected = {
    'app.db': 7,
    'App.DB.query': 7,
    'app.db.pool.x': 6,
    'app.dbx': 2,
    'my.app.db': 3,
    'app.http': 2,
    'app.http.get.x': -1,
    'a.b.cache.hit': 5,
    'a.caches': 3,
    '': 3,
  }
  for (const [name, highest] of Object.entries(expected)) assert.equal(quiet({ name, level }).level(), highest, name)
  assert.equal(shown(quiet({ name: 'app.db.pool', level })), '36')
})

test('a name that no rule covers has level 4, and rules apply to children and new names', () => {
  const log = quiet({ name: 'app', level: 'app.db=debug,x=1,x=2' })
  assert.deepEqual([log.level(), log.child('db').level()], [4, 7])
  log.name('x')
  assert.equal(log.level(), 2)
})

test('what is no level setting is refused', () => {
  for (const level of ['', ',', '=', 'a=', 'a=b=c', 'err+debug', '=off', 1.5, -2, true, {}, ['loud'], 'info,loud']) {
    assert.throws(() => quiet({ level }), TypeError, String(level))
  }
})

test('enable and disable switch single levels, for every name', () => {
  const log = quiet({ level: 'db=0' })
  assert.equal(log.enable('debug', 6), 7)
  assert.equal(log.disable('info', 'err'), 7)
  assert.deepEqual([shown(log), shown(log.child('db'))], ['01247', '07'])
  assert.deepEqual([log.isEnabled('debug'), log.isEnabled(3)], [true, false])
})

test('LS_LEVEL is obeyed at the very next call, by old children too, and undone by unsetting it', (t) => {
  const child = quiet({ level: 3 }).child('c')
  assert.equal(shown(child), '0123')
  setEnv(t, 'LS_LEVEL', 'debug')
  assert.deepEqual([shown(child), child.level(0)], ['01234567', 7])
  process.env.LS_LEVEL = 'other=debug'
  assert.equal(shown(child), '0')
  process.env.LS_LEVEL = 'c=off'
  assert.equal(shown(child), '')
  delete process.env.LS_LEVEL
  assert.equal(shown(child), '0')
})

test('bad text in the environment warns once for each value and changes nothing', (t) => {
  const stderr = captureStderr(t)
  const log = quiet({ level: 1, id: 1 })
  setEnv(t, 'LS_LEVEL', '')
  setEnv(t, 'LS_MASK', 'many')
  for (const text of ['loud', '', '""', 'LOUDER', 'loud']) {
    process.env.LS_LEVEL = text
    assert.equal(shown(log.child('c')), '01')
  }
  assert.deepEqual(
    stderr.map((line) => line.split(';')[0]),
    ["lslog: invalid LS_LEVEL 'loud'", "lslog: invalid LS_MASK 'many'", "lslog: invalid LS_LEVEL 'LOUDER'"],
  )
})

test("env: 'once' keeps what the variables were, in children too, and 'off' ignores them", (t) => {
  setEnv(t, 'LS_LEVEL', '1,db=2')
  setEnv(t, 'LS_MASK', '2')
  const once = quiet({ env: 'once' })
  const off = quiet({ env: 'off', level: 0 })
  process.env.LS_LEVEL = '5'
  process.env.LS_MASK = '4'
  assert.deepEqual([once, once.child('db'), once.id(2), once.id(4), off.id(1)].map(shown), ['01', '012', '01', '', '0'])
  assert.equal(shown(once.child('', { env: 'live' })), '012345')
})

test('a hidden call does not look at its arguments or the clock', (t) => {
  const now = t.mock.method(Date, 'now')
  const touch = t.mock.fn()
  const log = quiet({ level: 4, tag: touch, fields: touch })
  log.debug(touch)
  log.debug('%s', new Proxy({}, { get: touch, ownKeys: touch, getPrototypeOf: touch }))
  assert.deepEqual([touch.mock.callCount(), now.mock.callCount()], [0, 0])
})
