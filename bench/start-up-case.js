// The case that times each logger from its import to its first line, in a new process each time.
import { splitContender } from './earlier.js'
import { expectLines, start } from './processes.js'

const PRESENT = new URL('../dist', import.meta.url).href
const NAMES = ['lslog', 'pino', 'winston', 'LogTape', 'tslog', 'debug', 'an empty module']

export const START_UP = {
  'start-up: from import to the first line': {
    short: true,
    repeats: 3,
    contenders: Object.fromEntries(NAMES.map((name) => [name, {}])),
  },
}

export async function startUpRound(_title, _details, names) {
  const times = []
  for (const name of names) {
    const [contender, build] = splitContender(name)
    // An earlier commit is imported by its path, which is quicker than by name. Beside it, so is the present one.
    const present = name === 'lslog' && names.some((other) => other.includes('@')) ? PRESENT : undefined
    const child = start(process.execPath, ['start-up.js', contender], { BENCH_BUILD: build ?? present })
    times.push((await child.reply()).ns)
    expectLines(await child.end(), 1, name)
  }
  return times
}
