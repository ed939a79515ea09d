// A slice of a string keeps the whole string alive, so lslog keeps none.
import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { run } from '../support/sandbox.js'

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
