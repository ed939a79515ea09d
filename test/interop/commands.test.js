// `logStream` with the libraries that scripts run commands with.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { execa } from 'execa'
import { logStream } from 'lslog/app'
import { $ } from 'zx'
import { captureStderr, recording } from '../support/loggers.js'

const SOURCE = `process.stdout.write('café\\n1/2\\r2/2\\nlast'); console.error('oops')`
const EXPECTED = ['[info] 2/2', '[info] café', '[info] last', '[warning] oops']

const RUNNERS = {
  async execa(out, errors) {
    const { stdout } = await execa(process.execPath, ['-e', SOURCE], {
      stdout: [out, 'pipe'],
      stderr: [errors, 'pipe'],
    })
    return stdout
  },
  async zx(out, errors) {
    const command = $({ quiet: true })`${process.execPath} -e ${SOURCE}`
    await Promise.all([command.pipe(out), command.pipe.stderr(errors)])
    return (await command).stdout
  },
}

for (const [name, runWith] of Object.entries(RUNNERS)) {
  test(`${name} takes a logStream for each of a command's streams, and still has its output`, async (t) => {
    const stderr = captureStderr(t)
    const { log, lines } = recording({ level: 'info', display: { time: false } })
    const stdout = await runWith(logStream(log), logStream(log, 'warn'))
    assert.deepEqual([lines.sort(), stdout, stderr], [EXPECTED, 'café\n1/2\r2/2\nlast', []])
  })
}
