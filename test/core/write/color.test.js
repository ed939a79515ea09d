import assert from 'node:assert/strict'
import { test } from 'node:test'
import { WriteStream } from 'node:tty'
import { Logger } from 'lslog'
import { setEnv } from '../../support/loggers.js'
import { run } from '../../support/sandbox.js'

for (const [name, values] of Object.entries({
  FORCE_COLOR: ['', '0', '1', '2', '3', '4', 'true', 'false', 'no'],
  NODE_DISABLE_COLORS: ['1', '0'],
})) {
  test(`${name} means on a terminal what it means to Node`, (t) => {
    setEnv(t, 'TERM', 'xterm')
    setEnv(t, name, '')
    for (const value of values) {
      process.env[name] = value
      const line = new Logger({ file: { isTTY: true, write() {} } }).warn('m')
      assert.equal(line.includes('\x1b'), WriteStream.prototype.hasColors({ TERM: 'xterm', [name]: value }), value)
    }
  })
}

test('in a pipe, an empty FORCE_COLOR turns colour on, and a word that Node does not know leaves it off', async () => {
  const shown = async (FORCE_COLOR) =>
    (await run(`log.display({ time: false }); log.error('m')`, { env: { FORCE_COLOR } })).stdout
  assert.deepEqual([await shown(''), await shown('no')], ['\x1b[1;31m[error]\x1b[0m m\n', '[error] m\n'])
})
