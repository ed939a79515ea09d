import assert from 'node:assert/strict'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { folder, launch, linesOf, newPath, ROOT, until } from './sandbox.js'

export const CLI = join(ROOT, 'dist/cli.js')

export const startCli = (args, { flags = [], ...options } = {}) =>
  launch(process.execPath, [...flags, CLI, ...args], options)

/** What the command prints, which must be all that it says. */
export async function lslog(args, options) {
  const { code, stdout, stderr } = await startCli(args, { input: '', ...options }).done
  assert.deepEqual([code, stderr], [0, ''])
  return stdout
}

/** What the command prints, and the notices that it gives beside that. */
export async function withNotices(args, options) {
  const { code, stdout, stderr } = await startCli(args, { input: '', ...options }).done
  assert.equal(code, 0, stderr)
  return [stdout, ...linesOf(stderr).map((line) => line.replace(/^lslog: /, ''))]
}

/** Gives a function that waits until the command has printed that much more, and nothing else. */
export function watching(t, child) {
  t.after(() => child.kill())
  let expected = ''
  return async (more) => {
    expected += more
    await until(() => child.output.stdout.length >= expected.length)
    assert.equal(child.output.stdout, expected)
  }
}

/** The notice on so many lines that are no entries. */
export function skipped(count) {
  const lines = count === 1 ? '1 line that is no entry' : `${count} lines that are no entries`
  return `the filters left out ${lines} (a crash report, perhaps); -g alone searches any text`
}

/** The most that the command keeps of a line, in bytes. */
export const MAX_LINE = 17 * 2 ** 20

export const cutNotice = (name) =>
  `a line or an entry of ${name} is longer than 17 MiB, so only its start is searched and shown`

export function logFile(content) {
  const file = newPath()
  writeFileSync(file, content)
  return file
}

/** Makes the folder `logs` with these files, and gives the options to run the command beside it. */
export function logs(files) {
  const cwd = folder()
  const at = (name) => join(cwd, 'logs', name)
  mkdirSync(at(''))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(at(name)), { recursive: true })
    writeFileSync(at(name), name.endsWith('.gz') ? gzipSync(content) : content)
  }
  return { cwd, at }
}

/** One night's entries, as text and as JSON. */
export const NIGHT = [
  [
    '[2026-03-17 22:00:00.000][info][backup] started files=3',
    { level: 'info', logger: 'backup', msg: 'started', files: 3 },
  ],
  [
    '[2026-03-17 23:00:00.000][debug][backup.db][run1] café user={"id":7}',
    { level: 'debug', logger: 'backup.db', tag: 'run1', msg: 'café', user: { id: 7 } },
  ],
  [
    '[2026-03-18 01:00:00.000][error][backup.db] dump failed\n  twice table="a b"\n    Error: timeout\n      at query (db.js:1:1)\n      code=ETIMEDOUT',
    {
      level: 'error',
      logger: 'backup.db',
      msg: 'dump failed\ntwice',
      err: { name: 'Error', message: 'timeout', stack: 'Error: timeout\n    at query (db.js:1:1)', code: 'ETIMEDOUT' },
      table: 'a b',
    },
  ],
  ['[2026-03-18 02:00:00.000][warning][backup.dbx] slow', { level: 'warning', logger: 'backup.dbx', msg: 'slow' }],
].map(([text, data]) => ({
  text: `${text}\n`,
  json: `${JSON.stringify({ time: `${text.slice(1, 24).replace(' ', 'T')}Z`, ...data })}\n`,
}))

/** The entries with those numbers, or all. */
export const night = (format, numbers = '0123') => [...numbers].map((number) => NIGHT[number][format]).join('')

const seconds = (line) => `${line % 60}`.padStart(2, '0')

/** What programs put before a line, given its number and the number of its source. */
export const PREFIXES = {
  'docker logs -t': (line) => `2026-03-17T16:49:${seconds(line)}.${491234000 + line}Z `,
  Compose: (line, source) => `web-${source}${' '.repeat(2 + (line % 2))}| `,
  kubectl: (_, source) => `[pod/web-7d${source}/app] `,
  CRI: (line, source) => `2026-03-17T16:49:32.${line + 1}+01:00 ${source % 2 ? 'stdout' : 'stderr'} F `,
  journalctl: (line, source) => `Mar  7 16:49:${seconds(line)} host node[12${source}]: `,
  pm2: (line, source) => `${source}|app      | 2026-03-17T16:49:${seconds(line)}: `,
  concurrently: (_, source) => `[${source}] `,
  'grep -H': (_, source) => `logs/app-${source}.log:`,
  'grep -Hn -A9': (line, source) => (line % 3 ? `app${source}.log-${line + 8}-` : `app${source}.log:${line + 8}:`),
}
