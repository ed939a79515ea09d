import assert from 'node:assert/strict'
import fs from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { logs, lslog, night, startCli, watching, withNotices } from '../support/cli.js'
import { linesOf, numbered, run, until } from '../support/sandbox.js'

describe('a folder', { concurrency: 2 }, () => {
  test('is read with its rotated and compressed files, merged by time', async () => {
    const options = logs({
      'app.log': night('text', '3'),
      'app.log.2026-03-17.001.gz': night('text', '0'),
      'db.jsonl': night('json', '2'),
      'db.jsonl.1': night('json', '1'),
      'quiet.log': '',
    })
    assert.equal(await lslog(['logs'], options), night('text'))
    assert.equal(await lslog(['-n', '2', '-l', 'info', 'logs/'], options), night('text', '23'))
    assert.equal(await lslog(['--since', '2020-01-01', 'logs/'], options), night('text'))
  })

  test('has its locks, other files and subfolders skipped and counted', async () => {
    const options = logs({
      '.gitkeep': '',
      'README.md': `# Logs\nAn entry looks like this:\n${night('text', '0')}`,
      'app.log': night('text', '1'),
      'app.log.2026-03-17.001.gz.part': night('text', '0'),
      'app.log.lock': '123 456\n',
      'archive/old.log': night('text', '0'),
      'core.log': '\0\x01\x02\x03'.repeat(99),
      'log.json': '{"level":"debug"}\n',
      'old.tar.gz': `app.log${'\0'.repeat(505)}${night('text')}`,
      'rows.csv': 'id,level\n1,error\n',
    })
    assert.deepEqual(await withNotices(['logs'], options), [
      night('text', '1'),
      'in logs, skipped 8 files that are no logs (.gitkeep, README.md, app.log.2026-03-17.001.gz.part, …) and 1 subfolder (archive/)',
    ])
  })

  test('has a log known by its name or by its entries, in any encoding', async () => {
    const options = logs({
      'crash.log': 'TypeError: x\n',
      banner: `> npm start\n${night('text', '01')}`,
      'windows.txt': Buffer.from(`\ufeff${night('text', '23').replaceAll('\n', '\r\n')}`, 'utf16le'),
    })
    assert.equal(await lslog(['logs'], options), `> npm start\nTypeError: x\n${night('text')}`)
  })

  test('gives no entry twice for a link, or for a file that is being compressed', async () => {
    const options = logs({ 'app.log.1': night('text', '0'), 'app.log.1.gz': night('text', '0'), 'app.log': '' })
    fs.symlinkSync('app.log.1', options.at('a-link.log'))
    assert.equal(await lslog(['logs'], options), night('text', '0'))
  })

  test('is read on past a file that cannot be, and the exit code is 2', async () => {
    const options = logs({ 'app.log': night('text') })
    fs.writeFileSync(options.at('old.log.gz'), Buffer.from([0x1f, 0x8b, 0, 0, 0, 0]))
    const { code, stdout, stderr } = await startCli(['logs'], options).done
    const message = `lslog: cannot read ${join('logs', 'old.log.gz')}: unknown compression method\n`
    assert.deepEqual([code, stdout, stderr], [2, night('text'), message])
  })

  test('may be named beside files and other folders', async () => {
    const options = logs({ 'a/app.log': night('text', '03'), 'b/app.log': night('text', '1'), c: night('json', '2') })
    assert.equal(await lslog(['logs/a', 'logs/b', 'logs/c'], options), night('text'))
  })
})

