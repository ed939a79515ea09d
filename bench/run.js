// npm run bench -- [--all] [--rounds N] [--against COMMIT] [--write] [FILTER]
import { parseArgs } from 'node:util'
import { CASES } from './cases.js'
import { FOOTPRINT } from './footprint.js'
import { HEADLINE, WAYS } from './headline.js'
import { loopRound } from './loop.js'
import { PROGRAMS } from './programs.js'
import { isPublished, publish } from './publish.js'
import { headlineTable, machine, publishedCases, summarise, summariseHeadline, table } from './report.js'
import { SERVERS, serverRound } from './servers.js'
import { START_UP, startUpRound } from './start-up-case.js'

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    all: { type: 'boolean' },
    rounds: { type: 'string', default: '1' },
    against: { type: 'string' },
    write: { type: 'boolean' },
  },
})
const rounds = Number(flags.rounds)
const filter = positionals.length > 0 && new RegExp(positionals.join('|'), 'i')
const chosen = (all) =>
  Object.entries(all).filter(([title, { short }]) =>
    filter ? filter.test(title) : flags.write ? isPublished(title) : flags.all || short,
  )

async function programRound(_title, { contenders }, names) {
  const times = []
  for (const name of names) times.push(await contenders[name]())
  return times
}

const withRound = (all, runRound) => chosen(all).map(([title, details]) => ({ title, details, runRound }))
const styles = withRound(HEADLINE, loopRound)
const cases = [
  ...withRound(CASES, loopRound),
  ...withRound(START_UP, startUpRound),
  ...withRound(SERVERS, serverRound),
  ...(flags.against ? [] : withRound(PROGRAMS, programRound)),
]
const isEmpty = styles.length + cases.length + chosen(FOOTPRINT).length === 0
if (isEmpty || !(rounds >= 1) || (flags.write && filter)) {
  console.error('Give --rounds a number, a filter that matches some case, and --write with no filter.')
  process.exit(2)
}

/** Each contender's time in each round. */
async function measure({ title, details, runRound }) {
  console.error(title)
  const contenders = Object.keys(details.contenders)
  const ours = contenders.filter((name, index) => index === 0 || name in WAYS)
  const names = flags.against ? [...contenders, ...ours.map((name) => `${name}@${flags.against}`)] : contenders
  const samples = Object.fromEntries(names.map((name) => [name, []]))
  for (let round = 0; round < rounds * (details.repeats ?? 1); round++) {
    const order = round % 2 ? names.toReversed() : names
    for (const [at, ns] of (await runRound(title, details, order)).entries()) samples[order[at]].push(ns)
  }
  return samples
}

const samplesByStyle = {}
for (const style of styles) samplesByStyle[style.title.replace('style: ', '')] = await measure(style)
const headline = styles.length > 0 && summariseHeadline(samplesByStyle)

const rows = []
for (const item of cases) {
  const samples = await measure(item)
  rows.push(summarise(item.title, samples))
  const [, earlier] = Object.entries(samples).find(([name]) => name.includes('@')) ?? []
  if (earlier && samples.pino) rows.push(summarise(`the same at ${flags.against}`, { earlier, pino: samples.pino }))
}

const facts = []
for (const [title, { measure }] of chosen(FOOTPRINT)) facts.push(`- ${title}: ${await measure()}.`)

const parts = [
  `Measured in ${rounds === 1 ? 'one round' : `${rounds} rounds`} on ${machine()}.`,
  headline && headlineTable(headline),
  headline &&
    flags.against &&
    `At ${flags.against}:\n\n${headlineTable(summariseHeadline(samplesByStyle, `@${flags.against}`))}`,
  rows.length > 0 && table(rows),
  facts.join('\n'),
]
const results = `${parts.filter(Boolean).join('\n\n')}\n`
console.log(results)
if (flags.write) publish(`${[parts[0], parts[1], parts.at(-1)].join('\n\n')}\n`, publishedCases(rows))
