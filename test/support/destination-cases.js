// What every destination must do. `options` is source text for a logger's options, in which `path` is a fresh file.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { newPath, numbered, read, run } from './sandbox.js'

const KILL = `process.kill(process.pid, 'SIGKILL')`

const ENDINGS = {
  'a natural exit': { statement: '', code: 0, needs: [] },
  'process.exit()': { statement: 'process.exit(3)', code: 3, needs: ['exit'] },
  'an uncaught error whose handler exits': {
    statement: `process.on('uncaughtException', () => process.exit(4)); throw new Error('crash')`,
    code: 4,
    needs: ['exit'],
  },
  SIGKILL: { statement: KILL, code: null, needs: ['signals'] },
}

/**
 * Programs that log to that destination, each with the `text` that must reach it and its exit `code`.
 * What a program `needs` of its host is for the conformance table.
 */
export function destinationCases(title, options, { batched = false } = {}) {
  const setUp = `const app = new Logger({ display: false, ...${options} })`
  const endings = Object.entries(ENDINGS).filter(([ending]) => !(batched && ending === 'SIGKILL'))
  return [
    ...endings.map(([ending, { statement, code, needs }]) => ({
      name: `${title} has every line, in order, after ${ending}`,
      needs,
      program: `${setUp}; for (let i = 0; i < 3000; i++) app.child('c').warn('é' + i); ${statement}`,
      text: `${numbered(3000, 'é').join('\n')}\n`,
      code,
    })),
    {
      name: `${title} takes entries from exit handlers, and megabytes of multi-byte text`,
      needs: ['exit'],
      program: `${setUp}
        process.on('exit', () => app.warn('early handler'))
        app.warn('€𝒳'.repeat(400000))
        process.on('exit', () => app.warn('late handler'))`,
      text: `${'€𝒳'.repeat(400000)}\nearly handler\nlate handler\n`,
      code: 0,
    },
    {
      name: `${title} has everything up to an error when the process is killed`,
      needs: ['signals'],
      program: `${setUp}; app.warn('a'); await app.close(); app.warn('b'); app.error('c'); ${KILL}`,
      text: 'a\nb\nc\n',
      code: null,
    },
  ]
}

/** Runs those programs on this Node. `from` says where the text arrives: `file`, `stdout` or `stderr`. */
export function testDestination(title, options, { from = 'file', batched = false, imports = '', ...launch } = {}) {
  for (const { name, program, text, code } of destinationCases(title, options, { batched })) {
    test(name, async () => {
      const path = newPath()
      const result = await run(`${imports}; const path = ${JSON.stringify(path)}; ${program}`, launch)
      assert.equal(from === 'file' ? read(path) : result[from], text)
      assert.equal(result.code, code)
    })
  }
}
