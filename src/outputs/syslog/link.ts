import type { EventEmitter } from 'node:events'

export interface Address {
  readonly host: string
  readonly port: number
  readonly protocol: 'udp' | 'tcp' | 'tls'
  readonly ca: unknown
}

/** What differs between the protocols. */
interface Transport {
  readonly socket: EventEmitter & { unref(): unknown }
  /** The event that tells that it is ready. */
  readonly ready: string
  send(message: Uint8Array, done: (error?: Error | null) => void): void
  /** Starts an orderly close. */
  end(): void
  destroy(): void
}

/** One connection to the server. It keeps the process alive only while it is connecting or sending. */
export class Link {
  /** Why it cannot be used any more. */
  failure: Error | undefined
  private isReady = false
  private waiting: ((error?: Error | null) => void) | undefined
  private readonly transport: Transport

  constructor(address: Address, onFailure: (error: Error) => void) {
    this.transport = address.protocol === 'udp' ? datagrams(address) : stream(address)
    const { socket, ready } = this.transport
    socket.on('error', (error: Error) => {
      if (!this.failure) onFailure(error)
      this.abort(error)
    })
    for (const event of ['end', 'close'])
      socket.on(event, () => this.abort(new Error('the server closed the connection')))
    socket.once(ready, () => {
      this.isReady = true
      socket.unref()
      this.waiting?.()
    })
  }

  /** Resolves once the operating system has the message. */
  async send(message: Uint8Array): Promise<void> {
    if (!this.isReady) await this.wait(() => {})
    await this.wait((done) => this.transport.send(message, done))
  }

  /** Closes in order, which for TLS includes saying so, and waits a moment for the server to do the same. */
  async end(): Promise<void> {
    const timer = setTimeout(() => this.abort(new Error('timed out')), 500)
    await this.wait(() => this.transport.end()).catch(() => {})
    clearTimeout(timer)
  }

  abort(error: Error): void {
    if (this.failure) return
    this.failure = error
    this.transport.destroy()
    this.waiting?.(error)
  }

  private wait(start: (done: (error?: Error | null) => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure
      this.waiting = (error) => (error ? reject(error) : resolve())
      start(this.waiting)
    })
  }
}

/** RFC 5426: one message in each datagram. */
function datagrams({ host, port }: Address): Transport {
  const socket = process.getBuiltinModule('node:dgram').createSocket(host.includes(':') ? 'udp6' : 'udp4')
  socket.connect(port, host)
  let isOpen = true
  const close = (): void => {
    if (isOpen) socket.close()
    isOpen = false
  }
  return {
    socket,
    ready: 'connect',
    send: (message, done) => socket.send(message, done),
    end: close,
    destroy: close,
  }
}

/** RFC 6587 and RFC 5425: each message after its length in bytes, so that it may hold newlines. */
function stream({ host, port, protocol, ca }: Address): Transport {
  const net = process.getBuiltinModule('node:net')
  const servername = net.isIP(host) ? undefined : host
  const socket =
    protocol === 'tls'
      ? process.getBuiltinModule('node:tls').connect({ host, port, servername, ca: ca as string })
      : net.connect({ host, port })
  // Reading is how a closed connection is noticed.
  socket.resume()
  return {
    socket,
    ready: protocol === 'tls' ? 'secureConnect' : 'connect',
    send: (message, done) => socket.write(Buffer.concat([Buffer.from(`${message.length} `), message]), done),
    end: () => socket.end(),
    destroy: () => socket.destroy(),
  }
}
