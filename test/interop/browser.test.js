import assert from 'node:assert/strict'
import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import express from 'express'
import { inPageLogs } from 'lslog/http'
import { chromium } from 'playwright-core'
import { build } from 'vite'
import { observed, serve } from '../support/http.js'
import { LABELS } from '../support/loggers.js'
import { folder, until } from '../support/sandbox.js'
import { MODULES, onPath } from './programs.js'

const { path: executablePath, skip } = onPath('chromium')
const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]
const HOSTILE = `</pre></section><script>document.title = 'run'</script><img src=x onerror="document.title = 'run'"> café ✓`

test('in Chromium the entries stand under the page, in a colour for each level, and markup stays text', {
  skip,
}, async (t) => {
  const { log } = observed()
  const app = express()
    .use(inPageLogs({ enabled: true }))
    .get('/', (_, res) => {
      for (const label of LABELS) log[label](label)
      log.child(HOSTILE).info(HOSTILE)
      res.send(
        '<!doctype html><title>shop</title><style>pre { color: red; display: none }</style><body><h1>Shop</h1></body>',
      )
    })
  const browser = await chromium.launch({ executablePath, args: OFFLINE })
  t.after(() => browser.close())
  const page = await browser.newPage()
  await page.goto(await serve(t, app))

  const rows = await page.$$eval('#lslog pre', (all) =>
    all.map((row) => ({
      text: row.checkVisibility() && row.textContent,
      color: getComputedStyle(row).color,
      top: row.getBoundingClientRect().top,
    })),
  )
  assert.deepEqual(
    rows.map(({ text }) => text.slice(25)),
    [...LABELS.map((label) => `[${label}] ${label}`), `[info][${HOSTILE}] ${HOSTILE}`],
  )
  assert.equal(new Set(rows.map(({ color }) => color)).size, 8)
  assert.ok(rows[0].top > (await page.locator('h1').boundingBox()).y)
  assert.deepEqual([await page.title(), await page.locator('script, img').count()], ['shop', 0])
})

const SHARED_MODULE = `import ready, { Logger, output } from 'lslog'
  const log = new Logger({ name: 'app', level: 7, ids: ['db', 'net'], redact: 'pin', sync: false, display: { time: false } })
  for (const level of [0, 3, 4, 5, 6, 7]) log.log(level, 'm')
  log.child('c').info('100% of %o', 'x', [1, { pin: 1 }], { user: new Map([['pin', 2]]) })
  log.child('', { format: 'json' }).error('failed', Object.assign(new Error('lost'), { stack: 'none' }))
  log.info('%s', new (class Secret { text = 'hunter2'; [Symbol.for('nodejs.util.inspect.custom')]() { return '***' } })())
  ready.display(false); ready.info('hidden')
  globalThis.LS_LEVEL = 6; ready.info('shown'); globalThis.LS_LEVEL = null
  globalThis.LS_MASK = 'net'; log.id('db').info('hidden'); log.id('net').info('sent')
  log.child('', { file: 'app.log', fileMode: 'single', outputs: [output({ file: 'b.log', display: false })] }).warn('filed')
  console.log(log.child('', { print: false, display: true }).info('é'.repeat(9e6)).endsWith('[Truncated]'))
  console.log(/^\\[info]\\[app] done ms=[\\d.]+$/.test(log.child('', { print: false }).time()()))
  try { new Logger({ level: 'loud' }) } catch (error) { console.log(error.message.slice(0, 27)) }
  try { log.die('fatal') } catch (error) { console.log(error.message) }
  log.close().then(() => console.log('end'))`

const ON_THE_CONSOLE = [
  'error: [emergency][app] m',
  'error: [error][app] m',
  'warning: [warning][app] m',
  'log: [notice][app] m',
  'info: [info][app] m',
  'debug: [debug][app] m',
  'info: %s [info][app.c] 100% of "x" [1,{"pin":"[FILTERED]"}] user={"pin":"[FILTERED]"}',
  'error: {"level":"error","logger":"app","msg":"failed","err":{"name":"Error","message":"lost","stack":"none"}}',
  'info: [info][app] "***"',
  'info: shown',
  'info: [info][app] sent ids=net',
  'warning: lslog: there are no files here, so entries go to the console',
  'warning: [warning][app] filed',
  'warning: filed',
  'log: true',
  'log: true',
  'log: lslog: invalid level "loud"',
  'error: [critical][app] fatal',
  'log: lslog: die() was called',
  'log: end',
]

for (const [place, main] of [
  ['a page', "import './shared.js'"],
  ['a web worker', "new Worker(new URL('./shared.js', import.meta.url), { type: 'module' })"],
]) {
  test(`bundled by Vite, the core loads in ${place} and writes to the console`, { skip }, async (t) => {
    const root = folder()
    symlinkSync(MODULES, join(root, 'node_modules'), 'junction')
    writeFileSync(join(root, 'shared.js'), SHARED_MODULE)
    writeFileSync(join(root, 'main.js'), main)
    writeFileSync(
      join(root, 'index.html'),
      '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
    )
    const warnings = []
    const onwarn = ({ message }) => warnings.push(message)
    await build({ root, configFile: false, logLevel: 'silent', build: { rollupOptions: { onwarn } } })

    const browser = await chromium.launch({ executablePath, args: OFFLINE })
    t.after(() => browser.close())
    const page = await browser.newPage()
    const said = []
    page.on('console', (message) => said.push(`${message.type()}: ${message.text()}`))
    page.on('pageerror', (error) => said.push(`uncaught: ${error.message}`))
    await page.goto(await serve(t, express().use(express.static(join(root, 'dist')))))
    await until(() => /^(log: end|uncaught)/.test(said.at(-1)))
    assert.deepEqual([warnings, said], [[], ON_THE_CONSOLE])
  })
}
