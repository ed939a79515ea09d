import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { run } from '../support/sandbox.js'

// A slice of a string keeps the whole string alive, so lslog keeps none.
const KEEPERS = {
  'the name of a child that is kept': 'kept.push(app.child(slice))',
  'the name of a child that has logged': `app.child(slice).warn('m')`,
  'the name of a logger': `new Logger({ name: slice, print: false }).warn('m')`,
  'a tag and a label': `app.child('c' + i, { tag: slice }).log({ message: 'm', label: slice })`,
  'the backlog': 'withBacklog.debug(slice, { nested: [slice] })',
  'the memory output': 'inMemory.warn(slice, { slice })',
}

describe('a large string is not kept alive by', { concurrency: 2 }, () => {
  for (const [keeper, statement] of Object.entries(KEEPERS)) {
    test(keeper, async () => {
      const source = `import { memory } from 'lslog/outputs'
        const app = new Logger({ print: false })
        const withBacklog = app.child('', { backlog: 100 })
        const inMemory = app.child('', { outputs: [memory()] })
        const kept = (globalThis.kept = [withBacklog, inMemory])
        for (let i = 0; i < 100; i++) {
          const slice = (i + 'x'.repeat(500_000)).slice(0, 40)
          ${statement}
        }
        gc()
        console.log(process.memoryUsage().heapUsed)`
      const { stdout } = await run(source, { flags: ['--expose-gc'] })
      assert.ok(stdout > 0 && stdout < 20e6, stdout)
    })
  }
})

test('two million children with distinct names leave no memory behind, also under rules by name', async () => {
  const { stdout } = await run(
    `const root = new Logger({ name: 'app', print: false })
     const make = (from, to) => { for (let i = from; i < to; i++) root.child('job' + i)[i % 100 ? 'debug' : 'error']('m', { ['k' + i]: 1 }) }
     make(0, 1e4); gc()
     const before = process.memoryUsage().heapUsed
     make(1e4, 2e6); gc()
     console.log(process.memoryUsage().heapUsed - before)`,
    { flags: ['--expose-gc'], env: { LS_LEVEL: 'warn,app.job*7=info', NODE_V8_COVERAGE: '' } },
  )
  assert.ok(Number.parseInt(stdout, 10) < 1e6, `grew by ${stdout}`)
})
