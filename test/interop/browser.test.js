import assert from 'node:assert/strict'
import { test } from 'node:test'
import express from 'express'
import { inPageLogs } from 'lslog/http'
import { chromium } from 'playwright-core'
import { observed, serve } from '../support/http.js'
import { LABELS } from '../support/loggers.js'
import { onPath } from './programs.js'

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
