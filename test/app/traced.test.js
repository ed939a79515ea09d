import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { describe, test } from 'node:test'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { promisify } from 'node:util'
import { addContext, captureLogs, getContext, traced, withContext } from 'lslog/app'
import { requestLogger } from 'lslog/http'
import { startCli } from '../support/cli.js'
import { request, serve } from '../support/http.js'
import { captureStderr, quiet, recording, setEnv, throwing } from '../support/loggers.js'
import { folder, linesOf, run, until } from '../support/sandbox.js'

/** The first line of each entry, with calls as their counters from 1 and times as `N`. */
function plain(lines) {
  const numbers = new Map()
  const number = (id) => numbers.get(id) ?? numbers.set(id, numbers.size + 1).size
  return lines
    .filter((line) => !line.startsWith(' '))
    .map((line) =>
      line
        .split('\n')[0]
        .replace(/c[\da-f]{8}-\d+/g, number)
        .replace(/\bms=[\d.]+/, 'ms=N'),
    )
}

const app = (options) => recording({ name: 'app', level: 'debug', display: { time: false }, ...options })

describe('the program behaves as without it', () => {
  const log = quiet()

  test('it has the name, length and properties, and passes on this, the arguments and the result at once', () => {
    const add = Object.assign(
      function add(a, b) {
        return this.base + a + b
      },
      { unit: 'px' },
    )
    const wrapped = traced(log, add)
    assert.deepEqual([wrapped.name, wrapped.length, wrapped.unit, wrapped.call({ base: 1 }, 2, 3)], ['add', 2, 'px', 6])
  })

  test('it throws and rejects with the very error, unchanged', async () => {
    const error = Object.freeze(new Error('x'))
    const fail = () => {
      throw error
    }
    assert.throws(traced(log, fail), (thrown) => thrown === error)
    await assert.rejects(traced(log, async () => fail())(), (thrown) => thrown === error)
  })

  test('a plain promise is replaced, and any other result is returned as it is and is done at once', async () => {
    const { log, lines } = app()
    const promise = Promise.resolve(7)
    const replaced = traced(log, () => promise)()
    assert.deepEqual([replaced === promise, await replaced], [false, 7])
    const subprocess = promisify(execFile)(process.execPath, ['-v'])
    // biome-ignore lint/suspicious/noThenProperty: it stands for a query that runs when it is awaited
    const query = { then: throwing('then was called') }
    for (const result of [subprocess, query, new (class extends Promise {})(() => {})]) {
      lines.length = 0
      assert.ok(traced(log, () => result)() === result)
      assert.deepEqual(plain(lines), ['[debug][app] start call=1', '[debug][app] done call=1 ms=N'])
    }
    await subprocess
  })

  test('a rejection that nobody handles is still unhandled', async () => {
    const { code, stderr } = await run(
      `import { traced } from 'lslog/app'; traced(log, async () => { throw new Error('lost') })()`,
    )
    assert.deepEqual([code, /Error: lost/.test(stderr)], [1, true])
  })

  test('it is no context for addContext', (t) => {
    const stderr = captureStderr(t)
    const add = traced(log, addContext, () => ({ own: 1 }))
    assert.deepEqual(withContext({}, () => [add({ user: 7 }), getContext()])[1], { user: 7 })
    add({ leaked: 1 })
    assert.deepEqual([traced(log, getContext)(), stderr.length], [{}, 1])
  })

  test('a recursion 1,000 deep works, and a failure in it names both ends of its path', () => {
    const { log, lines } = app({ level: 'error' })
    const down = traced(
      log.child('down'),
      (n) => (n === 0 ? throwing('bottom')() : down(n - 1)),
      (n) => ({ n }),
    )
    assert.throws(() => down(1000), /bottom/)
    const half = Array(20).fill('down').join(' > ')
    assert.deepEqual(plain(lines), [`[error][app.down] failed call=1 ms=N in="${half} > … > ${half}" n=0`])
  })

  test('a mistake in set-up throws', () => {
    assert.throws(() => traced(() => {}), /invalid logger/)
    assert.throws(() => traced(log, 'copy'), /invalid function 'copy'/)
    assert.throws(() => traced(log, () => {}, { a: 1 }), /invalid fields/)
  })
})

