const MAX_BYTES = 8 * 1024 * 1024

/** The messages that wait to be sent. Past its limit, the oldest make way and are counted. */
export class Queue {
  dropped = 0
  private messages: (Uint8Array | undefined)[] = []
  private head = 0
  private bytes = 0

  get length(): number {
    return this.messages.length - this.head
  }

  add(message: Uint8Array): void {
    this.messages.push(message)
    this.bytes += message.length
    while (this.bytes > MAX_BYTES && this.take()) this.dropped++
  }

  take(): Uint8Array | undefined {
    if (this.length === 0) return undefined
    const message = this.messages[this.head] as Uint8Array
    this.messages[this.head++] = undefined
    this.bytes -= message.length
    // `shift` would copy a long list each time.
    if (this.head > this.length) [this.messages, this.head] = [this.messages.slice(this.head), 0]
    return message
  }
}
