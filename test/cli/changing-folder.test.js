import assert from 'node:assert/strict'
import { once } from 'node:events'
import fs from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { logs, startCli } from '../support/cli.js'
import { linesOf, numbered, run, start, until } from '../support/sandbox.js'

/** A script in which `write(word, count)` logs to a rotating file. */
const writer = (options, source) => `import { rotating } from 'lslog/outputs'
  const outputs = [rotating({ file: 'logs/app.log', size: '1k', ...${JSON.stringify(options)} })]
  const logger = new Logger({ print: false, outputs })
  const write = (word, count) => { for (let i = 0; i < count; i++) logger.error(word + i) }
  ${source}`

const messagesIn = (text) => linesOf(text).map((line) => line.split('] ')[1])
/** More than a pipe holds, and older than any other entry. */
const FILLER = '[2000-01-01 00:00:00.000][info] filler\n'.repeat(20_000)

/** Runs the command on a folder with `FILLER` in it, and lets `change` act after the listing and before the read. */
async function readWhile(options, change, args = ['logs']) {
  const child = startCli(args, options)
  await once(child.stdout, 'data')
  child.stdout.pause()
  await change()
  child.stdout.resume()
  const { code, stdout, stderr } = await child.done
  assert.equal(code, 0, stderr)
  return [messagesIn(stdout.replace(FILLER, '')), ...linesOf(stderr)]
}

describe('a folder that changes while it is read', { concurrency: 2, skip: process.platform === 'win32' }, () => {
  for (const gzip of [false, true]) {
    test(`has each earlier entry printed once, while a writer rotates${gzip ? ' and compresses' : ''}`, async (t) => {
      const options = logs({})
      const source = `write('old', 3000); console.log('ready')
        for (let round = 0; ; round++) { write('new' + round + '.', 30); await new Promise((r) => setTimeout(r, 2)) }`
      const child = start(writer({ gzip }, source), options)
      t.after(() => child.kill('SIGKILL'))
      await until(() => child.output.stdout && (!gzip || fs.readdirSync(options.at('')).join().includes('.gz')))
      for (let reads = 0; reads < 2; reads++) {
        const { code, stdout, stderr } = await startCli(['logs'], options).done
        const messages = messagesIn(stdout)
        const next = (_, at) => `new${Math.floor(at / 30)}.${at % 30}`
        assert.deepEqual(messages, [...numbered(3000, 'old'), ...messages.slice(3000).map(next)])
        assert.deepEqual([code, stderr.replace(/^lslog: in logs, skipped .*\n/, '')], [0, ''])
      }
    })
  }

  test('is read whole though a writer has compressed every file since', async () => {
    const options = logs({ 'a.log': FILLER })
    await run(writer({}, `write('old', 2000)`), options)
    const [messages, ...notices] = await readWhile(options, () =>
      run(writer({ gzip: true }, `write('new', 99)`), options),
    )
    assert.deepEqual([messages.filter((message) => !message.startsWith('new')), notices], [numbered(2000, 'old'), []])
  })

  test('is read on past the files that keep has removed, and stderr names them', async () => {
    const options = logs({ 'a.log': FILLER })
    await run(writer({}, `write('old', 2000)`), options)
    const before = fs.readdirSync(options.at('')).map((name) => [name, fs.readFileSync(options.at(name), 'utf8')])
    const [messages, ...notices] = await readWhile(options, () => run(writer({ keep: 5 }, `write('new', 1)`), options))
    const noticeOn = (name) =>
      `lslog: ${join('logs', name)} was removed or emptied before it could be read, so its entries are missing`
    const missing = before.filter(([name]) => notices.includes(noticeOn(name)))
    const lost = new Set(missing.flatMap(([, text]) => messagesIn(text)))
    assert.ok(missing.length > 10 && missing.length === notices.length)
    assert.deepEqual(
      missing.filter(([name]) => fs.existsSync(options.at(name))),
      [],
    )
    assert.deepEqual(messages, [...numbered(2000, 'old').filter((message) => !lost.has(message)), 'new0'])
  })

  for (const how of ['folder', 'files']) {
    test(`is read whole though logrotate has shifted, copied and compressed its files, named as ${how}`, async () => {
      const entry = (age) => `[2026-01-01 00:00:${59 - age}.000][info] ${age}\n`
      const ages = numbered(50).map(Number)
      const nameOf = (age) => (age === 0 ? 'web.log' : `web.log.${age}`)
      const files = { 'a.log': FILLER, ...Object.fromEntries(ages.map((age) => [nameOf(age), entry(age)])) }
      const options = logs(files)
      const { at } = options
      const rotate = () => {
        for (const age of ages.slice(1).reverse()) {
          if (age % 2) fs.renameSync(at(nameOf(age)), at(nameOf(age + 1)))
          else {
            fs.writeFileSync(at(`${nameOf(age + 1)}.gz`), gzipSync(entry(age)))
            fs.rmSync(at(nameOf(age)))
          }
        }
        fs.copyFileSync(at('web.log'), at('web.log.1'))
        fs.truncateSync(at('web.log'))
      }
      const args = how === 'folder' ? ['logs'] : Object.keys(files).map((name) => `logs/${name}`)
      assert.deepEqual(await readWhile(options, rotate, args), [numbered(50).reverse()])
    })
  }
})
