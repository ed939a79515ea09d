/** The part of one core that a step may take when it finds nothing. */
const SHARE = 1 / 100

/** Tells how long to pause between the repeats of a step. The more files it has to look at, the longer that is. */
export class Pace {
  private startedAt = process.cpuUsage()
  /** In milliseconds. The lesser of the last two counts, so that one slow step does not hold up the next. */
  private costs = [0, 0]

  constructor(private readonly leastMs: number) {}

  get pauseMs(): number {
    return Math.max(this.leastMs, Math.min(...this.costs) / SHARE)
  }

  start(): void {
    this.startedAt = process.cpuUsage()
  }

  /** Counts the step. One that did more than look should be left uncounted. */
  end(): void {
    const { user, system } = process.cpuUsage(this.startedAt)
    this.costs = [this.costs[1] as number, (user + system) / 1000]
  }
}
