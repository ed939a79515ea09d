// The examples of docs/testing.md, each under its own runner. They are marked `javascript`, as they are no scripts.
import assert from 'node:assert/strict'
import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { Logger } from 'lslog'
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

/** The names that a real logger has as methods, however it comes by them. */
function methodNames() {
  const logger = new Logger()
  const names = new Set()
  for (let owner = logger; owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) names.add(name)
  }
  return [...names].filter((name) => name !== 'constructor' && typeof logger[name] === 'function')
}

const AUTOMOCKS = {
  Jest: { mocker: 'jest', header: "const { Logger, log } = require('lslog');" },
  Vitest: { mocker: 'vi', header: "import { Logger, log } from 'lslog'; import { expect, test, vi } from 'vitest';" },
}

for (const [name, { mocker, header }] of Object.entries(AUTOMOCKS)) {
  for (const logger of ['log', 'new Logger()']) {
    test(`after ${mocker}.mock('lslog') with no factory, ${logger} has a mock of every method`, async () => {
      const { type, args } = RUNNERS[name]
      const cwd = folder()
      symlinkSync(MODULES, join(cwd, 'node_modules'), 'junction')
      const files = {
        'package.json': JSON.stringify({ type }),
        'quiet.js': '',
        'mock.test.js': `${header} ${mocker}.mock('lslog')
          test('methods', () => {
            const logger = ${logger}
            expect(${JSON.stringify(methodNames())}.filter((name) => !${mocker}.isMockFunction(logger[name]))).toEqual([])
          })`,
      }
      for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text)
      const { code, stdout, stderr } = await launch(process.execPath, args, { cwd, env: { NO_COLOR: '1' } }).done
      assert.equal(code, 0, stdout + stderr)
      assert.match(stdout + stderr, /Tests:? +1 passed/)
    })
  }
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
