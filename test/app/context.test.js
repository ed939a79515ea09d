import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import { test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { inspect } from 'node:util'
import { runInNewContext } from 'node:vm'
import { addContext, captureLogs, getContext, withContext } from 'lslog/app'
import { quiet, recording, shown } from '../support/loggers.js'
import { run } from '../support/sandbox.js'

test("a thousand interleaved tasks never see each other's fields or level", async () => {
  const log = quiet({ level: 4 })
  const task = (id) =>
    withContext({ fields: { id }, level: id % 2 ? 'debug' : undefined }, async () => {
      await delay((id * 7) % 13)
      const first = log.warn('a')
      await delay((id * 5) % 11)
      return [first, log.child('c').debug('b')]
    })
  const results = await Promise.all(Array.from({ length: 1000 }, (_, id) => task(id)))
  assert.deepEqual(
    results,
    results.map((_, id) => [`a id=${id}`, id % 2 ? `b id=${id}` : undefined]),
  )
  assert.deepEqual([log.warn('outside'), log.debug('outside')], ['outside', undefined])
})

test("contexts nest, across import and require, under a logger's own fields", () => {
  const log = quiet({ level: 0, fields: { c: 'own' } })
  withContext({ fields: { a: 1, b: 1, c: 1 }, level: '=info' }, () => {
    createRequire(import.meta.url)('lslog/app').withContext({ fields: { b: 2 }, level: 'db=2' }, () => {
      assert.equal(log.info('m'), 'm a=1 b=2 c=own')
      assert.deepEqual([shown(log), shown(log.child('db')), log.level(), log.isEnabled(6)], ['06', '0126', 6, true])
    })
    assert.equal(log.info('m'), 'm a=1 b=1 c=own')
  })
})

test('a context opens neither a logger that is off nor the mask', () => {
  withContext({ level: 'all' }, () => {
    assert.deepEqual(
      [shown(quiet({ level: 'off' })), quiet({ level: 'off' }).level(), shown(quiet({ mask: 1, id: 2 }))],
      ['', -1, ''],
    )
  })
  assert.throws(() => withContext({ field: {} }, () => {}), /did you mean fields/)
})

test('a context does not divide the backlog', () => {
  const { log, lines } = recording({ backlog: 5 })
  withContext({ fields: { job: 1 } }, () => log.debug('first'))
  withContext({ fields: { job: 2 } }, () => log.error('second'))
  assert.deepEqual(lines, ['first job=1', 'second job=2'])
})

test('getContext gives a copy of the fields in force, and {} outside any context', () => {
  const log = quiet()
  assert.deepEqual([getContext(), withContext({ level: 7 }, getContext)], [{}, {}])
  withContext({ fields: { a: 1, b: 1 } }, () => {
    assert.deepEqual(withContext({ fields: { b: 2 } }, getContext), { a: 1, b: 2 })
    getContext().a = 'changed'
    assert.deepEqual([getContext(), log.info('m')], [{ a: 1, b: 1 }, 'm a=1 b=1'])
  })
})

test('addContext reaches the branches and inner contexts that are already running', async () => {
  const log = quiet()
  const branch = async () => [log.info('before'), await delay(1).then(() => log.info('after'))]
  const lines = await withContext({ fields: { job: 1 } }, async () => {
    const running = [branch(), withContext({ fields: { step: 'own' } }, branch)]
    await Promise.resolve().then(() => addContext({ user: 7, step: 'added' }))
    return Promise.all(running)
  })
  assert.deepEqual(lines, [
    ['before job=1', 'after job=1 user=7 step=added'],
    ['before job=1 step=own', 'after job=1 user=7 step=own'],
  ])
})

test('addContext reaches neither an outer context nor one beside it, and changes no object of the program', () => {
  const log = quiet()
  const [given, added] = [{ a: 1 }, { b: 1 }]
  withContext({ fields: given }, () => {
    withContext({}, () => {
      addContext(added)
      createRequire(import.meta.url)('lslog/app').addContext({ a: 2 })
      added.late = true
      assert.deepEqual([log.info('m'), getContext()], ['m a=2 b=1', { a: 2, b: 1 }])
    })
    assert.deepEqual([log.info('m'), withContext({}, getContext), given], ['m a=1', { a: 1 }, { a: 1 }])
  })
})

test('captureLogs has the added fields', () => {
  const { entries, stop } = captureLogs()
  withContext({}, () => {
    addContext({ a: 1 })
    quiet().info('m')
  })
  stop()
  assert.deepEqual(entries[0].fields, { a: 1 })
})

test('outside any context addContext changes nothing, and warns once with a line that works', async () => {
  const start = `import { addContext, captureLogs, getContext, withContext } from 'lslog/app'; log.display(false);`
  const { stdout, stderr } = await run(`${start}
    const { stop } = captureLogs(); addContext({ a: 1 }); stop()
    addContext({ a: 2 }); log.warn('m', getContext())`)
  const line = 'withContext({}, () => work())'
  assert.deepEqual([stdout, stderr], ['m\n', `lslog: addContext has no effect outside a context; write: ${line}\n`])
  const mended = await run(`${start} function work() { addContext({ a: 1 }); log.warn('m') } ${line}`)
  assert.deepEqual([mended.stdout, mended.stderr], ['m a=1\n', ''])
})

test('addContext throws for what is no object, with a line that works', () => {
  const line = 'addContext({ userId: 7 })'
  withContext({}, () => {
    for (const fields of ['userId', undefined, null, [1]]) {
      assert.throws(() => addContext(fields), {
        name: 'TypeError',
        message: `lslog: invalid fields ${inspect(fields)}; use an object; write: ${line}`,
      })
    }
    runInNewContext(line, { addContext })
    assert.deepEqual(getContext(), { userId: 7 })
  })
})

test('a job that starts each run inside the last keeps its fields, and not the values that it replaced', async () => {
  const { stdout, stderr } = await run(
    `import { addContext, getContext, withContext } from 'lslog/app'
     let early
     const tick = (n) => {
       const payload = {}
       if (n === 100) early = new WeakRef(payload)
       if (n < 50_000) return withContext({ fields: { n, payload, ...(n === 200 && { once: 1 }) } }, () => setImmediate(tick, n + 1))
       gc()
       addAtTheTop({ top: 1 })
       console.log(JSON.stringify(getContext()), early.deref())
     }
     const { AsyncResource } = await import('node:async_hooks')
     const addAtTheTop = withContext({}, () => (setImmediate(tick, 0), AsyncResource.bind(addContext)))`,
    { flags: ['--expose-gc'] },
  )
  assert.deepEqual([stdout, stderr], ['{"top":1,"n":49999,"payload":{},"once":1} undefined\n', ''])
})

test('a job that starts each run inside the last may give each a level, in bounded memory', async () => {
  const { stdout, stderr } = await run(
    `import { withContext } from 'lslog/app'
     log.display(false)
     const tick = (n) => {
       log.child('other').debug('hidden')
       const level = n === 0 ? 'first=info' : n % 2 ? 'notice' : 'job' + n + '=debug'
       if (n < 30_000) return withContext({ level }, () => process.nextTick(tick, n + 1))
       log.child('first').info('first'); log.notice('unnamed'); log.child('job29998').debug('last')
       gc()
       console.log(process.memoryUsage().heapUsed < 12e6)
     }
     tick(0)`,
    { flags: ['--expose-gc'] },
  )
  assert.deepEqual([stdout, stderr], ['first\nunnamed\nlast\ntrue\n', ''])
})
