import assert from 'node:assert/strict'
import { test } from 'node:test'
import { linesOf, newPath, read, run } from '../support/sandbox.js'

const IMPORTS = `import { captureProcess } from 'lslog/app'; import { forward } from 'lslog/outputs';`

const EVENTS = {
  'a warning': [
    `process.emitWarning('old %s', 'DeprecationWarning', 'DEP1')`,
    'warning',
    'DeprecationWarning: old %s',
    'DEP1',
  ],
  'an uncaught error': [
    `setTimeout(() => { throw Object.assign(new Error('boom'), { code: 'E' }) })`,
    'critical',
    'uncaught exception: boom',
    'E',
  ],
  'a thrown null': ['setTimeout(() => { throw null })', 'critical', 'uncaught exception: null'],
  'an unhandled rejection': [
    `Promise.reject(Object.assign(new Error('boom'), { code: 'E' }))`,
    'critical',
    'unhandled rejection: boom',
    'E',
  ],
  'a rejection with a plain object': [
    'Promise.reject({ status: 502 })',
    'critical',
    'unhandled rejection: { status: 502 }',
  ],
}
for (const [what, [statement, level, msg, code]] of Object.entries(EVENTS)) {
  test(`${what} is logged once, also to a batched file, and the process ends as it would have`, async () => {
    const file = newPath()
    const setUp = `${IMPORTS} const app = new Logger({ file: process.argv[2], sync: false, format: 'json' }); captureProcess(app); captureProcess(app);`
    const [captured, plain] = await Promise.all([run(setUp + statement, { args: [file] }), run(statement)])
    const entries = linesOf(read(file)).map((line) => JSON.parse(line))
    assert.deepEqual(
      entries.map((entry) => [entry.level, entry.msg, entry.err?.code]),
      [[level, msg, code]],
    )
    assert.equal(captured.code, plain.code)
  })
}

test('the console is captured when asked, without a loop through forward(console), until it is undone', async () => {
  const { stdout } = await run(`${IMPORTS}
    const app = new Logger({ name: 'n', level: 'info', print: false, redact: 'pin', outputs: [forward(console)] })
    const before = [console.log, process.emit, process.listenerCount('warning')]
    const undo = captureProcess(app, { console: true })
    console.log('%d', 1, { pin: 1 }); console.info(function shown() { process.exit(9) }); console.debug('hidden'); console.dir({ a: 1 }, { depth: 1 }); app.info('direct')
    const { log: kept } = console
    undo(); undo()
    kept(before[0] === console.log, before[1] === process.emit, before[2] === process.listenerCount('warning'))`)
  assert.equal(stdout, '[n] 1 pin=[FILTERED]\n[n] [Function: shown]\n[n] { a: 1 }\n[n] direct\ntrue true true\n')
})

test('warnings and crashes can each be left alone', async () => {
  const { stdout, code } = await run(`${IMPORTS} captureProcess(log, { warnings: false, crashes: 0 })
    process.emitWarning('w'); setTimeout(() => { throw new Error('e') })`)
  assert.deepEqual([stdout, code], ['', 1])
})

test("the caller is the program's own line, or there is none", async () => {
  const { stdout } = await run(`${IMPORTS} process.chdir(import.meta.dirname)
    const format = ({ message, caller, fields }) => [message.split('\\n')[0], caller?.file, caller?.line, /dist/.test(fields.stack)].join()
    captureProcess(new Logger({ format, display: { proc: true }, stack: 'debug' }), { console: true })
    console.warn('console'); console.count('count'); console.log(Buffer.from('bytes\\n'))
    process.emitWarning('placed')
    process.emitWarning(Object.assign(new Error('bare'), { stack: 'Error: bare' }))
    setTimeout(() => { throw new Error('boom') })`)
  assert.deepEqual(linesOf(stdout.replace(/node:\d+/g, 'node')), [
    'console,script.mjs,4,false',
    'count: 1,script.mjs,4,false',
    'bytes,script.mjs,4,false',
    '(node) Warning: placed,,,false',
    'Warning: placed,script.mjs,5,false',
    '(node) Error: bare,,,false',
    'Error: bare,,,false',
    'uncaught exception: boom,script.mjs,7,false',
  ])
})

test("what is captured goes through the logger's methods, where a spy sees it", async () => {
  const { stdout } = await run(`${IMPORTS}
    for (const name of ['write', 'error', 'warning', 'critical']) log[name] = () => fs.writeSync(1, name + ' ')
    captureProcess(log, { console: true })
    console.log('a'); process.emitWarning('w'); setTimeout(() => { throw new Error('e') })`)
  assert.equal(stdout, 'write error warning critical ')
})

test('console may name the level of the calls that have none, and a number stays a switch', async () => {
  const { stdout } = await run(`import { captureProcess } from 'lslog/app'
    const app = new Logger({ level: 'info', display: { time: false }, outputs: [{ level: 'error', display: false }] })
    captureProcess(app, { console: 'info' }); console.log('%c%s', 'color: red', 'a'); console.dir(1); console.warn('b')
    captureProcess(app, { console: 1 }); console.log('c')
    try { captureProcess(app, { console: '6' }) } catch ({ message }) { fs.writeSync(1, message) }`)
  assert.equal(
    stdout,
    "[info] a\n[info] 1\n[warning] b\n[notice] c\nc\nlslog: invalid console '6'; use true, false or the name of a level, such as 'info'",
  )
})
