// What every destination must do. `options` is source text for a logger's options, in which `path` is a fresh file.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { linesOf, newPath, numbered, read, run } from './sandbox.js'

const ENDINGS = {
  'a natural exit': ['', 0],
  'process.exit()': ['process.exit(3)', 3],
  'an uncaught error': [`process.on('uncaughtException', () => process.exit(4)); throw new Error('crash')`, 4],
  SIGKILL: [`process.kill(process.pid, 'SIGKILL')`, null],
}

export function testDestination(title, options, { from = 'file', batched = false, imports = '', ...launch } = {}) {
  async function written(body) {
    const path = newPath()
    const setUp = `${imports}; const path = ${JSON.stringify(path)}; const app = new Logger({ display: false, ...${options} })`
    const result = await run(`${setUp}; ${body}`, launch)
    return { code: result.code, text: from === 'file' ? read(path) : result[from] }
  }

  for (const [ending, [statement, exitCode]] of Object.entries(ENDINGS)) {
    if (batched && ending === 'SIGKILL') continue
    test(`${title} has every line, in order, after ${ending}`, async () => {
      const { code, text } = await written(`for (let i = 0; i < 3000; i++) app.child('c').warn('é' + i); ${statement}`)
      assert.deepEqual(linesOf(text), numbered(3000, 'é'))
      assert.equal(code, exitCode)
    })
  }

  test(`${title} takes entries from exit handlers, and megabytes of multi-byte text`, async () => {
    const { text } = await written(`
      process.on('exit', () => app.warn('early handler'))
      app.warn('€𝒳'.repeat(400000))
      process.on('exit', () => app.warn('late handler'))`)
    assert.ok(text === `${'€𝒳'.repeat(400000)}\nearly handler\nlate handler\n`)
  })

  test(`${title} has everything up to an error when the process is killed`, async () => {
    const { text } = await written(
      `app.warn('a'); await app.close(); app.warn('b'); app.error('c'); ${ENDINGS.SIGKILL[0]}`,
    )
    assert.equal(text, 'a\nb\nc\n')
  })
}
