// Runs the examples in the README and the docs.
import assert from 'node:assert/strict'
import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { NOW } from './loggers.js'
import { folder, launch, ROOT, read, until } from './sandbox.js'
import { tcpServer } from './syslog-server.js'

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

/** The fenced blocks of a page. */
export function blocksOf(page) {
  const text = read(join(ROOT, page))
  return [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(({ 1: kind, 2: body, index }) => ({
    kind,
    body,
    place: `${page}:${text.slice(0, index).split('\n').length}`,
  }))
}

/** The links of the pages under that folder that lead to no file, or to no heading in it. */
export function brokenLinks(root) {
  const headingsOf = (file) =>
    read(file)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      )
  return PAGES.flatMap((page) =>
    [...read(join(root, page)).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)]
      .filter(([, target, anchor]) => {
        const file = target ? join(root, dirname(page), target) : join(root, page)
        return !existsSync(file) || (anchor && !headingsOf(file).includes(anchor))
      })
      .map(([link]) => `${page}: ${link}`),
  )
}

export const needsPeer = (source) => /from '(?!lslog|node:)/.test(source)

/** What a script prints with the clock stopped, as if it lay in /srv/app. */
export async function printedBy(source, { cwd = folder(), env } = {}) {
  writeFileSync(join(cwd, 'example.mjs'), source)
  const flags = ['--import', `data:text/javascript,Date.now=performance.now=()=>${NOW}`]
  const { code, stdout, stderr } = await launch(process.execPath, [...flags, 'example.mjs'], { cwd, env }).done
  assert.deepEqual([code, stderr], [0, ''])
  return stdout.replaceAll(pathToFileURL(cwd).href, 'file:///srv/app')
}

/** Tests each chosen script against the `text` block after it. A `json` block before it is its log.json. */
export function testExamples(isChosen, makeFolder = folder) {
  for (const blocks of PAGES.map(blocksOf)) {
    for (const [at, { kind, body, place }] of blocks.entries()) {
      if (kind !== 'js' || !isChosen(body)) continue
      test(`the example at ${place} prints what the page says`, async (t) => {
        const cwd = makeFolder()
        if (blocks[at - 1]?.kind === 'json') writeFileSync(join(cwd, 'log.json'), blocks[at - 1].body)
        const { port, messages } = await tcpServer(t)
        const printed = await printedBy(body, { cwd, env: { SYSLOG_HOST: '127.0.0.1', SYSLOG_PORT: `${port}` } })
        assert.equal(printed, blocks[at + 1]?.kind === 'text' ? blocks[at + 1].body : '')
        if (body.includes('SYSLOG_PORT'))
          assert.match(await until(() => messages[0]), /^<131>1 .* backup failed table=orders$/)
      })
    }
  }
}
