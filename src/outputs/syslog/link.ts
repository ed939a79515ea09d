import type { Parts } from './parts.js'
import { type Address, openTransport, type Transport } from './transport.js'

/** One connection to the server. It keeps the process alive only while it is connecting or sending. */
export class Link {
  /** Why it cannot be used any more. */
  failure: Error | undefined
  private isReady = false
  private waiting: ((error?: Error | null) => void) | undefined
  private readonly transport: Transport

  constructor(address: Address, onFailure: (error: Error) => void) {
    this.transport = openTransport(address, {
      ready: () => {
        this.isReady = true
        this.waiting?.()
      },
      failed: (error) => {
        if (!this.failure) onFailure(error)
        this.abort(error)
      },
      closed: () => this.abort(new Error('the server closed the connection')),
    })
  }

  /** Resolves once the operating system has the entry. */
  async send(entry: Parts): Promise<void> {
    if (!this.isReady) await this.wait(() => {})
    for (const message of entry) await this.wait((done) => this.transport.send(message, done))
  }

  /** Closes in order, which for TLS includes saying so, and waits a moment for the server to do the same. */
  async end(): Promise<void> {
    const timer = setTimeout(() => this.abort(new Error('timed out')), 500)
    // This wait always ends as a failure: that the connection is closed. A real one goes to `onFailure`.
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