test("calls that run at once are told apart, in every logger's entries", async () => {
  const { log, lines, file } = app()
  const other = app({ name: 'db', file }).log
  const copy = traced(
    log,
    async function copy() {
      await nextTurn()
      other.info('saved')
    },
    (file) => ({ file }),
  )
  await traced(log, function main() {
    return Promise.all([copy('a'), copy('b')])
  })()
  assert.deepEqual(plain(lines), [
    '[debug][app.main] start call=1',
    '[debug][app.copy] start call=2 parent=1 file=a',
    '[debug][app.copy] start call=3 parent=1 file=b',
    '[info][db] saved call=2 file=a',
    '[debug][app.copy] done call=2 ms=N file=a',
    '[info][db] saved call=3 file=b',
    '[debug][app.copy] done call=3 ms=N file=b',
    '[debug][app.main] done call=1 ms=N',
  ])
})

test('a later level counts, and LS_LEVEL switches one function on', (t) => {
  const { log, lines } = app({ level: 'warn' })
  const [scan, copy] = [function scan() {}, function copy() {}].map((fn) => traced(log, fn))
  scan()
  log.level = 'debug'
  scan()
  setEnv(t, 'LS_LEVEL', 'warn,app.copy=debug')
  scan()
  copy()
  assert.deepEqual(
    lines.map((line) => line.split(' call')[0]),
    ['scan] start', 'scan] done', 'copy] start', 'copy] done'].map((end) => `[debug][app.${end}`),
  )
})

test('a failure is an error only in the outermost call, with the path and the fields of the call that threw', async () => {
  const { log, lines } = app()
  const copy = traced(
    log,
    async function copy(file) {
      if (file === 'b') throw new Error('denied')
    },
    (file) => ({ file }),
  )
  const scan = traced(log.child('scan'), () => Promise.all(['a', 'b'].map((file) => copy(file))))
  await assert.rejects(
    traced(log, async function main() {
      await scan()
    }),
    /denied/,
  )
  const failures = lines.filter((line) => line.includes('failed'))
  assert.deepEqual(plain(failures), [
    '[debug][app.copy] failed call=1 ms=N file=b',
    '[debug][app.scan] failed call=2 ms=N',
    '[error][app.main] failed call=3 ms=N in="main > scan > copy" file=b',
  ])
  assert.deepEqual(
    failures.map((line) => line.includes('Error: denied')),
    [true, false, true],
  )
})

test('a handled failure is no error, a thrown value is a field, and a job that was not awaited counts as the outermost', async () => {
  const { log, lines } = app({ level: 'warn' })
  const job = traced(log, async function job() {
    await nextTurn()
    throw '%s left'
  })
  let started
  await traced(log, async function main() {
    await job().catch(() => {})
    started = job().catch(() => {})
  })()
  await started
  assert.deepEqual(plain(lines), ['[error][app.job] failed call=1 ms=N in=job err="%s left"'])
})

test("a program's field that clashes gets a leading _, and a function for fields that throws does not stop the call", () => {
  const { log, lines } = app()
  traced(
    log,
    () => log.info('m', { call: 'phone' }),
    () => ({ parent: 'p', ms: 1 }),
  )()
  assert.equal(traced(log, () => 7, throwing('no fields'))(), 7)
  assert.deepEqual(plain(lines.map((line) => line.replace(/ ms=[\d.]+ parent/, ' took parent'))).slice(0, 4), [
    '[debug][app] start call=1 _parent=p ms=N',
    '[info][app] m call=1 parent=p ms=N _call=phone',
    '[debug][app] done call=1 took parent=p _ms=1',
    '[debug][app] start call=2 fields="[Thrown: no fields]"',
  ])
})

test("the fields reach other loggers after the rules of the traced function's logger, and each rule runs once", () => {
  const wrap = (key, value) => (key === 'card' ? `<${value}>` : undefined)
  const { log, lines, file } = app({ level: 'info', redact: ['pin', wrap] })
  const other = app({ name: 'db', file }).log
  traced(
    log,
    () => [log.info('m'), other.info('m'), log.info('m')],
    () => ({ pin: 1, card: 2 }),
  )()
  assert.deepEqual(
    plain(lines),
    ['app', 'db', 'app'].map((name) => `[info][${name}] m call=1 pin=[FILTERED] card=<2>`),
  )
})

