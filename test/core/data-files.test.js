// `child(scan, { file })` may be meant as a field, so it must not append to a file of data.
import assert from 'node:assert/strict'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, test } from 'node:test'
import { folder, read, run } from '../support/sandbox.js'

/** Runs `scan` twice for a file with that content. Gives what was printed, and what was added to the file. */
async function scanned(name, content, options = '{ file }') {
  const cwd = folder()
  const file = join(cwd, name)
  mkdirSync(dirname(file), { recursive: true })
  if (content !== undefined) writeFileSync(file, content)
  const source = `log.display(false); function scan(file) { log.child(scan, ${options}).warn('skipped') }
    scan('${name}'); scan('${name}')`
  const { stdout, stderr } = await run(source, { cwd })
  return { stdout, stderr, added: read(file).slice(content?.length) }
}

describe('a child whose only option is a file', { concurrency: 2 }, () => {
  const DATA = {
    'orders.csv': 'id,level,created\n1,ERROR,2026-03-17 16:49:32\n',
    'readings.csv': '2026-03-17 16:49:32,21.5\n',
    'catalog.json': '{"level":3,"name":"dungeon"}',
    'log.js': '// DEBUG helpers\nexport const log = 1\n',
    'settings.ini': '[debug]\non=1\n',
    'changelog.txt': 'Errors are shown in red.\n',
    'logo.png': '\x00PNG\r\n',
    notes: 'buy milk',
  }
  for (const [name, content] of Object.entries(DATA)) {
    test(`leaves ${name} untouched, writes where its parent does, and warns once`, async () => {
      assert.deepEqual(await scanned(name, content), {
        stdout: 'skipped\nskipped\n',
        stderr: `lslog: child() leaves '${name}' alone, as it is no log; for a log in it, write: log.child('scan', { file: '${name}', writeMode: 'a' }); for a field, write: log.child('scan').child({ file: '${name}' })\n`,
        added: '',
      })
    })
  }

  const LOGS = {
    'a new file, which then holds lines with no tags': ['new.csv', undefined],
    'an empty file': ['empty.csv', ''],
    'a log by its name, with a header': ['app.log', 'Nightly run\n'],
    'a rotated log': ['app.log.2026-03-17.001', 'own layout\n'],
    'a file in a folder of logs': ['logs/worker', 'own layout\n'],
    "lslog's text": ['audit.txt', '[2026-03-17 16:49:32.491][warning] a\n'],
    "lslog's text with no time": ['audit.txt', '[warning][app] a\n'],
    "lslog's text under a header": ['audit.txt', 'Nightly run\r\n===\r\n[2026-03-17 16:49:32.491][warning] a\r\n'],
    "lslog's JSON": ['audit.json', '{"time":"2026-03-17T16:49:32.491Z","level":"warning","msg":"a"}\n'],
    "pino's JSON": ['audit.json', '{"level":40,"time":1773766172491,"msg":"a"}\n'],
    'a layout that starts with a time': ['audit.txt', '16:49:32 db: slow\n'],
    'a layout that starts with a level': ['audit.txt', 'WARNING db slow\n'],
    'data, if writeMode is given too': ['orders.csv', 'id\n', `{ file, writeMode: 'a' }`],
  }
  for (const [what, args] of Object.entries(LOGS)) {
    test(`appends to ${what}`, async () => {
      assert.deepEqual(await scanned(...args), { stdout: '', stderr: '', added: 'skipped\nskipped\n' })
    })
  }
})

describe('the next run of a child whose only option is a file', { concurrency: 2 }, () => {
  const STYLES = [
    'format: tabs',
    'format: tabs, display: { time: false }',
    'color: true',
    'format: pretty, color: true, display: { time: false }',
    "format: pattern('%c{1}|%-5.5p|%R|%X{job}|%m')",
    "format: pattern('%d{dd MMM yyyy, EEE} %10c %m')",
    "format: pattern('%m <%p>')",
    'display: { time: false }',
    'display: { time: false, label: false }',
    'display: { time: false, label: false, name: false, pid: true, proc: true }',
    "format: 'json', display: { time: false, label: false }, tag: () => process.pid",
    'format: pinoJson, display: { time: false }',
  ]
  const runIn = (cwd, options, file) =>
    run(
      `import { pattern, pinoJson, pretty, tabs } from 'lslog/layouts'
      new Logger({ name: 'app', ${options} }).child('audit', { file: '${file}' }).critical('seen', { job: process.pid })`,
      { cwd },
    )

  for (const options of STYLES) {
    test(`with ${options} appends to its own log, and leaves data alone`, async () => {
      const cwd = folder()
      writeFileSync(join(cwd, 'orders.csv'), '[id] name|price,\t1 <2>\n')
      await runIn(cwd, options, 'audit.tsv')
      const [second, onData] = await Promise.all([runIn(cwd, options, 'audit.tsv'), runIn(cwd, options, 'orders.csv')])
      assert.deepEqual([second.stdout, second.stderr, read(join(cwd, 'audit.tsv')).match(/seen/g).length], ['', '', 2])
      assert.match(onData.stderr, /as it is no log/)
    })
  }

  for (const options of ['display: false', "format: pattern('%m')", 'format: ({ message }) => message']) {
    test(`with ${options}, where any text would fit, cannot tell its log from data`, async () => {
      const cwd = folder()
      await runIn(cwd, options, 'audit.tsv')
      assert.match((await runIn(cwd, options, 'audit.tsv')).stderr, /as it is no log/)
    })
  }
})