describe('-f on a folder', { concurrency: 2 }, () => {
  test('follows the live files and new ones, and nothing that is no log', async (t) => {
    const options = logs({ 'app.log': '[info] b\n', 'app.log.1': '[info] a', 'app.log.2.gz': '[info] first\n' })
    const { at } = options
    const child = startCli(['-f', 'logs'], options)
    const prints = watching(t, child)
    await prints('[info] first\n[info] a\n[info] b\n')
    fs.writeFileSync(at('notes.txt'), 'no log\n')
    fs.writeFileSync(at('web.log.lock'), '1 2\n')
    fs.writeFileSync(at('web.log'), '[info] new\n')
    await prints('[info] new\n')

    fs.renameSync(at('app.log.2.gz'), at('app.log.3.gz'))
    fs.renameSync(at('app.log.1'), at('app.log.2'))
    fs.renameSync(at('app.log'), at('app.log.1'))
    fs.writeFileSync(at('app.log'), '[info] c\n')
    await prints('[info] c\n')
    fs.renameSync(at('web.log'), at('web-old.log'))
    fs.rmSync(at('app.log'))
    fs.writeFileSync(at('jobs'), '[info] d\n')
    await prints('[info] d\n')
    fs.writeFileSync(at('app.log'), '[info] back\n')
    await prints('[info] back\n')
    assert.equal(child.output.stderr, '')
  })

  test('moves on with a date, and still hears a file of an earlier day', async (t) => {
    const options = logs({ 'app-2026-03-16.log': '[info] a\n', 'app-2026-03-17.log': '[info] b\n' })
    const prints = watching(t, startCli(['-f', 'logs'], options))
    await prints('[info] a\n[info] b\n')
    for (const day of [18, 16, 19, 16]) {
      fs.appendFileSync(options.at(`app-2026-03-${day}.log`), `[info] ${day}\n`)
      await prints(`[info] ${day}\n`)
    }
  })

  test('follows a log that grows though its name looks rotated, but no lock, copy or half-made archive', async (t) => {
    const options = logs({ 'app.log': '[info] b\n', 'app.log.4711': '[info] a\n' })
    const { at } = options
    const child = startCli(['-f', 'logs'], options)
    const prints = watching(t, child)
    await prints('[info] a\n[info] b\n')
    fs.copyFileSync(at('app.log'), at('app.log.1'))
    fs.writeFileSync(at('app.log.2.gz.part'), '[info] half\n')
    fs.writeFileSync(at('app.log.4711.lock'), '[info] lock\n')
    await run(
      `for (const pid of [4711, 4712]) new Logger({ file: 'logs/app.log.' + pid, display: { time: false } }).error(pid)`,
      options,
    )
    await prints('[error] 4711\n[error] 4712\n')
    fs.writeFileSync(at('app.log.4711'), '[info] emptied\n')
    await prints('[info] emptied\n')
    assert.equal(child.output.stderr, '')
  })

  test('keeps the order of a log that rotates while the folder is searched', async (t) => {
    const options = logs({
      ...Object.fromEntries(numbered(500).map((n) => [`${n}.log`, '\n'])),
      'app.log': '[info] a\n',
    })
    const prints = watching(t, startCli(['-f', 'logs'], options))
    await prints('[info] a\n')
    await run(
      `import { rotating } from 'lslog/outputs'
      const outputs = [rotating({ file: 'logs/app.log', size: '1k', display: { time: false } })]
      const logger = new Logger({ print: false, outputs })
      for (let i = 0; i < 20000; i++) logger.error(i)`,
      options,
    )
    await prints(`${numbered(20_000, '[error] ').join('\n')}\n`)
  })

  test('waits in an empty one, and gives every line once of a new log that rotates at once', async (t) => {
    const options = logs({ '.gitkeep': '' })
    const child = startCli(['-f', 'logs'], options)
    t.after(() => child.kill())
    await until(() => child.output.stderr)
    await run(
      `import { rotating } from 'lslog/outputs'
      const outputs = [rotating({ file: 'logs/app.log', size: '10k', gzip: true, display: { time: false } })]
      const logger = new Logger({ print: false, outputs })
      for (let i = 0; i < 10000; i++) logger.error(i)`,
      options,
    )
    fs.writeFileSync(options.at('last.log'), '[error] end\n')
    await until(() => child.output.stdout.endsWith('end\n'))
    assert.deepEqual(linesOf(child.output.stdout), [...numbered(10_000, '[error] '), '[error] end'])
    assert.equal(child.output.stderr, 'lslog: in logs, skipped 1 file that is no log (.gitkeep)\n')
  })
})

describe('--since on one file of a rotated log', { concurrency: 2 }, () => {
  const notice = (file, unread, glob) =>
    `--since reaches back before the first entry of logs/${file}, and ${unread} not read; name the folder, or ${join('logs', glob)}`
  const since = (time, options, ...files) =>
    withNotices(['--since', time, ...files.map((file) => `logs/${file}`)], options)
  const ROTATED = {
    'app.log.2.gz': night('text', '0'),
    'app.log.1': night('text', '1'),
    'app.log': night('json', '23'),
  }

  test('says that older files were not read', async () => {
    const options = logs(ROTATED)
    assert.deepEqual(await since('2026-03-17', options, 'app.log'), [
      night('text', '23'),
      notice('app.log', '2 older files beside it were', 'app.log*'),
    ])
    assert.deepEqual(await since('2026-03-17', options, 'app.log', 'app.log.1'), [
      night('text', '123'),
      notice('app.log.1', '1 older file beside it was', 'app.log*'),
    ])
  })

  test('says so of a dated name, and of a file that is still empty', async () => {
    const options = logs({ 'app-2026-03-17.log.gz': night('text', '0'), 'app-2026-03-18.log': '' })
    assert.deepEqual(await since('2026-03-17', options, 'app-2026-03-18.log'), [
      '',
      notice('app-2026-03-18.log', '1 older file beside it was', 'app-*.log*'),
    ])
  })

  test('is silent if the file reaches back far enough, all files are named, or none is older', async () => {
    const options = logs({ ...ROTATED, 'web.log': night('text', '3'), 'web.log.lock': '1 2\n' })
    assert.deepEqual(await since('2026-03-18 01:00', options, 'app.log'), [night('text', '23')])
    assert.deepEqual(await since('2026-03-17', options, ...Object.keys(ROTATED)), [night('text')])
    assert.deepEqual(await since('2026-03-17', options, 'web.log'), [night('text', '3')])
    assert.equal(await lslog(['--until', '2026-03-19', 'logs/app.log'], options), night('text', '23'))
  })
})
