import type { Entry, Output } from '../core/index.js'
import {
  atExit,
  checkOptions,
  clock,
  defineWrite,
  entryToKeep,
  internalsOf,
  invalidOption,
  type ListedOutput,
  lineOf,
  NEEDS_CALLER,
  Outgoing,
  WRAPPED,
} from '../core/internal.js'
import { changedEntry } from '../shared/changed-entry.js'
import { mergeFields } from '../shared/merge-fields.js'
import { runInBackground } from './background.js'
import { beforeNaturalExit } from './natural-exit.js'

/** The options of `throttled`. */
export interface ThrottledOptions {
  /** How many like entries pass in each period. Default 10. */
  max?: number | undefined
  /** The length of a period, which starts with its first entry. Default 1,000. */
  ms?: number | undefined
}

/** The entries of one kind since `start`. `held` is the last of those that did not pass. */
interface Period {
  readonly start: number
  seen: number
  held?: { readonly entry: Entry; readonly output: ListedOutput }
}

const MAX_KINDS = 1000
const MAX_KEY_LENGTH = 500
const LONGEST_TIMEOUT = 2 ** 31 - 1

/** Passes on `max` like entries in `ms`, and then the last of the rest, with their number in the field `repeated`. */
export function throttled(output: Output, options: ThrottledOptions = {}): Output {
  if (typeof output?.write !== 'function' || Reflect.get(output, 'writableObjectMode') === false) {
    throw invalidOption('output', output, 'an object with a write(entry) method, such as output() makes')
  }
  checkOptions(options, { max: 'any', ms: 'any' })
  const { max = 10, ms = 1000 } = options
  checkPositive('max', max)
  checkPositive('ms', ms)

  // An output with several destinations stands in a logger's list several times. Each of those has its own throttle.
  const throttles: Throttle[] = []
  const write = defineWrite({
    level: internalsOf(output)?.level,
    always: internalsOf(output)?.always,
    open: (settings) => internalsOf(output)?.open?.(settings, false),
    addTo(list, settings) {
      const start = list.items.length
      list.add([output], settings)
      for (const [index, inner] of list.items.splice(start).entries()) {
        const throttle = throttles[index] ?? new Throttle(max, ms)
        throttles[index] = throttle
        list.items.push({ ...inner, oneLine: undefined, take: (outgoing) => throttle.take(outgoing, inner) })
      }
    },
  })
  const afterFlush = (method: 'flush' | 'close') => (): unknown => {
    for (const throttle of throttles) throttle.flush()
    return output[method]?.()
  }
  return {
    write,
    flush: afterFlush('flush'),
    close: Object.assign(afterFlush('close'), { [WRAPPED]: output }),
    ...(NEEDS_CALLER in output && { [NEEDS_CALLER]: true }),
  }
}

function checkPositive(what: string, value: number): void {
  if (!Number.isSafeInteger(value) || value < 1) throw invalidOption(what, value, 'a whole number from 1 up')
}

class Throttle {
  /** Oldest first. */
  private readonly periods = new Map<string, Period>()
  /** What stops the timer and the exit hooks, while entries are held. */
  private cancels: (() => void)[] = []

  constructor(
    private readonly max: number,
    private readonly ms: number,
  ) {}

  take(outgoing: Outgoing, output: ListedOutput): unknown {
    const entry = outgoing.plainEntry()
    const now = clock.now()
    // No timer fires in a synchronous loop.
    this.endPeriods(now)
    const period = this.periodOf(kindOf(entry), now)
    // Once the exit hooks run, nothing would pass a held entry on.
    if (++period.seen <= this.max || Reflect.get(process, '_exiting')) return output.take(outgoing)
    period.held = { entry: entryToKeep(entry), output }
    if (this.cancels.length === 0) this.wait(now)
    return undefined
  }

  /** Passes on all that is held. The periods go on, so a flush after each entry lets no more through. */
  flush(): void {
    this.stopWaiting()
    for (const period of [...this.periods.values()]) this.passOnHeld(period)
  }

  private periodOf(kind: string, now: number): Period {
    const period = this.periods.get(kind) ?? { start: now, seen: 0 }
    this.periods.set(kind, period)
    return period
  }

  private endPeriods(now: number): void {
    for (const [kind, period] of this.periods) {
      const isRunning = now >= period.start && now < period.start + this.ms
      if (isRunning && this.periods.size <= MAX_KINDS) return
      this.periods.delete(kind)
      this.passOnHeld(period)
    }
  }

  private passOnHeld(period: Period): void {
    const { held, seen } = period
    if (held === undefined) return
    period.held = undefined
    period.seen = this.max
    const fields = { ...mergeFields({}, held.entry.fields, ['repeated']), repeated: seen - this.max }
    const entry = changedEntry(held.entry, { fields })
    runInBackground(
      () => held.output.take(new Outgoing(entry)),
      held.output.settings.report,
      () => lineOf(entry),
    )
  }

  private wait(now: number): void {
    const periods = [...this.periods.values()]
    // The oldest period ends first, and may yet come to hold an entry.
    const [first] = periods
    if (first === undefined || !periods.some((period) => period.held)) return
    const timer = setTimeout(() => this.wake(), Math.min(first.start + this.ms - now, LONGEST_TIMEOUT)).unref()
    // An output that sends asynchronously can still do so before a natural exit.
    this.cancels = [
      () => clearTimeout(timer),
      beforeNaturalExit(() => this.flush()),
      atExit('write', () => this.flush()),
    ]
  }

  private wake(): void {
    const now = clock.now()
    this.endPeriods(now)
    this.stopWaiting()
    this.wait(now)
  }

  private stopWaiting(): void {
    for (const cancel of this.cancels.splice(0)) cancel()
  }
}

function kindOf({ level, name = '', message }: Entry): string {
  const kind = `${level} ${name.length} ${name}${message.replace(/\d+/g, '0')}`
  if (kind.length <= MAX_KEY_LENGTH) return kind
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(kind).digest('base64')
}
