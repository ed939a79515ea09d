import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2ServerResponse, ServerHttp2Stream } from 'node:http2'
import type { Socket } from 'node:net'

/** How a response ended. */
export interface Ending {
  readonly isComplete: boolean
  /** Whether its status went to the connection. */
  readonly hasStarted: boolean
}

type Listener = (ending: Ending) => void

/** Calls the listener exactly once, when the response is sent or cut off: at once, if that has happened already. */
export function whenResponseEnds(req: IncomingMessage, res: ServerResponse, listener: Listener): void {
  const { stream } = res as Partial<Pick<Http2ServerResponse, 'stream'>>
  if (req.httpVersionMajor === 2 && stream) watchStream(stream, listener)
  else watchResponse(res, socketOf(req), listener)
}

/** Node sets `socket` to null when a reader gives up on the body, and leaves its older name alone. */
export const socketOf = (req: IncomingMessage): Socket | undefined => req.socket ?? (req as { client?: Socket }).client

/** An HTTP/2 response emits `finish` however it ends, and for HEAD may emit nothing, so its stream is asked. */
function watchStream(stream: ServerHttp2Stream, listener: Listener): void {
  const isSent = (): boolean => stream.headersSent && stream.writableFinished && !stream.aborted && !stream.rstCode
  const end = (): void => {
    stream.off('finish', onFinish).off('end', onRead).off('close', end)
    listener({ isComplete: isSent(), hasStarted: stream.headersSent })
  }
  // The stream of a HEAD request is finished before it is answered.
  const onFinish = (): void => {
    if (stream.headersSent) end()
  }
  // Node holds back `close` for a stream that is reset, with no error code, while it has data to send.
  const onRead = (): void => {
    if (stream.closed) end()
  }
  if (stream.closed || stream.destroyed || isSent()) end()
  else stream.on('finish', onFinish).on('end', onRead).on('close', end)
}

function watchResponse(res: ServerResponse, socket: Socket | undefined, listener: Listener): void {
  const isQueued = (): boolean => res.socket === null && !res.writableFinished
  let queue: Set<() => void> | undefined
  const end = (isComplete: boolean): void => {
    res.off('finish', onFinish).off('close', onClose)
    queue?.delete(onClose)
    listener({ isComplete, hasStarted: res.headersSent && !isQueued() })
  }
  // Node also emits `finish` when the connection breaks under a response that was ended but not yet sent.
  const onFinish = (): void => end(!socket?.destroyed)
  const onClose = (): void => end(false)

  // A response that was sent has let go of its socket.
  if (res.writableFinished && res.socket === null) end(true)
  else if (socket?.destroyed) end(false)
  else {
    res.on('finish', onFinish).on('close', onClose)
    if (isQueued() && typeof socket?.once === 'function') queue = queueOf(socket).add(onClose)
  }
}

const queues = new WeakMap<Socket, Set<() => void>>()

/** A pipelined response that waits for its turn is not told that the connection closed. One listener tells them all. */
function queueOf(socket: Socket): Set<() => void> {
  const known = queues.get(socket)
  if (known) return known
  const queue = new Set<() => void>()
  queues.set(socket, queue)
  socket.once('close', () => {
    for (const onClose of queue) onClose()
  })
  return queue
}
