import { shared } from '../base/shared.js'
import { environmentWantsColor } from '../hosts/terminal.js'
import { isError } from '../values/kinds.js'
import type { Destination, Stream } from './destination.js'

const destinations = shared('streams', () => new WeakMap<Stream, Destination>())

/** The one destination for a stream of the program's. */
export function streamDestination(stream: Stream): Destination {
  const destination = destinations.get(stream) ?? createDestination(stream as Partial<NodeJS.WriteStream> & Stream)
  destinations.set(stream, destination)
  return destination
}

function createDestination(stream: Partial<NodeJS.WriteStream> & Stream): Destination {
  // Each write learns of the error by itself, but an `error` event that nobody listens to would end the process.
  if (typeof stream.on === 'function') stream.on('error', () => {})
  return {
    name: 'the stream',
    batchSize: 0,
    write(text, _mode, _time, failLater) {
      if (isError(stream.errored)) throw stream.errored
      if (stream.writableEnded === true || stream.destroyed === true) throw new Error('it has ended')
      if (typeof stream.writableLength !== 'number') stream.write(text)
      else stream.write(text, (error) => error && failLater?.(stream.errored ?? error))
    },
    wantsColor: () => stream.isTTY === true && environmentWantsColor(true),
  }
}
