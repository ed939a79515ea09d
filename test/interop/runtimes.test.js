// The core's main cases, on the other runtimes.
import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { describe, test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { testDestination } from '../support/destination-cases.js'
import { linesOf, newPath, numbered, read, run, start, until } from '../support/sandbox.js'
import { fromNpm, otherNode } from './programs.js'

const RUNTIMES = {
  'Node 22': otherNode('Node 22', '22/bin/node'),
  'Node 24': otherNode('Node 24', '24/bin/node'),
  'Node 26': otherNode('Node 26', '26/bin/node'),
  Bun: { ...fromNpm('Bun', '@oven', 'bin/bun'), flags: ['--no-install'] },
  Deno: { ...fromNpm('Deno', '@deno', 'deno'), flags: ['run', '-A', '--node-modules-dir=manual'] },
}
const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' }

for (const [name, { path: runtime, skip, flags }] of Object.entries(RUNTIMES)) {
  const on = { runtime, flags, env }

  async function prints(source, expected) {
    const { code, stdout, stderr } = await run(source, on)
    assert.deepEqual([code, stderr, linesOf(stdout)], [0, '', expected])
  }

  describe(name, { skip, concurrency: 2 }, () => {
    test('levels, children, LS_LEVEL and the mask', () =>
      prints(
        `const app = new Logger({ name: 'app', display: { time: false }, mask: 1 })
        const scan = app.child(function scan() {})
        scan.info('hidden'); scan._3('copied', 3, 'files', { to: 'a b' })
        process.env.LS_LEVEL = 'app.scan=debug'
        scan.debug('shown'); app.debug('hidden'); scan.id(2).error('hidden')
        delete process.env.LS_LEVEL
        scan.debug('hidden')`,
        ['[error][app.scan] copied 3 files to="a b"', '[debug][app.scan] shown'],
      ))

    test('values, errors and redaction', () =>
      prints(
        `const app = new Logger({ format: 'json', display: false, redact: 'password' })
        const { proxy, revoke } = Proxy.revocable({}, {}); revoke()
        const loop = { m: new Map([['a', 1n]]), h: new Headers({ Password: 'x' }), u: new URL('http://a.test/?password=x') }
        app.warn('v', { loop: Object.assign(loop, { loop }) })
        const { err, proxy: mark } = JSON.parse(app.child(undefined, { print: false }).error(new TypeError('a', { cause: new Error('b') }), { proxy }))
        console.log(err.stack.includes('script.mjs'), err.name, err.cause.message, mark.startsWith('[Thrown: '))`,
        [
          '{"msg":"v","loop":{"m":{"a":"1n"},"h":{"password":"[FILTERED]"},"u":"http://a.test/?password=[FILTERED]","loop":"[Circular]"}}',
          'true TypeError b true',
        ],
      ))

    test('proc is the line of the call', () =>
      prints(
        `const app = new Logger({ print: false, display: { time: false, label: false, proc: true } })
        const lines = [app.warn('a'),
          app.write('b'), app.log('err', 'c')]
        for (const line of lines) console.log(line.replace(/^.*\\//, ''))`,
        ['script.mjs|2] a', 'script.mjs|3] b', 'script.mjs|3] c'],
      ))

    test('import and require share one log, and a context crosses await', () =>
      prints(
        `import { createRequire } from 'node:module'; import { withContext } from 'lslog/app'
        log.display(false)
        await withContext({ fields: { job: 1 } }, async () => { await 0; createRequire(import.meta.url)('lslog').log.warn('m') })`,
        ['m job=1'],
      ))

    test('a slow pipe gets every line before process.exit()', async () => {
      const source = `log.display(false); for (let i = 0; i < 20000; i++) log.warn('x'.repeat(50) + i); process.exit()`
      const child = start(source, { ...on, paused: true })
      await delay(700)
      child.stdout.resume()
      assert.deepEqual(linesOf((await child.done).stdout), numbered(20000, 'x'.repeat(50)))
    })

    test('a claim keeps a second process out, and is gone after a clean exit', async () => {
      const file = newPath()
      const setUp = `const app = new Logger({ file: ${JSON.stringify(file)}, fileMode: 'single', display: false })`
      const owner = start(`${setUp}; app.warn('first'); console.log('ready'); process.stdin.resume()`, on)
      await until(() => owner.output.stdout)
      const { stderr } = await run(`${setUp}; app.warn('second')`, on)
      assert.match(stderr, new RegExp(`process ${owner.pid} has claimed it.*\nsecond\n$`))
      owner.stdin.end()
      await owner.done
      assert.deepEqual([read(file), existsSync(`${file}.lock`)], ['first\n', false])
    })

    testDestination('stdout', '{}', { ...on, from: 'stdout' })
    testDestination('a multi file', '{ file: path }', on)
    testDestination('a batched single file', `{ file: path, fileMode: 'single', sync: false }`, {
      ...on,
      batched: true,
    })
  })
}
