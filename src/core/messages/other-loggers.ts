// For an option of pino, winston, bunyan or log4js, ours and a fixed example. The user's value is never translated,
// since it may mean something else here: a `keep` that is pasted with the wrong period deletes logs.
import { loggerLine } from './lines-to-type.js'

/** By their words, an example of our option, and the entry point of the function that it uses. */
const OPTIONS: Record<string, [example: string, entryPoint?: string]> = {
  'console transports streams appenders': ["file: ['app.log', 'stdout']"],
  'filename destination dest path stream': ["file: 'app.log'"],
  append: ["writeMode: 'a'"],
  'timestamp timestamps time': ['display: { time: false }'],
  'src caller proc enablecallstack': ['display: { proc: true }'],
  'base defaultmeta': ["fields: { service: 'api' }"],
  'label prefix msgprefix': ["tag: 'job'"],
  'silent enabled': ["level: 'off'"],
  'verbose debug': ["level: 'debug'"],
  json: ["format: 'json'"],
  colorize: ['color: true'],
  'pretty prettyprint transport': ['format: pretty', 'layouts'],
  'layout pattern': ["format: pattern('%d %p %m')", 'layouts'],
}

/** The same for the options of `rotating`. */
const ROTATING_OPTIONS: Record<string, string> = {
  'size maxsize maxlogsize': "size: '10m'",
  'every datepattern pattern frequency interval period rotate': "every: 'day'",
  'keep maxfiles backups numbackups count maxage retention days maxdays keepdays daystokeep':
    "keep: '14d', every: 'day'",
  'gzip zippedarchive compress': "gzip: true, every: 'day'",
  mode: "mode: 0o600, every: 'day'",
}

const rowFor = <Row>(word: string, table: Record<string, Row>): Row | undefined =>
  Object.entries(table).find(([words]) => words.split(' ').includes(word.toLowerCase()))?.[1]

/** Names the option that the example starts with. */
const advice = (example: string, line: string): string => `use ${example.split(':')[0]}, for example: ${line}`

/** The advice for an unknown option of a logger, if another logger has it. */
export function loggerAdvice(word: string): string | undefined {
  if (/^handle(exception|rejection)s$/i.test(word))
    return advice('captureProcess', "import { captureProcess } from 'lslog/app'; captureProcess(log)")
  const row = rowFor(word, OPTIONS)
  if (row) return advice(row[0], loggerLine(...row))
  const example = rowFor(word, ROTATING_OPTIONS)
  return example && advice(`rotating with ${example}`, loggerLine(`file: ${rotatingCall(example)}`, 'outputs'))
}

/** The same for an unknown option of `rotating`. */
export function rotatingAdvice(word: string): string | undefined {
  if (rowFor(word, OPTIONS)?.[0] === "file: 'app.log'") return advice('file', rotatingCall("every: 'day'"))
  const example = rowFor(word, ROTATING_OPTIONS)
  return example && advice(example, rotatingCall(example))
}

const rotatingCall = (options: string): string => `rotating({ file: 'app.log', ${options} })`
