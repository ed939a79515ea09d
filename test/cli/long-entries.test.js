import assert from 'node:assert/strict'
import { appendFileSync } from 'node:fs'
import { test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { cutNotice, logFile, lslog, MAX_LINE, startCli, withNotices } from '../support/cli.js'
import { newPath, numbered, read, run, until } from '../support/sandbox.js'

/** A log whose one entry is as long as lslog lets it be, and has the field `last=1`. */
async function longest(options, args) {
  const file = newPath()
  await run(`new Logger({ file: ${JSON.stringify(file)}, ...${JSON.stringify(options)} }).error(${args}, { last: 1 })`)
  assert.ok(Buffer.byteLength(read(file)) > 15 * 2 ** 20)
  return file
}

for (const [what, options, args] of [
  ['line of text', {}, `'x'.repeat(2e7)`],
  ['line of JSON', { format: 'json' }, `'上'.repeat(7e6)`],
  ['entry of many lines', {}, `('x'.repeat(999) + '\\n').repeat(2e4)`],
]) {
  test(`the longest ${what} that lslog writes is read whole`, async () => {
    const file = await longest(options, args)
    const flags = ['-w', 'last=1', ...(options.format ? ['--json'] : [])]
    const written = read(file)
    assert.ok((await lslog([...flags, file])) === written, 'from a file')
    assert.ok((await lslog([...flags, '-n', '1', file])) === written, 'from its end')
    assert.ok((await lslog(flags, { input: gzipSync(written) })) === written, 'from a compressed pipe')
  })
}

test('an entry that its colour codes take past 16 MiB is read whole', async () => {
  const fields = numbered(1e5, ' \x1b[2mkey').join('=\x1b[0m1')
  const file = logFile(`[error] ${'x'.repeat(15 * 2 ** 20)}${fields}=\x1b[0m1 last=1\n`)
  assert.match(await lslog(['-w', 'last=1', '--stats', file]), /^1 entry/)
})

test('stderr says once of each input that a longer line was cut, with or without a filter', async () => {
  const long = `[error] ${'x'.repeat(MAX_LINE)} a=1\n`
  const file = logFile(long.repeat(2))
  assert.deepEqual(await withNotices(['-l', 'alert', '-n', '1', file]), ['', cutNotice(file)])
  const [output, ...notices] = await withNotices([], { input: long })
  assert.ok(output === `${long.slice(0, MAX_LINE)}[Truncated]\n`)
  assert.deepEqual(notices, [cutNotice('stdin')])
})

test('-f says that a new line was cut', async (t) => {
  const file = logFile('[alert] ready\n')
  const child = startCli(['-f', '-l', 'alert', file])
  t.after(() => child.kill())
  await until(() => child.output.stdout)
  appendFileSync(file, `[info] ${'x'.repeat(MAX_LINE)}\n[alert] next\n`)
  await until(() => child.output.stdout.endsWith('next\n') && child.output.stderr)
  assert.equal(child.output.stderr, `lslog: ${cutNotice(file)}\n`)
})
