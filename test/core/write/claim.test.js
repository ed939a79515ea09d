import assert from 'node:assert/strict'
import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { test } from 'node:test'
import { Logger } from 'lslog'
import { captureStderr, fixClock } from '../../support/loggers.js'
import { linesOf, newPath, numbered, read, run, start, until } from '../../support/sandbox.js'

const single = (file, options) => new Logger({ file, fileMode: 'single', display: false, ...options })
const isLocked = (file) => existsSync(`${file}.lock`)

/** Starts a process that claims the file and keeps it until its input ends. */
async function owner(t, file) {
  const child = start(
    `new Logger({ file: process.argv[2], fileMode: 'single', display: false }).warn('owner'); console.log('ready'); process.stdin.resume()`,
    { args: [file] },
  )
  t.after(() => child.kill('SIGKILL'))
  await until(() => child.output.stdout)
  return child
}

for (const fileMode of ['single', 'multi']) {
  test(`a ${fileMode} logger stays out of a claimed file, says who has it, and returns when it is free`, async (t) => {
    const file = newPath()
    const other = await owner(t, file)
    const stderr = captureStderr(t)
    const log = single(file, { fileMode, writeMode: 'w' })
    assert.deepEqual([log.warn('a'), log.warn('b'), log.getError().code], [undefined, undefined, 'ELOCKED'])
    assert.equal(
      stderr.join(''),
      `lslog: cannot write to ${file}: process ${other.pid} has claimed it (${file}.lock); entries go to stderr\na\nb\n`,
    )
    other.stdin.end()
    await other.done
    assert.equal(isLocked(file), false)
    log.warn('c')
    assert.equal(read(file), 'owner\nc\n')
  })
}

test('a multi logger notices a new claim within a second', async (t) => {
  fixClock(t)
  captureStderr(t)
  const log = single(newPath(), { fileMode: 'multi' })
  log.warn('a')
  await owner(t, log.file())
  t.mock.timers.tick(1000)
  log.warn('b')
  assert.equal(read(log.file()), 'a\nowner\n')
})

test("of several that race for a killed owner's claim, exactly one wins", async (t) => {
  const files = numbered(25).map(() => newPath())
  const dead = await owner(t, files[0])
  dead.kill('SIGKILL')
  await dead.done
  for (const file of files.slice(1)) writeFileSync(`${file}.lock`, read(`${files[0]}.lock`))
  const source = `console.log('ready')
    process.stdin.once('data', (go) => {
      process.argv.slice(2).forEach((file, round) => {
        while (Date.now() < Number(go) + round * 20);
        new Logger({ file, fileMode: 'single', display: false }).warn('won')
      })
      console.log('done')
    })`
  const racers = numbered(5).map(() => start(source, { args: files }))
  await until(() => racers.every((racer) => racer.output.stdout))
  const go = `${Date.now() + 50}`
  for (const racer of racers) racer.stdin.write(go)
  await until(() => racers.every((racer) => racer.output.stdout.includes('done')))
  for (const racer of racers) racer.stdin.end()
  await Promise.all(racers.map((racer) => racer.done))
  for (const file of files) {
    assert.deepEqual(
      linesOf(read(file)).filter((line) => line === 'won'),
      ['won'],
    )
    assert.deepEqual(readdirSync(dirname(file)), ['app.log'])
  }
})

test('a dead claim is left alone while a live process is taking it over', () => {
  const file = newPath()
  writeFileSync(`${file}.lock`, 'dead')
  writeFileSync(`${file}.lock.takeover`, `${process.ppid}\n`)
  single(file)
  assert.equal(read(`${file}.lock`), 'dead')
})

test('a lock that is empty, garbled, or of a reused pid is taken over, also after a takeover that died', () => {
  const stale = ['', 'junk', ...(process.platform === 'linux' ? [`${process.ppid} 1\n`] : [])]
  for (const text of stale) {
    const file = newPath()
    writeFileSync(`${file}.lock`, text)
    writeFileSync(`${file}.lock.takeover`, 'junk')
    assert.equal(single(file).warn('m'), 'm')
    assert.match(read(`${file}.lock`), new RegExp(`^${process.pid} `))
  }
})

test('the claim lasts until every logger that was given the file has closed it, in any copy of lslog', () => {
  const file = newPath()
  const first = single(file)
  const second = new (createRequire(import.meta.url)('lslog').Logger)({ file, fileMode: 'single', display: false })
  const child = second.child('c', { sync: false })
  child.warn('a')
  child.close()
  first.close()
  assert.deepEqual([read(file), isLocked(file)], ['a\n', true])
  second.close()
  assert.equal(isLocked(file), false)
  first.warn('b')
  assert.deepEqual([read(file), isLocked(file)], ['a\nb\n', true])
})

test('a change of file or mode lets go of the claim', () => {
  const [file, next] = [newPath(), newPath()]
  const log = single(file, { sync: false })
  log.warn('a')
  log.file(next)
  assert.deepEqual([read(file), isLocked(file), isLocked(next)], ['a\n', false, true])
  log.file(undefined, { fileMode: 'multi' })
  assert.equal(isLocked(next), false)
})

test('a worker shares the claim of its process, and leaves it in place', async () => {
  const file = newPath()
  const { stdout, stderr } = await run(
    `import { Worker, isMainThread } from 'node:worker_threads'
     new Logger({ file: process.env.FILE, fileMode: 'single', display: false }).warn(isMainThread)
     if (isMainThread) new Worker(new URL(import.meta.url)).on('exit', () => console.log(fs.existsSync(process.env.FILE + '.lock')))`,
    { env: { FILE: file } },
  )
  assert.deepEqual([stdout + stderr, read(file), isLocked(file)], ['true\n', 'true\nfalse\n', false])
})
