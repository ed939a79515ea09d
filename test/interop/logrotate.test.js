import assert from 'node:assert/strict'
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { gunzipSync } from 'node:zlib'
import { launch, linesOf, newPath, numbered, ROOT, read, start, until } from '../support/sandbox.js'
import { onPath } from './programs.js'

const { path: logrotate, skip } = onPath('logrotate')

describe('logrotate', { skip, concurrency: 2 }, () => {
  for (const way of ['nocreate', 'create', 'copytruncate']) {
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

        await until(() => writeOne().then(() => existsSync(file) && read(file) !== ''))
        app.stdin.end()
        assert.equal((await app.done).stderr, '')
        assert.deepEqual(linesOf(read(`${file}.1`) + read(file)), numbered(count))
      })
    }
  }

  for (const [fileMode, rounds] of [
    ['multi', 30],
    ['single', 4],
  ]) {
    test(`the documented recipe rotates a busy ${fileMode} file ${rounds} times, and every line is kept`, async () => {
      const file = newPath()
      const [config, state] = [newPath('conf'), newPath('state')]
      const recipe = /^\/var\/log\/\S+ (\{[^}]+\})/m.exec(read(join(ROOT, 'docs/writing.md')))[1]
      writeFileSync(config, `"${file}" ${recipe.replace(/rotate \d+/, 'rotate 99')}\n`, { mode: 0o644 })
      const app = start(`
        const app = new Logger({ file: ${JSON.stringify(file)}, fileMode: '${fileMode}', display: false })
        let count = 0
        while (count % 100 || !fs.existsSync(${JSON.stringify(`${state}.done`)})) app.warn('%d', count++)
        console.log(count)`)
      for (let round = 0; round < rounds; round++) {
        await until(() => statSync(file, { throwIfNoEntry: false })?.size)
        const { code, stderr } = await launch(logrotate, ['--force', '--state', state, config]).done
        assert.deepEqual([code, stderr], [0, ''])
      }
      writeFileSync(`${state}.done`, '')
      const { stdout, stderr } = await app.done
      const oldest = numbered(rounds - 1).map((i) => gunzipSync(readFileSync(`${file}.${rounds - i}.gz`)))
      const text = oldest.join('') + read(`${file}.1`) + (existsSync(file) ? read(file) : '')
      assert.equal(stderr, '')
      assert.ok(text === `${numbered(Number(stdout)).join('\n')}\n`)
    })
  }
})
