import assert from 'node:assert/strict'
import { existsSync, writeFileSync } from 'node:fs'
import { test } from 'node:test'
import { inspect } from 'node:util'
import { Logger } from 'lslog'
import { fixClock, LABELS, quiet, recording, shown, TIME } from '../support/loggers.js'
import { launch, newPath, read, run } from '../support/sandbox.js'

const ALIASES = { emerg: 0, crit: 2, fatal: 2, err: 3, warn: 4, trace: 7 }
const METHODS = [...LABELS.entries()]
  .flatMap(([level, label]) => [
    [label, level],
    [`_${level}`, level],
  ])
  .concat(Object.entries(ALIASES))

test('every name of a level is a method that prints the first name, and a spelling of that level', () => {
  for (const [name, level] of METHODS) {
    const { [name]: detached } = quiet({ display: { time: false } }).child()
    assert.equal(detached('m'), `[${LABELS[level]}] m`)
    assert.equal(quiet({ level: name }).level(), level)
  }
})

test('level methods can be spied on, in children too', (t) => {
  for (const [name] of METHODS) {
    const child = quiet().child('c')
    const spy = t.mock.method(child, name)
    assert.equal(child[name]('seen'), 'seen')
    assert.deepEqual(spy.mock.calls[0].arguments, ['seen'])
  }
})

test('a detached method follows later changes to its logger', () => {
  const log = quiet({ level: 4 })
  const { debug, write, mark } = log
  assert.equal(debug('m'), undefined)
  log.level = 'debug'
  assert.deepEqual([debug('m'), write('w'), mark()], ['m', 'w', '-- MARK --'])
  assert.equal(log.child().write.call(undefined, 'w'), 'w')
})

test('the ready log prints warnings and worse to stdout', async () => {
  const { stdout, stderr } = await run(`log.info('hidden'); log.warn('shown', { free: '2G' })`)
  assert.match(stdout, /^\[\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}\]\[warning\] shown free=2G\n$/)
  assert.equal(stderr, '')
})

test('a child is named after a string, a function, a class or an instance', () => {
  class Store {}
  function scan() {}
  const log = new Logger('app')
  const sources = ['db', scan, Store, new Store(), () => {}, undefined, { a: 1 }]
  assert.deepEqual(
    sources.map((source) => log.child(source).name()),
    ['app.db', 'app.scan', 'app.Store', 'app.Store', 'app', 'app', 'app'],
  )
  assert.equal(new Logger().child('a').child('b', { name: 'c' }).name(), 'a.b.c')
})

test('a child is a clone: later changes to either leave the other alone', () => {
  const parent = quiet({ name: 'p', level: 5, display: { time: false } })
  const child = parent.child('c', { level: undefined })
  parent.level(1)
  parent.name('q')
  parent.display({ label: 0 })
  child.mask(2)
  assert.equal(child.notice('m'), '[notice][p.c] m')
  assert.equal(parent.alert('m'), '[q] m')
  assert.deepEqual([parent.mask(), shown(parent), shown(child)], [-1, '01', '012345'])
})

test('each setting gives the value in force', (t) => {
  fixClock(t)
  const log = new Logger()
  assert.deepEqual([log.level(), log.mask(), log.name(), log.print(), log.file()], [4, -1, undefined, true, undefined])
  assert.deepEqual([log.level('info'), log.mask(6), log.name('n'), log.print(0)], [6, 6, 'n', false])
  assert.deepEqual(log.display({ pid: 1, time: undefined }), {
    time: true,
    label: true,
    name: true,
    pid: true,
    proc: false,
  })
  log.display().pid = false
  assert.equal(log.display('pid'), true)
  assert.deepEqual(log.levels(), { ...LABELS })
  assert.deepEqual(log.levels('names'), LABELS)
  assert.equal(`[${log.timestamp()}]`, TIME)
  assert.equal(inspect(log), 'Logger(n)')
})

test('print: false writes nothing and still returns the line; eol ends what is written', () => {
  const { log, lines } = recording({ eol: ';' })
  assert.equal(log.warn('a'), 'a')
  log.print(false)
  assert.deepEqual([log.warn('b'), log.raw('c'), lines], ['b', 'c', ['a;']])
})

test('write has no level: it passes every level but off, and drops a final newline', () => {
  const log = quiet({ level: 0, display: { time: false } })
  assert.equal(log.write('GET /\r\n'), '[notice] GET /')
  assert.equal(log.child('', { level: '=debug' }).mark(), '[notice] -- MARK --')
  assert.equal(log.child('', { level: 'off' }).write('m'), undefined)
  assert.equal(log.child('', { mask: 0 }).write('m'), undefined)
})

test('log takes a level as a value, or one object, and anything else as write', () => {
  const log = quiet({ level: 'info', mask: 1, display: { time: false } })
  assert.equal(log.log('ERR', 'a %d', 1), '[error] a 1')
  assert.equal(log.log(7, 'hidden'), undefined)
  assert.equal(log.log('hello', 'world'), '[notice] hello world')
  assert.equal(log.log('error'), '[notice] error')
  assert.equal(log.log({ a: 1 }), '[notice] a=1')
  assert.equal(log.log({ message: '%s', level: 6, label: 'audit', id: 1, who: 'me' }), '[audit] %s who=me')
  assert.equal(log.log({ message: 'm', id: 2 }), undefined)
  assert.equal(log.log({ message: 'm', level: 'loud', id: 'abc', label: 3 }), '[notice] m level=loud id=abc label=3')
  assert.equal(log.log({ message: 'm', objects: [1, { a: 2 }] }), '[notice] m\n    1\n    {\n      "a": 2\n    }')
})

