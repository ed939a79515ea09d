import assert from 'node:assert/strict'
import { once } from 'node:events'
import { appendFileSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { test } from 'node:test'
import { setTimeout as delay } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { logFile, NIGHT, night, startCli, watching } from '../support/cli.js'
import { folder, newPath, numbered, read, run, until } from '../support/sandbox.js'

test('-f follows through rename and truncation, and prints what was still added to the old file', async (t) => {
  const file = logFile(`${night('text')}[info] half`)
  const prints = watching(t, startCli(['-f', '-n', '1', '-l', 'info', file]))
  await prints(night('text', '3'))
  appendFileSync(file, ` a line\n${night('json', '12')}`)
  await prints(`[info] half a line\n${night('text', '2')}`)

  renameSync(file, `${file}.1`)
  appendFileSync(`${file}.1`, '[info] old\n')
  await prints('[info] old\n')
  writeFileSync(file, '[info] new\n')
  await prints('[info] new\n')
  appendFileSync(`${file}.1`, '[info] straggler\n')
  await prints('[info] straggler\n')

  writeFileSync(file, '[info] truncated, and longer than before\n')
  await prints('[info] truncated, and longer than before\n')
  writeFileSync(file, '[info] s\n')
  await prints('[info] s\n')
})

test('at the end of a live pipe the last entry is not held back, and late lines still belong to it', async (t) => {
  const child = startCli(['-l', 'error'])
  const prints = watching(t, child)
  child.stdin.write('[e')
  await delay(300)
  child.stdin.write('rror] a\n')
  await prints('[error] a\n')
  child.stdin.write('  more of a\n[info] hidden\n')
  await prints('  more of a\n')
  await delay(100)
  child.stdin.end('  more of hidden\n[alert] b\n')
  await prints('[alert] b\n')
  assert.equal((await child.done).code, 0)
})

test('an entry that a pipe pauses in is one record, and a filter judges all of it', async () => {
  const { text, json } = NIGHT[2]
  const cases = [
    [
      ['--json'],
      json.replace(
        'Error: timeout\\n    at query (db.js:1:1)',
        'Error: timeout\\n  at query (db.js:1:1)\\n  code=ETIMEDOUT',
      ),
    ],
    [['-g', 'at query'], text],
    [['-w', 'err.code=ETIMEDOUT'], text],
    [['-g', 'dump failed'], text],
    [['-n', '1'], text],
  ]
  const children = cases.map(([args]) => startCli(args))
  for (const line of text.split(/(?<=\n)/)) {
    for (const child of children) child.stdin.write(line)
    await delay(300)
  }
  for (const child of children) child.stdin.end()
  const outputs = await Promise.all(children.map(async (child) => (await child.done).stdout))
  assert.deepEqual(JSON.parse(outputs[0]), JSON.parse(cases[0][1]))
  assert.deepEqual(
    outputs.slice(1),
    cases.slice(1).map(([, expected]) => expected),
  )
})

test('--json does not hold an entry for ever, and lines that come later still have its heading', async (t) => {
  const child = startCli(['--json'])
  const prints = watching(t, child)
  child.stdin.write('[error][db] a\n')
  await prints('{"level":"error","logger":"db","msg":"a"}\n')
  child.stdin.end('  b\n')
  await prints('{"level":"error","logger":"db","msg":"  b"}\n')
})

test('a silent source does not hold back a busy one', async (t) => {
  const child = startCli(['-l', 'error'])
  const prints = watching(t, child)
  child.stdin.write('db | [error] a\n')
  const chatter = setInterval(() => child.stdin.write('web | [info] b\n'), 2)
  t.after(() => clearInterval(chatter))
  await prints('db | [error] a\n')
  child.stdin.write('db |   more\n')
  await prints('db |   more\n')
})

test('-f repeats nothing of a file that is moved away and back', async (t) => {
  const file = logFile('[info] a\n')
  const prints = watching(t, startCli(['-f', file]))
  await prints('[info] a\n')
  renameSync(file, `${file}.away`)
  writeFileSync(file, '[info] b\n')
  await prints('[info] b\n')
  renameSync(`${file}.away`, file)
  appendFileSync(file, '[info] c\n')
  await prints('[info] c\n')
  await delay(200)
  appendFileSync(file, '[info] d\n')
  await prints('[info] d\n')
})

for (const template of ['app-DAY.log', 'DAY/app.log', 'DAY/12/app.log']) {
  test(`-f moves on with the date in ${template}`, async (t) => {
    const base = folder()
    const write = (day, text, name = template) => {
      const file = join(base, name.replace('DAY', `2026-03-${day}`))
      mkdirSync(dirname(file), { recursive: true })
      appendFileSync(file, text)
      return file
    }
    write(16, '[info] older\n')
    const prints = watching(t, startCli(['-f', write(17, '[info] a\n')]))
    await prints('[info] a\n')
    write(18, '[info] another log\n', template.replace('app', 'web'))
    write(17, '[info] b\n')
    write(18, '[info] c\n')
    write(19, '[info] d\n')
    await prints('[info] b\n[info] c\n[info] d\n')
    write(20, '[info] e\n')
    await prints('[info] e\n')
  })
}

const entries = (count, word) =>
  numbered(count, `[info] ${word} `)
    .map((line) => `${line}\n`)
    .join('')

/** Follows a log that is more than a pipe holds, and stops reading, so that the command waits until `resume`. */
async function stalled(t, file = newPath()) {
  const start = entries(100_000, 'first')
  appendFileSync(file, start)
  const child = startCli(['-f', file])
  t.after(() => child.kill())
  await once(child.stdout, 'data')
  child.stdout.pause()
  const resume = async (lastLine) => {
    child.stdout.resume()
    await until(() => child.output.stdout.endsWith(lastLine))
    return child.output
  }
  return { file, start, resume }
}

const rotate = (file, options) =>
  run(`import { rotating } from 'lslog/outputs'
    const outputs = [rotating({ file: ${JSON.stringify(file)}, size: '20k', display: { time: false }, ...${JSON.stringify(options)} })]
    const logger = new Logger({ level: 'info', print: false, outputs })
    for (let i = 0; i < 15000; i++) logger.info('next', i)`)

for (const gzip of [false, true]) {
  test(`-f gives every line once after a stall in which the file rotated many times${gzip ? ', with gzip' : ''}`, async (t) => {
    const file = newPath()
    writeFileSync(`${file}.2026-01-01.001`, '[info] older\n')
    const { start, resume } = await stalled(t, file)
    await rotate(file, { gzip })
    const { stdout, stderr } = await resume('next 14999\n')
    assert.ok(stdout === start + entries(15_000, 'next'), 'every line, once and in order')
    assert.equal(stderr, '')
  })
}

test('-f says so if rotation has removed files that it had not read', async (t) => {
  const { file, start, resume } = await stalled(t)
  await rotate(file, { keep: 2 })
  const { stdout, stderr } = await resume('next 14999\n')
  const kept = readdirSync(dirname(file))
    .sort()
    .map((name) => read(join(dirname(file), name)))
  assert.ok(stdout === start + kept[1] + kept[2] + kept[0], 'every line that is left, once and in order')
  assert.equal(stderr, `lslog: lines of ${file} may be missing here: it was rotated faster than it was read\n`)
})

for (const [ending, pack] of [
  ['', (bytes) => bytes],
  ['.gz', gzipSync],
]) {
  test(`-f reads on in the copy${ending} of a file that was truncated during a stall`, async (t) => {
    const { file, start, resume } = await stalled(t)
    writeFileSync(`${file}.2${ending}`, pack(start))
    writeFileSync(`${file}.1${ending}`, pack('[info] second\n'))
    writeFileSync(file, entries(100_000, 'third'))
    const { stdout, stderr } = await resume('third 99999\n')
    assert.ok(stdout === `${start}[info] second\n${entries(100_000, 'third')}`, 'every line, once and in order')
    assert.equal(stderr, '')
  })
}
