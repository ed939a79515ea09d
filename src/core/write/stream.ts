import { shared } from '../base/shared.js'
import { environmentWantsColor } from '../base/terminal.js'
import { isError } from '../entry/kinds.js'
import type { LateFailure, Sink, Stream, WriteMode } from './sink.js'

type Writable = Partial<NodeJS.WriteStream> & Stream

const sinks = shared('streams', () => new WeakMap<Stream, Sink>())

class StreamSink implements Sink {
  readonly name = 'the stream'
  readonly batchSize = 0
  fault: string | undefined = undefined

  constructor(private readonly stream: Writable) {
    // Each write learns of the error by itself, but an `error` event that nobody listens to would end the process.
    if (typeof stream.on === 'function') stream.on('error', () => {})
  }

  write(text: string, _mode: WriteMode, _time: number, failLater: LateFailure): void {
    const { stream } = this
    if (isError(stream.errored)) throw stream.errored
    if (stream.writableEnded === true || stream.destroyed === true) throw new Error('it has ended')
    if (typeof stream.writableLength !== 'number') stream.write(text)
    else stream.write(text, (error) => error && failLater(stream.errored ?? error))
  }

  wantsColor(): boolean {
    return this.stream.isTTY === true && environmentWantsColor(true)
  }
}

export function streamSink(stream: Stream): Sink {
  const sink = sinks.get(stream) ?? new StreamSink(stream as Writable)
  sinks.set(stream, sink)
  return sink
}
