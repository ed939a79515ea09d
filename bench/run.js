// npm run bench -- [--all] [--rounds N] [--write] [FILTER]
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { CASES } from './cases.js'
import { FOOTPRINT } from './footprint.js'
import { loopRound } from './loop.js'
import { PROGRAMS } from './programs.js'
import { chart, machine, summarise, table } from './report.js'
import { SERVERS, serverRound } from './servers.js'

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { all: { type: 'boolean' }, rounds: { type: 'string', default: '3' }, write: { type: 'boolean' } },
})
const rounds = Number(flags.rounds)
const filter = positionals.length > 0 && new RegExp(positionals.join('|'), 'i')
const chosen = (all) =>
  Object.entries(all).filter(([title, { short }]) => (filter ? filter.test(title) : flags.all || short))

async function programRound(_title, { contenders }, names) {
  const times = []
  for (const name of names) times.push(await contenders[name]())
  return times
}

const cases = [
  ...chosen(CASES).map((item) => [...item, loopRound]),
  ...chosen(SERVERS).map((item) => [...item, serverRound]),
  ...chosen(PROGRAMS).map((item) => [...item, programRound]),
]
if (cases.length + chosen(FOOTPRINT).length === 0 || !(rounds >= 1) || (flags.write && (filter || !flags.all))) {
  console.error('Give --rounds a number, a filter that matches some case, and --write with --all and no filter.')
  process.exit(2)
}

const rows = []
for (const [index, [title, details, runRound]] of cases.entries()) {
  console.error(`[${index + 1}/${cases.length}] ${title}`)
  const names = Object.keys(details.contenders)
  const samples = Object.fromEntries(names.map((name) => [name, []]))
  for (let round = 0; round < rounds * (details.repeats ?? 1); round++) {
    const order = round % 2 ? names.toReversed() : names
    for (const [at, ns] of (await runRound(title, details, order)).entries()) samples[order[at]].push(ns)
  }
  rows.push({ ...summarise(title, samples), short: details.short })
}

const facts = []
for (const [title, measure] of chosen(FOOTPRINT)) {
  console.error(title)
  facts.push(`- ${title[0].toUpperCase()}${title.slice(1)}: ${await measure()}.`)
}

const [first, others] = [rows.filter(({ short }) => short), rows.filter(({ short }) => !short)]
const parts = [
  `Measured in ${rounds} rounds on ${machine()}.`,
  first.length > 0 && table(first),
  others.length > 0 && `With \`--all\`:\n\n${table(others)}`,
  facts.join('\n'),
]
const results = `${parts.filter(Boolean).join('\n\n')}\n`
console.log(results)
if (flags.write) {
  const page = join(import.meta.dirname, '../docs/performance.md')
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(/(?<=<!-- results -->\n).*(?=<!-- \/results -->)/s, () => results),
  )
  writeFileSync(join(page, '../performance.svg'), chart(first))
}
