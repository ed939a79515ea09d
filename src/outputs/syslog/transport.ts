import type { Socket } from 'node:dgram'
import type { ConnectionOptions } from 'node:tls'

const KEEP_ALIVE_MS = 30_000

export interface Address {
  readonly host: string
  readonly port: number
  readonly protocol: 'udp' | 'tcp' | 'tls'
  readonly credentials: Pick<ConnectionOptions, 'ca' | 'cert' | 'key'>
}

/** What differs between the protocols. Once it is ready, it keeps the process alive only while it sends. */
export interface Transport {
  send(message: Uint8Array, done: (error?: Error | null) => void): void
  /** Starts an orderly close. */
  end(): void
  destroy(): void
}

interface Events {
  ready(): void
  failed(error: Error): void
  closed(): void
}

export const openTransport = (address: Address, events: Events): Transport =>
  address.protocol === 'udp' ? datagrams(address, events) : stream(address, events)

/** RFC 5426: one message in each datagram. */
function datagrams({ host, port }: Address, events: Events): Transport {
  let socket: Socket | undefined
  let isOpen = true
  process.getBuiltinModule('node:dns').lookup(host || '127.0.0.1', { all: true }, (error, addresses) => {
    if (!isOpen) return
    if (error) return events.failed(error)
    // UDP cannot tell which address has a listener, and IPv4 is the likelier.
    const found = addresses.find(({ family }) => family === 4) ?? addresses[0]
    socket = process.getBuiltinModule('node:dgram').createSocket(found?.family === 6 ? 'udp6' : 'udp4')
    // Some runtimes start to read as they connect, and a later `unref` does not stop that from keeping them alive.
    socket.unref()
    socket.on('error', events.failed).on('close', events.closed).once('connect', events.ready)
    socket.connect(port, found?.address)
  })
  const close = (): void => {
    if (isOpen) socket?.close()
    isOpen = false
  }
  return { send: (message, done) => socket?.send(message, done), end: close, destroy: close }
}

/** RFC 6587 and RFC 5425: each message after its length in bytes, so that it may hold newlines. */
function stream({ host, port, protocol, credentials }: Address, events: Events): Transport {
  const net = process.getBuiltinModule('node:net')
  const servername = net.isIP(host) ? undefined : host
  const socket =
    protocol === 'tls'
      ? process.getBuiltinModule('node:tls').connect({ host, port, servername, ...credentials })
      : net.connect({ host, port })
  socket.on('error', events.failed).on('end', events.closed).on('close', events.closed)
  socket.once(protocol === 'tls' ? 'secureConnect' : 'connect', () => {
    socket.setKeepAlive(true, KEEP_ALIVE_MS).unref()
    events.ready()
  })
  // Reading is how a closed connection is noticed.
  socket.resume()
  return {
    send(message, done) {
      // In some runtimes a write that is under way does not by itself keep the process alive.
      socket.ref().write(Buffer.concat([Buffer.from(`${message.length} `), message]), (error) => {
        socket.unref()
        done(error)
      })
    },
    end: () => socket.end(),
    destroy: () => socket.destroy(),
  }
}
