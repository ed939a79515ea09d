import assert from 'node:assert/strict'
import { existsSync, writeFileSync } from 'node:fs'
import { describe, test } from 'node:test'
import { launch, linesOf, newPath, numbered, read, start, until } from '../support/sandbox.js'
import { onPath } from './programs.js'

const { path: logrotate, skip } = onPath('logrotate')

describe('logrotate', { skip, concurrency: 2 }, () => {
  for (const way of ['create', 'copytruncate']) {
    for (const fileMode of ['multi', 'single']) {
      test(`${way}: a ${fileMode} file carries on at its path, with no NUL bytes`, async () => {
        const file = newPath()
        const app = start(`
          const app = new Logger({ file: ${JSON.stringify(file)}, fileMode: '${fileMode}', writeMode: 'w', display: false })
          let count = 0
          process.stdin.on('data', () => { app.warn('%d', count++); console.log(count) })`)
        let count = 0
        const writeOne = async () => {
          app.stdin.write('.')
          count++
          await until(() => linesOf(app.output.stdout).length === count)
        }
        for (let i = 0; i < 3; i++) await writeOne()

        writeFileSync(`${file}.conf`, `"${file}" {\n  rotate 2\n  ${way}\n}\n`, { mode: 0o644 })
        const rotated = await launch(logrotate, ['--force', '--state', `${file}.state`, `${file}.conf`]).done
        assert.deepEqual([rotated.code, rotated.stderr, existsSync(`${file}.1`)], [0, '', true])

        await until(() => writeOne().then(() => read(file) !== ''))
        app.stdin.end()
        assert.equal((await app.done).stderr, '')
        assert.deepEqual(linesOf(read(`${file}.1`) + read(file)), numbered(count))
      })
    }
  }
})
