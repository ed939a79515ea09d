// Programs freeze their configuration, and a logger may be in it.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { run } from '../support/sandbox.js'

test('freezing all that a logger holds does not reach stdout, which other loggers share', async () => {
  const { stdout, stderr } = await run(`
    function deepFreeze(value) {
      if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return
      for (const key of Reflect.ownKeys(Object.freeze(value))) deepFreeze(value[key])
    }
    const frozen = new Logger({ display: false }).child({ id: 1 })
    frozen.warn('one')
    deepFreeze({ frozen })
    frozen.warn('two')
    new Logger({ display: false }).warn('three')`)
  assert.deepEqual({ stdout, stderr }, { stdout: 'one id=1\ntwo id=1\nthree\n', stderr: '' })
})