test('dump writes the whole value between two lines that carry its name', () => {
  const log = quiet({ level: 4, display: { time: false } })
  assert.equal(log.dump([1], { name: 'ids' }), '[notice] BEGIN DUMP ids\n    [\n      1\n    ]\n    END DUMP ids')
  assert.equal(
    log.dump('s', { name: 'n', level: 3, label: 'x', begin: '>>', end: '<<' }),
    '[x] >> n\n    "s"\n    << n',
  )
  assert.equal(log.dump(undefined), '[notice] BEGIN DUMP\n    "undefined"\n    END DUMP')
  assert.equal(log.dump(1, { level: 'debug' }), undefined)
  assert.equal(log.warn('listed', { objects: [1] }), '[warning] listed objects=[1]')
})

test('raw writes text as it is', () => {
  const { log, lines } = recording({ display: true })
  log.raw('\x1b[1mbold')
  log.raw(3)
  assert.deepEqual(lines, ['\x1b[1mbold', '3'])
})

test('die logs at critical, flushes and exits with code 1', async () => {
  const { code, stdout } = await run(`
    const app = new Logger({ display: { time: false }, sync: false, outputs: [{ write() {}, flush: () => console.log('flushed') }] })
    Promise.reject('no config').catch(app.child('c').die).then(() => console.log('not reached'))`)
  assert.deepEqual([code, stdout], [1, '[critical][c] no config\nflushed\n'])
})

test('a mistake in set-up names the value and what is accepted', () => {
  const log = new Logger()
  const options = [
    [{ write_mode: 'w' }, /option 'write_mode'.*did you mean writeMode/],
    [{ levle: 1 }, /did you mean level/],
    [{ colour: true }, /did you mean color/],
    [{ level: 'loud' }, /level 'loud'; use 0 to 7 or a name \(emergency, /],
    [{ level: 8 }, /level 8/],
    [{ level: 30 }, /level 30.*did you mean info/],
    [{ level: null }, /level null/],
    [{ mask: 2 ** 32 }, /mask 4294967296; use a 32-bit/],
    [{ id: 1.5 }, /id 1.5/],
    [{ env: 'never' }, /env 'never'; use one of live, once, off/],
    [{ file: '' }, /file ''; use a path/],
    [{ file: 2 }, /file 2/],
    [{ file: new URL('https://example.com/') }, /invalid file/],
    [{ writeMode: 'x' }, /writeMode 'x'; use one of a, append, w, write$/],
    [{ fileMode: 'Single' }, /did you mean single/],
    [{ sync: 'yes' }, /sync 'yes'; use true, false or 'disk'/],
    [{ display: { date: true } }, /tag 'date'; use one of time, label, name, pid, proc/],
    [{ display: { pid: 'on' } }, /display.pid 'on'/],
    [{ format: 'xml' }, /format 'xml'; use .*text.*json.*function/],
    [{ fields: [1] }, /fields \[ 1 \]; use an object or a function/],
    [{ redact: [1] }, /redact rule 1/],
    [{ backlog: -1 }, /backlog -1/],
    [{ outputs: [{}] }, /outputs .*write/],
    [{ onError: 'log' }, /onError 'log'; use a function/],
    [7, /options 7/],
  ]
  const calls = [
    ...options.flatMap(([given, message]) => [
      [() => new Logger(given), message],
      [() => log.child('c', given), message],
    ]),
    [() => log.enable('info', 'loud'), /level 'loud'/],
    [() => log.isEnabled('all'), /level 'all'/],
    [() => log.display('nmae'), /did you mean name/],
    [() => log.file('x.log', { level: 1 }), /option 'level'/],
    [() => log.child(true), /name true/],
    [() => log.name(1), /name 1/],
    [() => log.levels('labels'), /'labels'/],
  ]
  for (const [call, message] of calls) assert.throws(call, { name: 'TypeError', message })
  assert.deepEqual([log.level(), log.file()], [4, undefined])
})

test('a mistake leaves files and settings as they were', () => {
  const file = newPath()
  writeFileSync(file, 'old\n')
  assert.throws(() => new Logger({ file, writeMode: 'w', fileMode: 'single', level: 'loud' }), TypeError)
  assert.deepEqual([read(file), existsSync(`${file}.lock`)], ['old\n', false])
  const log = new Logger()
  assert.throws(() => log.display({ pid: true, nope: true }), TypeError)
  assert.equal(log.display('pid'), false)
})

test('importing changes nothing, and both module formats share one log', async () => {
  const { stdout } = await launch(process.execPath, [
    '-e',
    `
    const state = () => JSON.stringify([process.eventNames().map(String), Object.keys(globalThis), process.getActiveResourcesInfo()])
    const before = state(), { log } = require('lslog'), after = state()
    import('lslog').then((imported) => console.log(before === after, imported.log === log))`,
  ]).done
  assert.equal(stdout, 'true true\n')
})

test("the stack of a mistake in set-up starts at the program's own line", async () => {
  const { stdout } = await run(`import { rotating } from 'lslog/outputs'
    for (const setUp of [() => new Logger({ redact: [1] }), () => log.child('a', { levl: 1 }), () => rotating({})]) {
      try { setUp() } catch (error) { console.log(error.stack.split('\\n')[1]) }
    }`)
  assert.match(stdout, /^( {4}at .*script\.mjs:2:\d+\)?\n){3}$/)
})
