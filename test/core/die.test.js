import assert from 'node:assert/strict'
import { test } from 'node:test'
import { run } from '../support/sandbox.js'

test('die says its reason once: on stderr, if the filter hid it', async () => {
  const source = `new Logger({ display: { time: false }, id: 1, redact: 'pin', backlog: 5 }).die('no config', { pin: 1 })`
  const line = '[critical] no config pin=[FILTERED]\n'
  for (const env of [{ LS_LEVEL: '1' }, { LS_LEVEL: 'off' }, { LS_MASK: '2' }])
    assert.deepEqual(await run(source, { env }), { code: 1, signal: null, stdout: '', stderr: line })
  assert.deepEqual(await run(source), { code: 1, signal: null, stdout: line, stderr: '' })
  const captured = await run(`import { captureLogs } from 'lslog/app'; captureLogs(); ${source}`)
  assert.deepEqual([captured.stdout, captured.stderr], ['', line])
})

test('under print: false, die says its reason on stderr if no output has written it', async () => {
  const narrow = `output({ level: 'alert', display: false })`
  const cases = {
    '': ['', 'why\n'],
    [narrow]: ['', 'why\n'],
    [`throttled(${narrow}), memory()`]: ['', 'why\n'],
    [`${narrow}, throttled(output({ display: false }))`]: ['why\n', ''],
    '{ write: (entry) => console.log(entry.message) }': ['why\n', ''],
  }
  for (const [outputs, expected] of Object.entries(cases)) {
    const { stdout, stderr } = await run(`import { memory, throttled } from 'lslog/outputs'
      new Logger({ print: false, display: false, outputs: [${outputs}] }).die('why')`)
    assert.deepEqual([stdout, stderr], expected, outputs)
  }
})
