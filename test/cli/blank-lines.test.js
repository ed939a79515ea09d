import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { logFile, lslog, PREFIXES, startCli } from '../support/cli.js'
import { errorAt, quiet } from '../support/loggers.js'
import { linesOf, until } from '../support/sandbox.js'

const UNINDENTED = [' ', '\t']
const DEEP = ['    ', '      ', ' '.repeat(40)]
const BLANKS = [...UNINDENTED, ...DEEP, '  ', '   ', '  \t', '  \u00a0', '  \n    \n  ']
const log = quiet({ display: { time: false } })
const ENTRIES = {
  fields: log.info('m', { a: 1, b: 'x' }),
  'two lines and fields': log.info('one\n\ntwo', { a: 1 }),
  'an error': log.error('m', errorAt('boom')),
  'fields and an error': log.error('m', errorAt('boom\n\nagain', { code: 'E' }), { a: 1 }),
  'a dump': log.dump({ a: [1] }),
  'a call stack': log.info('m', { a: 1, stack: '    at a (b.js:1:1)' }),
}

async function assertReadAlike(changed, clean) {
  for (const args of [[], ['--json']])
    assert.equal(await lslog([...args, logFile(changed)]), await lslog([...args, logFile(clean)]))
}

describe('a line of white space', { concurrency: 2 }, () => {
  for (const [parts, entry] of Object.entries(ENTRIES)) {
    test(`that lslog would not write changes nothing after an entry with ${parts}`, async () => {
      const blanks = entry.includes('\n    ') ? [...UNINDENTED, ...DEEP] : UNINDENTED
      await assertReadAlike(blanks.map((blank) => `${entry}\n${blank}\n`).join(''), `${entry}\n`.repeat(blanks.length))
    })
  }

  test('changes nothing between the fields and the error, or under a frame', async () => {
    const entry = `${ENTRIES['fields and an error']}\n`
    const changed = BLANKS.map((blank) => entry.replace('a=1\n', '$&    \n').replace(':1)\n', `$&${blank}\n`))
    await assertReadAlike(changed.join(''), entry.repeat(BLANKS.length))
  })

  test('changes nothing behind a prefix', async () => {
    const clean = ENTRIES['fields and an error']
    for (const prefix of [PREFIXES.Compose, PREFIXES.CRI]) {
      const prefixed = (text) => linesOf(text).map((line) => `${prefix(1, 1)}${line}\n`)
      await assertReadAlike(prefixed(`${clean.replace('\n', '\n    \n')}\n      `).join(''), prefixed(clean).join(''))
    }
  })

  test('adds nothing to an entry that a live pipe has already printed', async () => {
    const child = startCli([])
    child.stdin.write('[info] m a=1\n')
    await until(() => child.output.stdout)
    child.stdin.end('   \n[info] next\n')
    assert.equal((await child.done).stdout, '[info] m a=1\n[info] next\n')
  })

  test('stays where it is a line of the message', async () => {
    const messages = ['ends\n', 'a=1\n\nb', 'a=1\n\n  b\n  c']
    const input = messages.map((message) => `${log.info(message)}\n`).join('')
    assert.equal(await lslog([], { input }), input)
    assert.deepEqual(
      linesOf(await lslog(['--json'], { input })).map((line) => JSON.parse(line).msg),
      messages,
    )
  })

  test('ends a message whose last words look like fields, an error or a dump', async () => {
    const texts = ['make said: status=2', 'a\nb=1 c="x y"', 'got\n  Error: x\n    at y (z.js:1:1)', 'rows\n  1\n  2']
    const ends = ['\n', '\n\n', '\n ', '\n  ', '\n    ', '\n\t', '\n  \n']
    const calls = texts
      .flatMap((text) => ends.map((end) => text + end))
      .flatMap((message) => [[message], [message, { a: 1 }], [message, errorAt('boom')]])
    const input = calls.map((args) => `${log.info(...args)}\n`).join('')
    assert.equal(await lslog([], { input }), input)
    for (const prefix of ['', PREFIXES.Compose(1, 1)]) {
      const read = linesOf(await lslog(['--json'], { input: input.replace(/^(?=.)/gm, prefix) })).map(JSON.parse)
      assert.deepEqual(
        read.map(({ level, msg, err, ...fields }) => [msg, err?.message, fields]),
        calls.map(([message, more]) => [message, more?.message, more?.a ? more : {}]),
      )
    }
  })
})

test('a tab or a no-break space at the end of a line does not hide its fields', async () => {
  const input = '[info] m a=x\t\n[info] m a=x \u00a0\n'
  assert.equal(await lslog(['--json'], { input }), '{"level":"info","msg":"m","a":"x"}\n'.repeat(2))
})
