import assert from 'node:assert/strict'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { transformSync } from 'esbuild'
import { Logger } from 'lslog'
import { pattern } from 'lslog/layouts'
import { startCli } from './support/cli.js'
import { blocksOf, blockWith, brokenLinks, needsPeer, printedBy, testExamples } from './support/examples.js'
import { request } from './support/http.js'
import { folder, launch, linesOf, ROOT, read, run, until } from './support/sandbox.js'

const EXAMPLES = join(ROOT, 'docs/examples')
const startExample = (name, args = [], options) => launch(process.execPath, [join(EXAMPLES, name), ...args], options)
const withoutTimes = (text) => linesOf(text.replace(/^\[[\d :.-]+\]/gm, ''))

describe('the pages', { concurrency: 2 }, () => {
  testExamples((source) => !needsPeer(source))

  for (const { body, place } of blocksOf('docs/command.md').filter(({ kind }) => kind === 'console')) {
    test(`the command prints what ${place} says`, async () => {
      let session = ''
      for (const [line, typed] of body.matchAll(/^\$ lslog (.*)\n/gm)) {
        const args = typed.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ''))
        const { code, stdout, stderr } = await startCli(args, { cwd: EXAMPLES, input: '' }).done
        assert.equal(code, 0)
        session += line + stdout + stderr
      }
      assert.equal(session, body)
    })
  }

  test("the README's first script is shown, and so run, as it is and under LS_LEVEL=debug", () => {
    const blocks = blocksOf('README.md')
    const { body } = blocks[blocks.findIndex(({ kind }) => kind === 'js') + 1]
    assert.deepEqual(body.match(/^\$ .*/gm), ['$ node backup.mjs', '$ LS_LEVEL=debug node backup.mjs'])
  })

  test("the README's picture of a tree has the calls and entries of its script", async () => {
    const cwd = folder()
    await printedBy(blockWith('README.md', '// sync.mjs'), { cwd })
    const { stdout } = await startCli(['--tree', 'sync.log'], { cwd, input: '' }).done
    const drawn = read(join(ROOT, 'docs/tree.svg'))
      .match(/^<text .*/gm)
      .join('\n')
      .replace(/<[^>]*>/g, '')
      .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    const steady = (text) => withoutTimes(text.replace(/[\d.]+ m?s\b/g, '')).filter((line) => !/^\$| at /.test(line))
    assert.deepEqual(steady(drawn), steady(stdout))
    assert.match(stdout, /upload file=b\.iso .*✗ failed/)
  })

  test('the tables of widths and of shortened names say what each pattern gives', () => {
    const rows = [...read(join(ROOT, 'docs/layouts.md')).matchAll(/^\| `(\[?%.*?)` \| `([^`]*)` \| .+ \|$/gm)]
    const cases = rows.filter(([, , result]) => !result.startsWith('%'))
    assert.equal(cases.length, 11)
    for (const [, patterns, result] of cases) {
      for (const text of patterns.split('`, `')) {
        const log = new Logger({ name: 'shop.orders.store.Pool', print: false, format: pattern(text) })
        assert.equal(log.warn({ n: 42 }), result)
      }
    }
  })

  test("esbuild's --drop-labels strips the labelled calls", async () => {
    const { body } = blocksOf('docs/performance.md').find(({ body }) => body.includes('DEBUG:'))
    assert.equal(await printedBy(transformSync(body, { dropLabels: ['DEBUG'] }).code), 'always\n')
  })

  test('every link leads to a file, and to a heading in it', () => {
    assert.deepEqual(brokenLinks(ROOT), [])
  })
})

describe('the starters', { concurrency: 2 }, () => {
  test('the demo shows a script, children, a change of LS_LEVEL and LS_MASK, and traced calls', async () => {
    const { stdout } = await startExample('demo.js').done
    assert.deepEqual(
      withoutTimes(stdout.replace(/ call=\S+ ms=\S+/g, '')).filter((line) => line.startsWith('[')),
      [
        '[warning] disk nearly full free=2G',
        '[info][backup.scan] found 1 file',
        '[info][backup.copy] copied file=/etc/hosts',
        '[debug][backup.copy] opening /etc/hosts ids=fs',
        '[info][backup.copy] copied file=/etc/hosts',
        '[error][backup.sync] failed in="sync > upload" file=b.txt',
        '[warning][backup.upload] never finished in="sync > upload" file=c.txt',
      ],
    )
  })

  test('the library logs by itself, then as the program says', async () => {
    const { stdout, stderr } = await run(`import { configure } from 'lslog/app'
      import { retry } from '${pathToFileURL(join(EXAMPLES, 'library.js'))}'
      let calls = 0
      await retry(function ping() { if (++calls === 1) throw new Error('busy') })
      configure({ level: 'debug' })
      await retry(function pong() {})`)
    assert.deepEqual([stderr, stdout].map(withoutTimes), [
      ['[warning][retry.ping] failed: busy attempt=1'],
      ['[debug][retry.pong] trying attempt=1'],
    ])
  })

  test('the workers get a file each', async () => {
    const logs = folder()
    await startExample('workers.js', [logs]).done
    const written = readdirSync(logs).map((name) => [name, JSON.parse(read(join(logs, name))).worker])
    assert.deepEqual(written, [
      ['worker-1.log', '1'],
      ['worker-2.log', '2'],
    ])
  })

  test('the server logs a request, and shows its entries in the page', async (t) => {
    const server = startExample('server.js', [], { env: { PORT: '0', NODE_ENV: 'development' } })
    t.after(() => server.kill())
    const [url] = await until(() => /http:\S+(?=\n)/.exec(server.output.stdout))
    const { text } = await request(url, { headers: { 'x-request-id': 'r1' } })
    assert.match(text, /<h1>Hello<\/h1>.*\[debug\]\[web\.home\] rendering reqId=r1</s)
    await until(() => server.output.stdout.includes('request'))
    assert.match(server.output.stdout, /\[info\]\[web\] request completed reqId=r1 method=GET url=\/ status=200 ms=/)
  })
})
