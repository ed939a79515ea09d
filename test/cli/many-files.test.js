import assert from 'node:assert/strict'
import fs from 'node:fs'
import { describe, test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { CLI, logs, watching } from '../support/cli.js'
import { launch } from '../support/sandbox.js'

const COUNT = 300
const hours = Array.from({ length: COUNT }, (_, hour) => new Date(Date.UTC(2026, 0, 1, hour)).toISOString())
const entry = (iso, text) => `[${iso.slice(0, -1).replace('T', ' ')}][info] ${text}\n`
const ENTRIES = hours.map((iso, hour) => entry(iso, `a${hour}`) + entry(iso.replace(':00:', ':59:'), `b${hour}`))

const hourly = (nameOf, lead = '') =>
  logs(Object.fromEntries(hours.map((iso, hour) => [nameOf(iso.slice(0, 13), hour), lead + ENTRIES[hour]])))

/** Starts the command with fewer descriptors than there are files. */
const startLimited = (args, options) =>
  launch('bash', ['-c', `ulimit -n 100; exec "$0" "${CLI}" ${args}`, process.execPath], options)

async function assertPrints(args, options, stdout) {
  assert.deepEqual(await startLimited(args, options).done, { code: 0, signal: null, stdout, stderr: '' })
}

const NAMES = {
  "lslog's rotated files": (stamp) => `app.log.${stamp}.001`,
  'compressed files with a date': (stamp) => `app-${stamp}.log.gz`,
  "logrotate's files": (_, hour) => `app.log.${COUNT - hour}${hour % 2 ? '.gz' : ''}`,
  'a log for each job': (_, hour) => `job-${(hour * 7) % COUNT}.log`,
}

describe('more files than descriptors', { concurrency: 2, skip: process.platform === 'win32' }, () => {
  for (const [kind, nameOf] of Object.entries(NAMES)) {
    test(`are read in order of time: ${kind}`, async () => {
      const options = hourly(nameOf)
      await assertPrints('logs', options, ENTRIES.join(''))
      await assertPrints('-n 4 --since 2026-01-01 logs/*', options, ENTRIES.slice(-2).join(''))
    })
  }

  test('each have their banner right above their first entry', async () => {
    const options = hourly(NAMES['a log for each job'], '> npm start\n')
    await assertPrints('logs', options, ENTRIES.map((text) => `> npm start\n${text}`).join(''))
  })

  test('are all followed, also if a quiet one is written to and at once rotated', async (t) => {
    const options = hourly((_, hour) => `job-${hour}.log`)
    const { at } = options
    for (const job of [100, 101, 102, 103]) fs.utimesSync(at(`job-${job}.log`), 0, 0)
    const child = startLimited('-f logs', options)
    const prints = watching(t, child)
    await prints(ENTRIES.join(''))
    fs.appendFileSync(at('job-100.log'), '[info] woken\n')
    await prints('[info] woken\n')

    const rotations = {
      101: (file) => fs.renameSync(file, `${file}.1`),
      102: (file) => fs.copyFileSync(file, `${file}.1`),
      103: (file) => fs.writeFileSync(`${file}.1.gz`, gzipSync(fs.readFileSync(file))),
    }
    for (const [job, rotate] of Object.entries(rotations)) {
      child.kill('SIGSTOP')
      fs.appendFileSync(at(`job-${job}.log`), `[info] last of ${job}\n`)
      rotate(at(`job-${job}.log`))
      fs.writeFileSync(at(`job-${job}.log`), `[info] first of ${job}\n`)
      child.kill('SIGCONT')
      await prints(`[info] last of ${job}\n[info] first of ${job}\n`)
    }
    assert.equal(child.output.stderr, '')
  })
})
