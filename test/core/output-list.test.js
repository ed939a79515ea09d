// `file` and `outputs` fill one list of outputs.
import assert from 'node:assert/strict'
import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { Logger, output } from 'lslog'
import { memory, rotating, throttled } from 'lslog/outputs'
import { folder, newPath, read, run } from '../support/sandbox.js'

/** What the script prints, and the files that it leaves. Times are written as `[T]`. */
async function outcome(source, { cwd = folder(), env } = {}) {
  const { stdout, stderr } = await run(`import { rotating, throttled } from 'lslog/outputs'; ${source}`, { cwd, env })
  const files = readdirSync(cwd).filter((name) => !name.endsWith('.json'))
  const parts = [...Object.entries({ stdout, stderr }), ...files.map((name) => [name, read(join(cwd, name))])]
  return Object.fromEntries(
    parts.filter(([, text]) => text).map(([name, text]) => [name, text.replace(/\[20[\d :.-]+\]/g, '[T]')]),
  )
}

const JSON_LINES = '{"msg":"w"}\n{"msg":"e"}\n'
const TEXT_LINES = '[T][warning] w\n[T][error] e\n'
const ERROR_LINE = '[T][error] e\n'

const CASES = {
  "file: ['app.log', 'stdout']": { stdout: JSON_LINES, 'app.log': JSON_LINES },
  "file: ['a.log', false, 'b.log', undefined, 'a.log'], sync: false, fileMode: 'single'": {
    'a.log': JSON_LINES,
    'b.log': JSON_LINES,
  },
  "file: ['a.log', 0, null]": { 'a.log': JSON_LINES },
  'file: [null]': { stdout: JSON_LINES },
  'file: [0, false]': { stdout: JSON_LINES },
  "file: '-'": { stdout: JSON_LINES },
  "file: rotating({ file: 'app.log', every: 'daily' })": { 'app.log': JSON_LINES },
  "file: throttled(output({ file: 'app.log', format: 'text' }))": { 'app.log': 'w\ne\n' },
  'file: throttled({ write: ({ message }) => console.log(message) })': { stdout: 'w\ne\n' },
  "file: ['stderr', { file: 'errors.log', level: 'error' }]": { stderr: JSON_LINES, 'errors.log': '{"msg":"e"}\n' },
  "file: output({ file: 'app.log' }), print: false": {},
  "print: false, outputs: ['stdout']": { stdout: TEXT_LINES },
  "print: false, outputs: ['errors.log', false, process.stderr]": { stderr: TEXT_LINES, 'errors.log': TEXT_LINES },
  "outputs: [{ file: 'errors.log', level: 'error' }]": { stdout: JSON_LINES, 'errors.log': ERROR_LINE },
  "print: false, outputs: output({ file: ['a.log', '-'], level: 'error' })": {
    stdout: ERROR_LINE,
    'a.log': ERROR_LINE,
  },
}

describe('the list', { concurrency: 2 }, () => {
  for (const [options, expected] of Object.entries(CASES)) {
    test(`a logger with ${options} writes there`, async () => {
      const source = `const app = new Logger({ format: 'json', display: false, ${options} }); app.warn('w'); app.error('e')`
      assert.deepEqual(await outcome(source), expected)
    })
  }

  test('log.file takes a list, and each place gets raw text, colour by itself, and the tags of a child', async () => {
    const source = `log.display({ time: false })
      const path = log.file(['stdout', 'a.log', rotating({ file: 'b.log', size: '1m' })])
      log.warn(path.endsWith('a.log')); log.raw('raw\\n'); log.child('', { display: false }).warn('bare')`
    const plain = '[warning] true\nraw\nbare\n'
    assert.deepEqual(await outcome(source, { env: { FORCE_COLOR: '1' } }), {
      stdout: '\x1b[33m[warning]\x1b[0m true\nraw\nbare\n',
      'a.log': plain,
      'b.log': plain,
    })
  })

  test('a config file takes the same', async () => {
    const cwd = folder()
    const file = ['app.log', '-', { type: 'rotating', file: 'daily.log', every: 'daily' }]
    writeFileSync(join(cwd, 'log.json'), JSON.stringify({ display: false, file, outputs: ['stderr'] }))
    const source = `import { watchConfig } from 'lslog/app'; process.chdir('..'); watchConfig('${cwd}/log.json'); log.error('e')`
    assert.deepEqual(await outcome(source, { cwd }), {
      stdout: 'e\n',
      stderr: ERROR_LINE,
      'app.log': 'e\n',
      'daily.log': 'e\n',
    })
  })
})

