import assert from 'node:assert/strict'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { lslog } from '../support/cli.js'
import { TIME } from '../support/loggers.js'
import { folder, linesOf, numbered, run } from '../support/sandbox.js'

/** Reads a folder as `lslog *` does. */
const readAll = (cwd, ...args) => lslog([...args, ...readdirSync(cwd).sort()], { cwd })

for (const file of ['app.log', 'app-%Y-%m-%d.log']) {
  test(`the rotated files of ${file} are read in the order written, without their locks`, async () => {
    const cwd = folder()
    await run(
      `import { rotating } from 'lslog/outputs'
      const logger = new Logger({ print: false, outputs: [rotating({ file: '${file}', size: '1k' })] })
      for (let i = 0; i < 500; i++) logger.error(i)`,
      { cwd },
    )
    for (const lock of ['app.log.lock', 'app.log.rotate.lock']) writeFileSync(join(cwd, lock), '123 456\n')
    const messages = async (...args) => linesOf(await readAll(cwd, ...args)).map((line) => line.split('] ')[1])
    assert.deepEqual(await messages(), numbered(500))
    assert.deepEqual(await messages('-n', '60'), numbered(500).slice(-60))
    assert.equal(await lslog(['app.log.lock'], { cwd }), '123 456\n')
  })
}

const SETS = [
  ['app.log.2026-03-16.999.gz', 'app.log.2026-03-16.1000', 'app.log.2026-03-17.001', 'app.log'],
  ['app.log.10.gz', 'app.log.2.gz', 'app.log.1', 'app.log'],
  ['app.log-20260316.gz', 'app.log-20260317', 'app.log'],
]

for (const names of SETS) {
  test(`entries of one millisecond keep the order ${names.join(', ')}`, async () => {
    const cwd = folder()
    const lines = names.map((name) => `${TIME}[info] ${name}\n`)
    for (const [at, name] of names.entries())
      writeFileSync(join(cwd, name), name.endsWith('.gz') ? gzipSync(lines[at]) : lines[at])
    writeFileSync(join(cwd, `${names[1]}.gz.part`), gzipSync(lines[1]).subarray(0, 20))
    assert.equal(await readAll(cwd), lines.join(''))
  })
}

test("lslog's rotated files keep their order when the clock is set back, and other numbered files are merged", async () => {
  const [early, late] = ['02:10', '02:50'].map((time) => `[2026-10-25 ${time}:00.000][info] m\n`)
  for (const [old, expected] of [
    ['app.log.2026-10-25.001', late + early],
    ['app.log.1', early + late],
  ]) {
    const cwd = folder()
    writeFileSync(join(cwd, old), late)
    writeFileSync(join(cwd, 'app.log'), early)
    assert.equal(await readAll(cwd), expected)
  }
})
