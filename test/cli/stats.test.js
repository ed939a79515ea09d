import assert from 'node:assert/strict'
import { test } from 'node:test'
import { lslog, night } from '../support/cli.js'

test('--stats shows when the errors happened and which logger had them', async () => {
  const input = `${night('json')}[2026-03-19 09:00:00.000][audit][backup] m\n${night('text', '333')}other\n`
  assert.equal(
    (await lslog(['--stats'], { input })).split('\n').slice(0, 19).join('\n'),
    `8 entries, 1 at error or worse, from 2026-03-17 22:00:00 to 2026-03-19 09:00:00

level                entries
error                      1
warning                    4
info                       1
debug                      1
audit                      1

logger               entries   errors
backup.db                  2        1
backup.dbx                 4
backup                     2

time                 entries                                errors
2026-03-17 21:00           2 ░░░░░░░░░░░░
2026-03-18 00:00           5 ██████░░░░░░░░░░░░░░░░░░░░░░        1 backup.db
2026-03-18 03:00           0
2026-03-18 06:00           0`,
  )
})

test('--stats copes with no entries and with no times, and gives JSON when asked', async () => {
  assert.equal(await lslog(['--stats']), '0 entries, 0 at error or worse\n')
  assert.match(
    await lslog(['--stats'], { input: '[alert] m\n' }),
    /^1 entry, 1 at error or worse\n.*\(unnamed\) +1 +1\n$/s,
  )
  assert.deepEqual(JSON.parse(await lslog(['--stats', '--json', '-l', 'err'], { input: night('text') })), {
    ...{ entries: 1, errors: 1, first: '2026-03-18T01:00:00.000Z', last: '2026-03-18T01:00:00.000Z' },
    levels: { error: 1 },
    names: { 'backup.db': { entries: 1, errors: 1 } },
  })
})
