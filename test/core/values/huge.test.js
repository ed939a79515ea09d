import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { CALLS_WITH_VALUE, HUGE_VALUES } from '../../support/huge-values.js'
import { run } from '../../support/sandbox.js'

describe('a value that is far too large', { concurrency: 2 }, () => {
  for (const [what, source] of Object.entries(HUGE_VALUES)) {
    test(`${what} is cut at 16 MiB within 256 MB of heap, and the next field stays`, async () => {
      const { stdout, stderr } = await run(
        `const value = ${source}
         const [text, json] = ['text', 'json'].map((format) => new Logger({ format, print: false }))
         const check = (line) => console.log(line.includes('[Truncated]'), Buffer.byteLength(line) <= 2 ** 24) ?? line
         console.log(check(${CALLS_WITH_VALUE[0]}).endsWith(',"after":1}'))
         ${CALLS_WITH_VALUE.slice(1)
           .map((call) => `check(${call});`)
           .join('')}`,
        { flags: ['--max-old-space-size=256'], env: { NODE_V8_COVERAGE: '' } },
      )
      assert.equal(stdout + stderr, `true true\ntrue\n${'true true\n'.repeat(CALLS_WITH_VALUE.length - 1)}`)
    })
  }
})
