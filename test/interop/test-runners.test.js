// The examples of docs/testing.md, each under its own runner. They are marked `javascript`, as they are no scripts.
import assert from 'node:assert/strict'
import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { blocksOf } from '../support/examples.js'
import { folder, launch } from '../support/sandbox.js'
import { MODULES } from './programs.js'

const IMPORTS = "import { log } from 'lslog'; import { captureLogs } from 'lslog/app';"
const REQUIRES = "const { log } = require('lslog'); const { captureLogs } = require('lslog/app');"

const RUNNERS = {
  'node:test': {
    type: 'module',
    args: ['--import', './quiet.js', '--test'],
    testFrom: "import { test } from 'node:test';",
  },
  Vitest: {
    type: 'module',
    args: [join(MODULES, 'vitest/vitest.mjs'), 'run', '--no-cache'],
    testFrom: "import { test } from 'vitest';",
  },
  Jest: { type: 'commonjs', args: [join(MODULES, 'jest/bin/jest.js'), '--setupFiles', './quiet.js'], testFrom: '' },
}

for (const [name, { type, args, testFrom }] of Object.entries(RUNNERS)) {
  test(`the example for ${name} passes, and the set-up file keeps the run quiet`, async () => {
    const cwd = folder()
    symlinkSync(MODULES, join(cwd, 'node_modules'), 'junction')
    const header = type === 'module' ? IMPORTS : REQUIRES
    const files = {
      'package.json': JSON.stringify({ type }),
      'vitest.config.mjs': "export default { test: { setupFiles: ['./quiet.js'] } }",
      'quiet.js': `${header} captureLogs({ level: 'off' })`,
      'charge.test.js': blocksOf('docs/testing.md').find(({ body }) => body.includes(`, for ${name}\n`)).body,
      'noisy.test.js': `${header} ${testFrom} test('noisy', () => { log.error('a stray line') })`,
    }
    for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text)
    const { code, stdout, stderr } = await launch(process.execPath, args, { cwd, env: { NO_COLOR: '1' } }).done
    const output = stdout + stderr
    assert.equal(code, 0, output)
    assert.match(output, /pass 2|Tests:? +2 passed/)
    assert.doesNotMatch(output, /a stray line|\[warning\]/)
  })
}

test('vi.spyOn sees level and the other methods, which still work', async () => {
  const cwd = folder()
  symlinkSync(MODULES, join(cwd, 'node_modules'), 'junction')
  writeFileSync(
    join(cwd, 'spy.test.mjs'),
    `${IMPORTS} import { expect, test, vi } from 'vitest'
    test.each([['level', 'debug', 7], ['mask', 2, 2], ['print', false, false], ['raw', '', '']])('%s', (name, given, result) => {
      const logger = log.child()
      const spy = vi.spyOn(logger, name)
      expect(logger[name](given)).toBe(result)
      expect(spy).toHaveBeenCalledWith(given)
      spy.mockRestore()
      expect(logger[name](given)).toBe(result)
    })`,
  )
  const { code, stdout } = await launch(process.execPath, RUNNERS.Vitest.args, { cwd, env: { NO_COLOR: '1' } }).done
  assert.equal(code, 0, stdout)
  assert.match(stdout, /Tests +4 passed/)
})
