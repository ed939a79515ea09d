// Node has changed how `writeHead` merges headers, so the comparison with plain Node runs on each version.
import assert from 'node:assert/strict'
import { join } from 'node:path'
import { test } from 'node:test'
import { launch, ROOT } from '../support/sandbox.js'
import { otherNode } from './programs.js'

for (const version of [22, 24, 26]) {
  const { path, skip } = otherNode(`Node ${version}`, `${version}/bin/node`)
  test(`on Node ${version}, each form of writeHead gives what it does without lslog`, { skip }, async () => {
    const { code, stdout, stderr } = await launch(path, [join(ROOT, 'test/http/write-head.test.js')]).done
    assert.equal(code, 0, stdout + stderr)
  })
}
