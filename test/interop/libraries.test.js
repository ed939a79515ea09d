// Holds lslog against console.log: no secret that it hides, no key fact less, and not much more text.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { format as consoleFormat } from 'node:util'
import { quiet } from '../support/loggers.js'
import { CASES, SECRET } from './library-cases.js'

for (const [title, { make, facts, redact, most, consoleLeaks }] of Object.entries(CASES)) {
  test(title, async (t) => {
    const args = await make(t)
    const theirs = consoleFormat(...args)
    if (!redact && !consoleLeaks) assert.equal(theirs.includes(SECRET), false, 'console.log hides the secret')
    for (const format of ['text', 'json']) {
      const line = quiet({ format, redact }).error(...args)
      assert.equal(line.includes(SECRET), false, `the secret is in ${line.slice(0, 2000)}`)
      for (const fact of facts) assert.ok(line.includes(fact), `${fact} is not in ${line.slice(0, 2000)}`)
      assert.ok(line.length <= (most ?? Math.max(5 * theirs.length, 4000)), `${line.length} against ${theirs.length}`)
    }
  })
}