test('a mistake empties none of the places, and a good set-up empties each once', () => {
  const files = [newPath(), newPath(), newPath()]
  for (const file of files) writeFileSync(file, 'old\n')
  const [a, b, c] = files
  const options = {
    file: [a, b],
    writeMode: 'w',
    display: false,
    outputs: [{ file: c, writeMode: 'w', display: false }],
  }
  assert.throws(() => new Logger({ ...options, level: 'loud' }), TypeError)
  assert.deepEqual(files.map(read), Array(3).fill('old\n'))
  const log = new Logger('app', options)
  log.warn('a')
  log.child('', { level: 7 }).debug('b')
  assert.deepEqual(files.map(read), Array(3).fill('a\nb\n'))
})

test('close releases every place, and an output in the place of the file gets entries', async () => {
  const [a, b] = [newPath(), newPath()]
  const kept = memory()
  const log = new Logger({ file: [a, output({ file: b }), kept], fileMode: 'single', sync: false, display: false })
  assert.equal(log.warn('m'), 'm')
  await log.close()
  assert.deepEqual([read(a), read(b), kept.entries[0].message], ['m\n', 'm\n', 'm'])
  assert.deepEqual([existsSync(`${a}.lock`), existsSync(`${b}.lock`)], [false, false])
})

const FILE_OUTPUTS = {
  'a path': (file) => file,
  'the options of an output': (file) => ({ file, fileMode: 'single' }),
  'an output': (file) => output({ file, fileMode: 'single' }),
  'a rotating output': (file) => rotating({ file, size: '1m', fileMode: 'single' }),
  'a throttled output': (file) => throttled(output({ file, fileMode: 'single' })),
}
const locksIn = (cwd) => readdirSync(cwd).filter((name) => name.endsWith('.lock'))
const descriptors = () => (existsSync('/proc/self/fd') ? readdirSync('/proc/self/fd').length : 0)

for (const [kind, make] of Object.entries(FILE_OUTPUTS)) {
  test(`${kind} that log.file replaces is flushed and released, and a child that still writes to it loses nothing`, async () => {
    const cwd = folder()
    const log = new Logger({ display: false, sync: false, fileMode: 'single' })
    const before = descriptors()
    let child
    for (let n = 0; n < 20; n++) {
      log.file(make(join(cwd, `${n}.log`)))
      child ??= log.child()
      log.warn('m')
      if (n > 0) assert.equal(read(join(cwd, `${n - 1}.log`)), 'm\n')
    }
    assert.deepEqual(locksIn(cwd), ['19.log.lock'])
    await log.close()
    assert.deepEqual([locksIn(cwd), descriptors()], [[], before])
    child.warn('late')
    await child.flush()
    assert.equal(read(join(cwd, '0.log')), 'm\nlate\n')
  })
}

test("a program's own output that is replaced is flushed and awaited, and not closed", async () => {
  const steps = []
  const own = {
    write() {},
    flush: () => nextTurn().then(() => steps.push('flushed')),
    close: () => steps.push('closed'),
  }
  const log = new Logger({ file: throttled(own) })
  log.file(newPath())
  await log.close()
  assert.deepEqual(steps, ['flushed'])
})

test('an output that stays in the list keeps its claim', () => {
  const file = newPath()
  const kept = output({ file, fileMode: 'single' })
  const log = new Logger({ file: kept })
  log.file([kept, newPath()])
  assert.equal(existsSync(`${file}.lock`), true)
  log.close()
})

for (const option of ['file', 'outputs']) {
  test(`a spy on the write of an output in ${option} is called, whenever it was put there`, (t) => {
    const [early, late, inner] = [newPath(), newPath(), newPath()].map((file) => ({ file, out: output({ file }) }))
    const spyOn = ({ out }) => t.mock.method(out, 'write', () => {})
    const spies = [spyOn(early)]
    const log = new Logger({ file: newPath(), [option]: [early.out, late.out, throttled(inner.out)] })
    spies.push(spyOn(late), spyOn(inner))
    log.warn('spied')
    assert.deepEqual(
      spies.map((spy) => spy.mock.calls.map((call) => call.arguments[0].message)),
      Array(3).fill(['spied']),
    )
    t.mock.restoreAll()
    log.warn('real')
    for (const { file } of [early, late, inner]) assert.match(read(file), /^\S+ \S+ real\n$/)
  })
}
