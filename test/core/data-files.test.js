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
