// The answers of docs/how-do-i.md that need another package or a terminal, and the starter that needs tar.
import assert from 'node:assert/strict'
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { blockWith } from '../support/examples.js'
import { folder, launch, linesOf, ROOT, read } from '../support/sandbox.js'
import { MODULES, onPath } from './programs.js'

const answerWith = (text) => blockWith('docs/how-do-i.md', text)
const withoutTimes = (text) => linesOf(text.replace(/^\[[\d :.-]+\]/gm, ''))
const node = (args, options) => launch(process.execPath, args, options).done

function projectWith(source) {
  const cwd = folder()
  symlinkSync(MODULES, join(cwd, 'node_modules'), 'junction')
  writeFileSync(join(cwd, 'app.mjs'), source)
  return cwd
}

describe("a command's output", () => {
  const start = linesOf(answerWith('spawn(')).slice(0, -3).join('\n')

  for (const library of ['execa', 'zx']) {
    async function building(exitCode) {
      const cwd = projectWith(`${start}\n${answerWith(`from '${library}'`)}`)
      writeFileSync(join(cwd, 'build.js'), `console.log('café'); console.error('oops'); process.exitCode = ${exitCode}`)
      const { code, stdout, stderr } = await node(['app.mjs'], { cwd })
      assert.deepEqual(withoutTimes(stdout).sort(), ['[info][build] café', '[warning][build] oops'])
      return { code, stderr }
    }

    test(`is logged with ${library}, and printed nowhere else`, async () => {
      assert.deepEqual(await building(0), { code: 0, stderr: '' })
    })

    test(`is logged with ${library} when the command fails, which still fails the script`, async () => {
      assert.equal((await building(2)).code, 1)
    })
  }
})

