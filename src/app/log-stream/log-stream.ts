import type { Level, Logger } from '../../core/index.js'
import { atExit, LABELS, readLevel, stateOf, warnOnce, withCaller } from '../../core/internal.js'
import { LineReader } from './line-reader.js'

const NEWLINE = 10

// A program without `@types/node` may import this entry point too, and must still compile.
// biome-ignore lint/suspicious/noTsIgnore: it is an error only in such a program
/** @ts-ignore */
type Writable = import('node:stream').Writable

/** A `Writable` that logs each line of its text, as in `child.stderr.pipe(logStream(log, 'warn'))`. It serves one source. */
export function logStream(log: Logger, level: Level = 'info'): Writable {
  stateOf(log)
  const method = LABELS[readLevel(level)] as Level & string
  // Its entries have the context and the caller of this call, and not those of whatever writes to it.
  const inContext = process.getBuiltinModule('node:async_hooks').AsyncResource.bind((run: () => void) => run())
  const place = {}
  Error.captureStackTrace(place, logStream)
  const reader = new LineReader((line) => {
    const logLine = (): unknown => log[method]('%s', line)
    if (!withCaller(place, logLine)) logLine()
  })
  const decoder = new TextDecoder()
  const read = (text: string): void => inContext(() => reader.add(text))

  let cancelExitTask: (() => void) | undefined
  const finish = (): void => {
    cancelExitTask?.()
    cancelExitTask = undefined
    read(`${decoder.decode()}\n`)
  }
  const stream = new (process.getBuiltinModule('node:stream').Writable)({
    write(chunk: Uint8Array, _encoding, done) {
      read(decoder.decode(chunk, { stream: true }))
      cancelExitTask?.()
      // Only an unfinished line needs the task, which would keep a stream alive that is never ended.
      cancelExitTask = chunk.at(-1) === NEWLINE ? undefined : atExit('write', finish)
      done()
    },
    final(done) {
      finish()
      done()
    },
    destroy(error, done) {
      finish()
      done(error)
    },
  })
  let sources = 0
  return stream.on('pipe', () => {
    if (++sources > 1)
      warnOnce('a logStream serves one source, since the first to end cuts off the next; make one for each')
  })
}
