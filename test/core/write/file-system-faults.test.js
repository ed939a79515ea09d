// Fails each call into the file system in turn, while entries are written, rotated and compressed.
import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { test } from 'node:test'
import { gunzipSync } from 'node:zlib'
import fc from 'fast-check'
import { output } from 'lslog'
import { rotating } from 'lslog/outputs'
import { quiet } from '../../support/loggers.js'
import { folder, linesOf, numbered, read } from '../../support/sandbox.js'

const CODES = ['EMFILE', 'EACCES', 'ENOSPC', 'EIO']
const SEED = 20260317
const CALLS = Object.keys(fs).filter((name) => /^(\w+Sync|open|read|write|writev|fsync)$/.test(name))
const MESSAGES = numbered(5, 'line ')

function replace(t, object, name, wrap) {
  const real = object[name]
  object[name] = Object.assign(wrap(real), real)
  t.after(() => Object.assign(object, { [name]: real }))
}

/** Puts the file system, the clock and stderr under the test's control. */
function takeControl(t) {
  const world = { calls: 0, faults: () => undefined, skew: 0, stderr: '' }
  let depth = 0
  for (const name of CALLS) {
    replace(t, fs, name, (real) => (...args) => {
      const code = depth === 0 && world.faults(world.calls++)
      depth++
      try {
        if (!code) return real(...args)
        if (name === 'existsSync') return false
        // A failed close still frees the descriptor, and a failed write may have got some way.
        if (name === 'closeSync') real(...args)
        if (name === 'writeSync' && args[3] > 2) real(args[0], args[1], args[2], 2)
        if (name === 'writeFileSync' && code === 'ENOSPC') real(args[0], args[1].slice(0, 2), args[2])
        const syscall = name === 'writeSync' || (name === 'writeFileSync' && code === 'ENOSPC') ? 'write' : name
        const error = Object.assign(new Error(`${code} in ${name}`), { code, syscall })
        if (name.endsWith('Sync')) throw error
        process.nextTick(args.at(-1), error)
      } finally {
        depth--
      }
    })
  }
  replace(t, Date, 'now', (real) => () => real() + world.skew)
  replace(t, globalThis, 'setTimeout', () => (task) => setImmediate(task))
  replace(t, Atomics, 'wait', () => () => 'timed-out')
  replace(t, process.stderr, 'write', () => (text) => {
    world.stderr += text
  })
  return world
}

/** Fills the folder up to `keep`, so that each rotation has a file to remove. */
function addOldFiles(file, count) {
  fs.mkdirSync(dirname(file))
  for (const name of numbered(count, `${file}.2001-01-01.00`)) {
    fs.writeFileSync(name, 'old\n')
    fs.utimesSync(name, 0, 0)
  }
}

/** Logs under those faults and then without, checks the outcome, and gives the number of calls that could have failed. */
async function survive(world, options, faults, title) {
  const root = folder()
  const file = join(root, 'logs/app.log')
  if (options.keep) addOldFiles(file, options.keep)
  Object.assign(world, { calls: 0, faults, skew: 0, stderr: '' })
  const log = quiet({ outputs: [(options.size ? rotating : output)({ file, display: false, ...options })] })
  for (const message of MESSAGES) log.info(message)
  await log.close()
  const { calls, stderr } = world

  Object.assign(world, { faults: () => undefined, skew: 5000, stderr: '' })
  for (const message of ['all is well again', 'and it rotates']) log.info(message)
  await log.close()
  const kept = fs.readdirSync(join(root, 'logs')).flatMap((name) => {
    const bytes = fs.readFileSync(join(root, 'logs', name))
    return linesOf(`${name.endsWith('.gz') ? gunzipSync(bytes) : bytes}`)
  })
  const found = [...kept, ...linesOf(stderr)]
  const lost = [...MESSAGES, 'all is well again'].filter((message) => !found.includes(message))
  assert.deepEqual([lost, world.stderr], [[], ''], `${title}: lost [${lost}], after ${stderr}${world.stderr}`)
  assert.match(read(file), options.size ? /^and it rotates\n$/ : /^and it rotates\n/m, `${title}: ${stderr}`)
  if (options.keep) assert.equal(fs.readdirSync(dirname(file)).length, options.keep + 1, title)
  fs.rmSync(root, { recursive: true })
  return calls
}

for (const options of [
  {},
  { fileMode: 'single', writeMode: 'w' },
  { sync: 'disk' },
  { size: 15, keep: 9 },
  { size: 15, fileMode: 'single', sync: false },
  { size: 22, gzip: true },
]) {
  test(`with ${JSON.stringify(options)}, no failed call loses a line, and logging recovers`, async (t) => {
    const world = takeControl(t)
    const calls = await survive(world, options, () => undefined, 'no fault')
    assert.ok(calls > MESSAGES.length)
    for (let failing = 0; failing < calls; failing++) {
      for (const code of CODES) {
        await survive(world, options, (call) => call === failing && code, `${code} at call ${failing}`)
      }
    }
    const spell = fc.tuple(
      fc.integer({ min: 0, max: calls }),
      fc.integer({ min: 2, max: 30 }),
      fc.constantFrom(...CODES),
    )
    for (const [from, length, code] of fc.sample(spell, { seed: SEED, numRuns: 40 })) {
      const faults = (call) => call >= from && call < from + length && code
      await survive(world, options, faults, `${code} for ${length} calls from ${from}`)
    }
  })
}