/** What a terminal shows in the end. It knows the codes that ora and cli-progress move and erase with. */
function screenOf(printed) {
  const rows = ['']
  let [row, column] = [0, 0]
  for (const [text, count, code] of printed.matchAll(/\x1b\[([?\d;]*)([A-Za-z])|\x1b[78]|./gsu)) {
    if (text === '\n') row++
    else if (text === '\r') column = 0
    else if (code === 'A') row -= Number(count || 1)
    else if (code === 'G') column = Number(count || 1) - 1
    else if (code === 'K') rows[row] = count === '2' ? '' : rows[row].slice(0, column)
    else if (code === 'J') rows.splice(row, Infinity, rows[row].slice(0, column))
    else if (code) assert.match(code, /[mhl]/)
    else if (text[0] !== '\x1b')
      rows[row] = rows[row].padEnd(column).slice(0, column) + text + rows[row].slice(++column)
    rows[row] ??= ''
  }
  return withoutTimes(rows.join('\n'))
}

const script = onPath('script')

describe('on a terminal', {
  skip: script.skip || (process.platform !== 'linux' && "it needs util-linux's script"),
}, () => {
  async function shownBy(source) {
    const command = `stty cols 100 rows 24; "${process.execPath}" app.mjs`
    const options = { cwd: projectWith(source), env: { TERM: 'xterm', CI: undefined } }
    const { code, stdout } = await launch(script.path, ['-qec', command, '/dev/null'], options).done
    assert.equal(code, 0, stdout)
    return screenOf(stdout).map((line) => line.replace(/ \[[=-]+\] (\d+%).*/, ' $1'))
  }

  test("an entry stands above ora's spinner", async () => {
    assert.deepEqual(await shownBy(answerWith("from 'ora'")), ['[warning] slow disk', '✔ copying'])
  })

  test("an entry stands above cli-progress's bar", async () => {
    assert.deepEqual(await shownBy(answerWith('MultiBar')), ['[warning] slow disk', 'progress 100%'])
  })

  test('an entry of two lines leaves nothing of two bars, and one after the bars is shown too', async () => {
    const more = `bars.create(4, 1); bars.update(); log.warn('one\\ntwo'); bars.stop(); log.warn('after')`
    assert.deepEqual(await shownBy(answerWith('MultiBar').replace('if (bars.isActive) bars.stop()', more)), [
      '[warning] slow disk',
      '[warning] one',
      '  two',
      'progress 100%',
      'progress 25%',
      '[warning] after',
    ])
  })
})

test('without a terminal, the answer for cli-progress prints the entry and no bar', async () => {
  const { stderr } = await node(['app.mjs'], { cwd: projectWith(answerWith('MultiBar')) })
  assert.deepEqual(withoutTimes(stderr), ['[warning] slow disk'])
})

test('an annotation is one line with the stack, and only errors in GitHub Actions get one', async () => {
  const cwd = projectWith(`${answerWith('::error::')}
    log.warn('no annotation')
    log.error('failed', Object.assign(new Error('%0A'), { stack: 'Error: %0A\\r\\n    at a.js:1:1' }))`)
  const annotationsUnder = async (GITHUB_ACTIONS) =>
    linesOf((await node(['app.mjs'], { cwd, env: { GITHUB_ACTIONS } })).stdout).filter((line) => line.startsWith('::'))
  assert.deepEqual(await annotationsUnder('true'), [
    '::error::disk 100%25 full%0Agiving up',
    '::error::failed%0AError: %250A%0D%0A    at a.js:1:1',
  ])
  assert.deepEqual(await annotationsUnder(undefined), [])
})

test('a logged error fails the script under LS_LEVEL=off too, and a warning does not', async () => {
  const source = answerWith('failOnError')
  const silenced = await node(['app.mjs'], { cwd: projectWith(source), env: { LS_LEVEL: 'off' } })
  assert.deepEqual([silenced.code, silenced.stdout], [1, ''])
  assert.equal((await node(['app.mjs'], { cwd: projectWith(source.replace('.error(', '.warn(')) })).code, 0)
})

test('an entry with no level lands in the file for errors', async () => {
  const cwd = projectWith(`${answerWith("file: 'errors.log'")}; log.write('no level'); log.notice('a level')`)
  await node(['app.mjs'], { cwd })
  assert.deepEqual(withoutTimes(read(join(cwd, 'errors.log'))), ['[error] no reply', '[notice] no level'])
})

test('--trace-exit names the line of a process.exit(), of which traced says nothing', async () => {
  const cwd = projectWith(`${answerWith('never settles')}process.exit()`)
  const { stdout, stderr } = await node(['--trace-exit', 'app.mjs'], { cwd })
  assert.equal(stdout, '')
  assert.match(stderr, /app\.mjs:11:/)
})

describe('the starter script.js', { skip: onPath('tar').skip }, () => {
  async function backUp(folders, env) {
    const cwd = folder()
    mkdirSync(join(cwd, 'home'))
    writeFileSync(join(cwd, 'home/notes'), 'abc')
    const { code, stdout, stderr } = await node([join(ROOT, 'docs/examples/script.js'), ...folders], { cwd, env })
    assert.equal(stderr, '')
    const kept = withoutTimes(read(join(cwd, 'backup.log')))
    return { code, shown: withoutTimes(stdout), kept, isSaved: existsSync(join(cwd, 'home.tar.gz')) }
  }
  const HOME = [
    '[info][backup.archive] writing folder=home target=home.tar.gz',
    '[debug][backup.archive.tar] home/ folder=home',
    '[debug][backup.archive.tar] home/notes folder=home',
    '[info][backup.archive] done folder=home',
  ]

  test('prints nothing on a good run, and leaves a full file', async () => {
    assert.deepEqual(await backUp(['home']), { code: 0, shown: [], kept: HOME, isSaved: true })
  })

  test('shows more under LS_LEVEL, and leaves the same file', async () => {
    const { shown, kept } = await backUp(['home'], { LS_LEVEL: 'info' })
    assert.deepEqual([shown, kept], [[HOME[0], HOME[3]], HOME])
  })

  test("shows only the failed job's entries, with what tar said, and finishes the other job", async () => {
    const { code, shown, kept } = await backUp(['home', 'gone'], { LC_ALL: 'C' })
    const isOfHome = (line) => line.includes('folder=home')
    assert.deepEqual([code, kept.filter(isOfHome), kept.filter((line) => !isOfHome(line))], [1, HOME, shown])
    assert.match(
      shown.join('\n'),
      /^\S+ writing folder=gone.*No such file.*\n\[error\]\[backup\] not saved folder=gone\n {4}Error: tar exited with 2\n/s,
    )
  })

  test('says how to call it', async () => {
    const { code, shown } = await backUp([])
    assert.deepEqual([code, shown], [1, ['[critical][backup] usage: script.js FOLDER...']])
  })
})
