// For an option of pino, winston, bunyan or log4js, ours and a fixed example. The user's value is never translated,
// since it may mean something else here: a `keep` that is pasted with the wrong period deletes logs.
import { loggerLine } from './lines-to-type.js'

/** By their words, an example that starts with our option. */
const EXAMPLES: Record<string, string> = {
  'console transports streams appenders': "file: ['app.log', 'stdout']",
  'filename destination dest path stream': "file: 'app.log'",
  always: "file: ['stdout', { file: 'app.log', always: 'debug' }]",
  append: "writeMode: 'a'",
  'timestamp timestamps time': 'display: { time: false }',
  'src caller proc enablecallstack': 'display: { proc: true }',
  'base defaultmeta': "fields: { service: 'api' }",
  'label prefix msgprefix': "tag: 'job'",
  'silent enabled': "level: 'off'",
  'verbose debug': "level: 'debug'",
  json: "format: 'json'",
  colorize: 'color: true',
}

/** The same for a format from `lslog/layouts`. */
const LAYOUT_EXAMPLES: Record<string, string> = {
  'pretty prettyprint transport': 'format: pretty',
  'layout pattern': "format: pattern('%d %p %m')",
}

/** The same for the options of `rotating`. */
const ROTATING_EXAMPLES: Record<string, string> = {
  'size maxsize maxlogsize': "size: '10m'",
  'every datepattern frequency period rotate': "every: 'day'",
  'keep maxfiles backups count': "keep: '14d', every: 'day'",
  mode: "mode: 0o600, every: 'day'",
}

/** The words that only those who call `rotating` use. A script that does not is spared them. */
const MORE_ROTATING_EXAMPLES: Record<string, string> = {
  'pattern interval': "every: 'day'",
  'numbackups maxage retention days maxdays keepdays daystokeep': "keep: '14d', every: 'day'",
  'zippedarchive compress': "gzip: true, every: 'day'",
}

const exampleFor = (word: string, examples: Record<string, string>): string | undefined =>
  Object.entries(examples).find(([words]) => words.split(' ').includes(word.toLowerCase()))?.[1]

const rotatingCall = (options: string): string => `rotating({ file: 'app.log', ${options} })`

/** Names the option that the example starts with. */
const advice = (example: string, line: string): string => `use ${example.split(':')[0]}, for example: ${line}`

/** The advice for an unknown option of a logger, if another logger has it. */
export function loggerAdvice(word: string): string | undefined {
  if (/^handle(exception|rejection)s$/i.test(word))
    return advice('captureProcess', "import { captureProcess } from 'lslog/app'; captureProcess(log)")
  const rotating = exampleFor(word, ROTATING_EXAMPLES)
  if (rotating) return advice(`rotating with ${rotating}`, loggerLine(`file: ${rotatingCall(rotating)}`, 'outputs'))
  const layout = exampleFor(word, LAYOUT_EXAMPLES)
  const example = layout ?? exampleFor(word, EXAMPLES)
  return example && advice(example, loggerLine(example, layout && 'layouts'))
}

/** The same for an unknown option of `rotating`. */
export function rotatingAdvice(word: string): string | undefined {
  if (exampleFor(word, EXAMPLES) === "file: 'app.log'") return advice('file', rotatingCall("every: 'day'"))
  const example = exampleFor(word, ROTATING_EXAMPLES) ?? exampleFor(word, MORE_ROTATING_EXAMPLES)
  return example && advice(example, rotatingCall(example))
}
