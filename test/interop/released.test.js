// One process may hold this copy of lslog and, through a dependency, an earlier release.
import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { launch, linesOf, newPath, numbered, ROOT, read, run, until } from '../support/sandbox.js'
import { buildCommit, RELEASES } from './releases.js'

const COPIES = { new: ROOT, ...Object.fromEntries(RELEASES.map((release) => [release, buildCommit(release)])) }

for (const order of RELEASES.flatMap((release) => [
  [release, 'new'],
  ['new', release],
])) {
  const [first, second] = order.map((copy) => pathToFileURL(join(COPIES[copy], 'dist/index.js')))
  const startBoth = (source) =>
    launch(process.execPath, [
      '--input-type=module',
      '-e',
      `const a = await import('${first}'), b = await import('${second}'); ${source}`,
    ])

  test(`${order.join(', then ')}: lines to one file or to stdout are all there, in order, at exit`, async () => {
    for (const fileMode of ['single', 'multi']) {
      for (const file of [newPath(), 'stdout']) {
        const options = JSON.stringify({ file, fileMode, sync: false, display: false })
        const { stdout, stderr } = await startBoth(`const logs = [new a.Logger(${options}), new b.Logger(${options})]
          for (let i = 0; i < 5000; i++) logs[i % 2].warn('' + i)
          process.exit()`).done
        assert.deepEqual([linesOf(file === 'stdout' ? stdout : read(file)), stderr], [numbered(5000), ''])
        assert.equal(existsSync(`${file}.lock`), false)
      }
    }
  })

  test(`${order.join(', then ')}: one's output takes the other's entries`, async () => {
    const { stdout } = await startBoth(`for (const [x, y] of [[a, b], [b, a]]) {
        const log = new x.Logger({ print: false, outputs: [y.output({ display: false, level: 'error' })] })
        log.error('m', { a: [1] }); log.dump(1)
      }`).done
    assert.equal(stdout, 'm a=[1]\nBEGIN DUMP\n    1\n    END DUMP\n'.repeat(2))
  })

  for (const closing of [0, 1]) {
    test(`${order.join(', then ')}: when the ${order[closing]} one closes, the other's claim stands`, async () => {
      const file = newPath()
      const holder = startBoth(`const options = { file: '${file}', fileMode: 'single', display: false }
        const logs = [new a.Logger(options), new b.Logger(options)]
        for (const log of logs) log.warn('kept')
        await logs[${closing}].close()
        console.log('ready'); process.stdin.resume()`)
      await until(() => holder.output.stdout)
      const { stderr } = await run(`new Logger({ file: '${file}', writeMode: 'w', display: false }).warn('other')`)
      holder.stdin.end()
      await holder.done
      assert.match(stderr, /has claimed it.*\nother\n$/s)
      assert.deepEqual([read(file), existsSync(`${file}.lock`)], ['kept\nkept\n', false])
    })
  }
}
