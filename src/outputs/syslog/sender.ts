import { atExit, messageOf, warn } from '../../core/internal.js'
import { beforeNaturalExit, isTimeToEnd } from '../natural-exit.js'
import { Link } from './link.js'
import type { Parts } from './parts.js'
import { Queue } from './queue.js'
import type { Address } from './transport.js'

// Sending keeps a process alive, so it comes in turns, between which the process is free to end.
const TURN_MS = 1000
// A stall is counted in ticks, so that time in which the program itself was busy is not held against the server.
const TICK_MS = 100
const STALLED_TICKS = 15
const GIVE_UP_TICKS = 300
const FLUSH_MS = 3000
const RETRY_MS = { least: 100, most: 2000 }

/** Takes messages from the queue to the server, connecting as often as it has to. */
export class Sender {
  private readonly name: string
  private readonly queue = new Queue()
  /** Out of the queue, but not yet with the operating system. */
  private current: Parts | undefined
  private link: Link | undefined
  private turn: Promise<boolean> | undefined
  private retry: NodeJS.Timeout | undefined
  private retryMs = RETRY_MS.least
  private saidCause: string | undefined
  private report: ((error: Error) => void) | undefined
  private hadLastTurn = false
  private cancels: (() => void)[] = []

  constructor(private readonly address: Address) {
    this.name = `syslog at ${address.host}:${address.port}`
  }

  add(entry: Parts, report: ((error: Error) => void) | undefined): void {
    const { dropped } = this.queue
    this.report = report
    this.hadLastTurn = false
    this.queue.add(entry)
    if (this.cancels.length === 0) this.cancels = [atExit('write', this.giveUp), beforeNaturalExit(this.finish)]
    if (dropped === 0 && this.queue.dropped > 0)
      this.tell(new Error('its queue is full, so the oldest entries are dropped'))
    if (isTimeToEnd()) this.retryIn(0)
    else if (this.retry === undefined) void this.takeTurn()
  }

  /** Resolves when all is sent, or sending has failed, or a few seconds have passed. */
  async flush(): Promise<void> {
    let timer: NodeJS.Timeout | undefined
    const timeUp = new Promise<false>((resolve) => {
      timer = setTimeout(resolve, FLUSH_MS, false)
    })
    while (this.unsent() > 0 && (await Promise.race([this.takeTurn(), timeUp])));
    clearTimeout(timer)
  }

  async close(): Promise<void> {
    await this.flush()
    if (this.turn) this.link?.abort(new Error('it was closed'))
    await this.turn
    this.giveUp()
    for (const cancel of this.cancels.splice(0)) cancel()
    await this.disconnect()
  }

  private unsent(): number {
    return this.queue.length + (this.current ? 1 : 0)
  }

  /** Sends for one turn, unless one is under way. Tells whether it went well. */
  private takeTurn(): Promise<boolean> {
    clearTimeout(this.retry)
    this.retry = undefined
    this.turn ??= this.sendSome().then((wentWell) => {
      this.turn = undefined
      if (this.unsent() > 0) this.retryIn(wentWell ? 1 : this.retryMs)
      this.retryMs = wentWell ? RETRY_MS.least : Math.min(this.retryMs * 2, RETRY_MS.most)
      return wentWell
    })
    return this.turn
  }

  private retryIn(ms: number): void {
    this.retry ??= setTimeout(() => this.takeTurn(), ms).unref()
  }

  private async sendSome(): Promise<boolean> {
    // The turn starts when the program next yields, however long its burst of entries lasts.
    await undefined
    const start = performance.now()
    let ticks = 0
    const watchdog = setInterval(() => {
      if (++ticks < STALLED_TICKS) return
      if (ticks >= GIVE_UP_TICKS || !hasOtherWork()) this.link?.abort(new Error('it does not answer'))
    }, TICK_MS).unref()
    // Only a connection that has lasted shows that a fault has cleared. A datagram is sent even if nobody is there.
    if (this.link && !this.link.failure && this.address.protocol !== 'udp') this.saidCause = undefined
    try {
      while (this.unsent() > 0 && performance.now() - start < TURN_MS) {
        if (this.link === undefined || this.link.failure)
          this.link = new Link(this.address, (error) => this.tell(error))
        this.current ??= this.queue.take()
        await this.link.send(this.current as Parts)
        this.current = undefined
      }
      this.sayDropped()
      return true
    } catch (thrown) {
      this.link?.abort(thrown as Error)
      this.tell(thrown as Error)
      return false
    } finally {
      clearInterval(watchdog)
    }
  }

  private readonly finish = (): void => {
    if (this.unsent() > 0 && !this.hadLastTurn) void this.takeTurn()
    else if (this.address.protocol !== 'udp') void this.disconnect()
    this.hadLastTurn = true
  }

  private async disconnect(): Promise<void> {
    const { link } = this
    this.link = undefined
    if (link && !link.failure) await link.end()
  }

  private readonly giveUp = (): void => {
    clearTimeout(this.retry)
    this.retry = undefined
    this.queue.dropped += this.unsent()
    this.current = undefined
    while (this.queue.take());
    this.sayDropped()
  }

  private sayDropped(): void {
    const { dropped } = this.queue
    if (dropped > 0) warn(`lslog: dropped ${dropped} ${dropped === 1 ? 'entry' : 'entries'} for ${this.name}`)
    this.queue.dropped = 0
  }

  private tell(error: Error): void {
    const cause = messageOf(error) || String((error as NodeJS.ErrnoException).code)
    if (cause === this.saidCause) return
    this.saidCause = cause
    warn(`lslog: cannot send to ${this.name}: ${cause}`)
    this.report?.(error)
  }
}

/** Whether the program would go on anyway, so that waiting for a slow server does not hold up its end. */
function hasOtherWork(): boolean {
  return process.getActiveResourcesInfo().some((kind) => /^(Timeout|TCPServerWrap|ProcessWrap)$/.test(kind))
}
