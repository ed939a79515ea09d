// Runs the examples in the README and the docs.
import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, existsSync, openSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { NOW } from './loggers.js'
import { folder, launch, newPath, ROOT, read, until } from './sandbox.js'
import { tcpServer } from './syslog-server.js'

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

/** The fenced blocks of a page. */
export function blocksOf(page, root = ROOT) {
  const text = read(join(root, page))
  return [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(({ 1: kind, 2: body, index }) => ({
    kind,
    body,
    place: `${page}:${text.slice(0, index).split('\n').length}`,
  }))
}

/** The first block of a page that holds that text. */
export const blockWith = (page, text) => blocksOf(page).find(({ body }) => body.includes(text)).body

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

export const STOPPED_CLOCK = ['--import', `data:text/javascript,Date.now=performance.now=()=>${NOW}`]

/** Puts the pages' folder and id of a run in the place of this run's. */
const asInThePages = (text, cwd) =>
  text.replaceAll(pathToFileURL(cwd).href, 'file:///srv/app').replace(/(?<= call=)\w{9}(?=-)/g, 'c3fa91b07')

/** What a script prints with the clock stopped, as if it lay in /srv/app. */
export async function printedBy(source, { cwd = folder(), env } = {}) {
  writeFileSync(join(cwd, 'example.mjs'), source)
  const args = [...STOPPED_CLOCK, 'example.mjs']
  const { code, stdout, stderr } = await launch(process.execPath, args, { cwd, env }).done
  assert.deepEqual([code, stderr], [0, ''])
  return asInThePages(stdout, cwd)
}

/** Runs Node with both of its streams on one screen, so that they keep their order. `redirect` moves one to a file. */
async function onScreen(args, { cwd, env, redirect, target }) {
  const screen = newPath('screen')
  const shown = openSync(screen, 'a')
  const moved = redirect && openSync(target === '/dev/null' ? newPath() : resolve(cwd, target), 'w')
  const stdio = ['ignore', redirect === '>' ? moved : shown, redirect === '2>' ? moved : shown]
  const options = { cwd, stdio, env: { ...process.env, NODE_TEST_CONTEXT: undefined, NODE_ENV: undefined, ...env } }
  const [code] = await once(spawn(process.execPath, [...STOPPED_CLOCK, ...args], options), 'close')
  for (const descriptor of [shown, moved].filter(Boolean)) closeSync(descriptor)
  return { code, text: read(screen) }
}

/** Does what a shell would with the few commands that the pages use, so that the tests need only Node. */
async function typed(line, { source, cwd, lastCode }) {
  const [, variables, command, redirect, target] = /^((?:\w+=\S+ )*)(.*?)(?: (2?>) (\S+))?$/.exec(line)
  const env = Object.fromEntries([...variables.matchAll(/(\w+)=(\S+)/g)].map(([, name, value]) => [name, value]))
  const [program, first, ...rest] = command.split(' ')
  const options = { cwd, env, redirect, target }
  if (program === 'cat') return { code: 0, text: read(join(cwd, first)) }
  if (program === 'ls') return { code: 0, text: `${readdirSync(join(cwd, first)).sort().join('  ')}\n` }
  if (command === 'echo $?') return { code: 0, text: `${lastCode}\n` }
  if (program === 'npx' && first === 'lslog') return onScreen([join(ROOT, 'dist/cli.js'), ...rest], options)
  assert.equal(program, 'node', `the tests cannot run: ${line}`)
  writeFileSync(join(cwd, first), source)
  return onScreen([first, ...rest], options)
}

/** Types each command of a `console` block, and gives the block as it comes out. `node` runs the script, by any name. */
async function replayed(block, source, cwd) {
  let screen = ''
  let lastCode = 0
  for (const [prompt, line] of block.matchAll(/^\$ (.*)\n/gm)) {
    if (line !== 'echo $?') assert.equal(lastCode, 0, screen)
    const { code, text } = await typed(line, { source, cwd, lastCode })
    screen += prompt + text
    lastCode = code
  }
  assert.equal(lastCode, 0, screen)
  return asInThePages(screen, cwd)
}

const runsScript = (block) => block?.kind === 'console' && /^\$ (\w+=\S+ )*node /.test(block.body)

/**
 * Tests each chosen script against the block after it: a `text` block of what it prints, or a `console` block of
 * commands that starts with `node`. A `json` block before it is its log.json.
 */
export function testExamples(isChosen, makeFolder = folder) {
  for (const blocks of PAGES.map((page) => blocksOf(page))) {
    for (const [at, { kind, body, place }] of blocks.entries()) {
      if (kind !== 'js' || !isChosen(body)) continue
      test(`the example at ${place} prints what the page says`, async (t) => {
        const cwd = makeFolder()
        if (blocks[at - 1]?.kind === 'json') writeFileSync(join(cwd, 'log.json'), blocks[at - 1].body)
        const next = blocks[at + 1]
        if (runsScript(next)) return assert.equal(await replayed(next.body, body, cwd), next.body)
        const { port, messages } = await tcpServer(t)
        const printed = await printedBy(body, { cwd, env: { SYSLOG_HOST: '127.0.0.1', SYSLOG_PORT: `${port}` } })
        assert.equal(printed, next?.kind === 'text' ? next.body : '')
        if (body.includes('SYSLOG_PORT'))
          assert.match(await until(() => messages[0]), /^<131>1 .* backup failed table=orders$/)
      })
    }
  }
}