test("in a request they lose their credentials, and what a traced handler adds reaches the request's entry", async (t) => {
  const { log, lines } = app({ level: 'info' })
  const handle = traced(
    log,
    () => [log.info('in'), addContext({ user: 7 })],
    () => ({ token: 'hunter2' }),
  )
  const middleware = requestLogger(log)
  const url = await serve(t, (req, res) => middleware(req, res, () => res.end(void handle())))
  await request(url, { headers: { 'x-request-id': 'r' } })
  await until(() => lines.length === 2)
  assert.equal(plain(lines)[0], '[info][app] in call=1 reqId=r token=[FILTERED]')
  assert.match(lines[1], /^\[info\]\[app\] request completed user=7 reqId=r method/)
})

test('a test captures the entries with their call, and a start names the line that made the call', () => {
  const { entries, stop } = captureLogs()
  traced(quiet({ display: { proc: true } }), () => {})()
  stop()
  assert.match(entries[0].fields.call, /^c[\da-f]{8}-\d+$/)
  assert.match(entries[0].caller.file, /traced\.test\.js$/)
})

describe('in a process', { concurrency: 2 }, () => {
  const START = `import { traced } from 'lslog/app'; log.display({ time: false })
    const hang = traced(log, function hang() { return new Promise(() => {}) }, (n) => ({ n }))
    const main = traced(log, async function main(count) { await Promise.all(Array.from({ length: count }, (_, n) => hang(n))) });`
  const printed = async (source, options) => plain(linesOf((await run(START + source, options)).stdout))

  for (const statement of ['main(1)', 'await main(1)']) {
    test(`the innermost call that ${statement} leaves open is reported once`, async () => {
      const revive = `process.once('beforeExit', () => setTimeout(() => {}));`
      assert.deepEqual(await printed(revive + statement), [
        '[warning][hang] never finished call=1 ms=N in="main > hang" n=0',
      ])
    })
  }

  for (const ending of ['process.exit()', 'null.crash', `log.print(false); log.die('x')`]) {
    test(`${ending} reports no open call`, async () => assert.deepEqual(await printed(`main(1); ${ending}`), []))
  }

  test('of very many, 20 are reported with a count of the rest, in bounded memory', async () => {
    const lines = await printed('for (let n = 0; n < 150_000; n++) hang(n)', { flags: ['--max-old-space-size=64'] })
    assert.deepEqual(
      [lines.length, lines[19]],
      [20, '[warning][hang] never finished call=20 ms=N in=hang more=149980 n=19'],
    )
  })

  test('calls that each start the next stay in bounded memory', async () => {
    const source = `const tick = traced(log, async function tick(n) {
        if (n < 50_000) setImmediate(tick, n + 1); else { gc(); console.log(process.memoryUsage().heapUsed < 12e6) }
      }, (n) => ({ n })); tick(0)`
    assert.deepEqual(await printed(source, { flags: ['--expose-gc'] }), ['true'])
  })

  test('calls differ between threads and runs, even if Math.random is fixed', async () => {
    const source = `Math.random = () => 0; log.level = 7; traced(log, () => {})()
      const { Worker, isMainThread } = await import('node:worker_threads'); if (isMainThread) new Worker(new URL(import.meta.url))`
    const text = (await Promise.all([run(START + source), run(START + source)])).map(({ stdout }) => stdout).join()
    assert.equal(new Set(text.match(/call=\S+/g)).size, 4)
  })

  for (const format of ['text', 'json']) {
    test(`the command shows its ${format} log as a tree`, async () => {
      const cwd = folder()
      await run(
        `import { traced } from 'lslog/app'; performance.now = () => 0
        const app = new Logger('app', { format: '${format}', file: { file: 'app.log', always: 'debug' } })
        const copy = traced(app, async function copy(file) { await 0; if (file === 'b') throw 'denied'; app.info('copied') }, (file) => ({ file }))
        await traced(app, async function main() { await Promise.allSettled([copy('a'), copy('b')]) })()`,
        { cwd },
      )
      const { stdout } = await startCli(['--tree', 'app.log'], { cwd }).done
      assert.deepEqual(linesOf(stdout.replace(/[\d-]* ?\d\d:[\d:.]+/g, 'T')), [
        '[T] app.main  ✓ 0 ms',
        '[T] ├─ app.copy file=a  ✓ 0 ms',
        '[T] │  └─ [info][app] copied',
        '[T] └─ app.copy file=b err=denied  ✗ failed after 0 ms',
      ])
    })
  }
})
