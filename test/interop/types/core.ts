// Compiled against the installed package, without @types/node.
import ready, { type Entry, Logger, log, output, type Timer } from 'lslog'
import {
  addContext,
  captureLogs,
  configure,
  getContext,
  getLogger,
  logStream,
  traced,
  withContext,
  withLabels,
} from 'lslog/app'
import { pattern } from 'lslog/layouts'
import { memory, rotating, syslog } from 'lslog/outputs'

const app = new Logger({
  level: 'warn,app.db=debug',
  display: { pid: 1 },
  format: (entry: Entry, { color }) => `${color} ${entry.message}`,
  outputs: [output({ format: pattern('%m') }), memory(), rotating({ file: 'a.log', size: '1m' }), syslog()],
})
rotating({ file: 'a.log', every: 'daily', utc: true, keep: '14d', mode: 0o600 })
app.level = 'debug'
app.file(['app.log', 'stdout', false, rotating({ file: 'a.log', every: 'daily' })])
new Logger({ file: output(), outputs: ['errors.log', { file: 'errors.log', level: 'error' }] })
export const highest: number = app.level()
export const line: string | undefined = app.child(class Job {})._7('m', { a: 1 })
export const answer: number = withContext({ fields: { a: 1 } }, () => 42)
addContext({ userId: 7 })
export const fields: Record<string, unknown> = getContext()
export const captured: string[] = captureLogs({ level: 'warn' }).lines
export const stop = (): never => log.die('m')
withLabels(getLogger('a'), { cacheHit: 'debug' }).child('b').cacheHit('m')
export const done: Timer = new Logger('job', { ids: ['db'], mask: 'db', tag: 7 }).id('db').time('copy', 'debug')
export const shown: boolean = ready.display('pid', true)
export const timed: string | undefined = withLabels(app, { time: 'info' }).time('m')

class AppLog extends Logger {
  prefix = '!'
  override name(name?: string): string | undefined {
    return super.name(name)
  }
  override warn(...args: unknown[]): string | undefined {
    return super.warn(this.prefix, ...args)
  }
}
export const prefix: string = new AppLog().child('a').id(1).prefix
export const { warn: detached } = log

// @ts-expect-error a misspelt option
new Logger({ write_mode: 'w' })
// @ts-expect-error a misspelt option of an output
new Logger({ outputs: [{ filename: 'a.log' }] })
// @ts-expect-error a layout is imported
new Logger({ format: 'pretty' })
// @ts-expect-error a misspelt mode
app.file('a.log', { fileMode: 'singel' })
// @ts-expect-error a period that rotation lacks
rotating({ file: 'a.log', every: 'weekly' })
// @ts-expect-error an age in a unit that rotation lacks
rotating({ file: 'a.log', every: 'day', keep: '6m' })
// @ts-expect-error a misspelt tag
app.display({ tiem: false })
// @ts-expect-error a misspelt level
app.isEnabled('loud')
// @ts-expect-error a key in place of fields
addContext('userId')
// @ts-expect-error a configuration has no name
configure({ name: 'a' })
// @ts-expect-error a label that was not given
withLabels(app, { cacheHit: 'debug' }).cacheMiss('m')

// The parameter of a `write` that is written in place has its type.
new Logger({
  outputs: [{ write: (entry) => void entry.level.toFixed(), flush() {} }],
  file: { write: (text) => text.trim() },
})
app.file(['stdout', { write: (text) => text.trim() }, { write(_entry: Entry) {}, close() {} }])
// @ts-expect-error an entry is no text
new Logger({ outputs: [{ write: (entry) => entry.trim() }] })

new Logger({
  file: ['stdout', { file: 'a.log', always: 'debug' }],
  outputs: [{ always: 'error', write: (entry) => void entry.level }, memory({ always: 'info' })],
})
// @ts-expect-error only an output has it
new Logger({ always: 'debug' })

function pick(value: string): string
function pick(value: number): number
function pick(value: unknown): unknown {
  return value
}
export const picked: [string, number] = [traced(log, pick)('a'), traced(log, pick)(1)]
export const same: Promise<'a'> = traced(log, async function same<Value>(value: Value): Promise<Value> {
  return value
})('a' as const)
traced(
  log,
  (file: string, size: number) => file + size,
  (file) => ({ length: file.length }),
)('a', 1)
const ofNumber = (file: number) => ({ file })
// @ts-expect-error the fields are made of the function's own arguments
traced(log, (file: string) => file, ofNumber)
export const stream = logStream(log, 'warn')
