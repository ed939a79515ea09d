import type { Output } from '../call/entry.js'
import type { Report } from '../call/metadata.js'
import type { BatchingDestination } from './batch.js'
import type { Destination, WriteMode } from './destination.js'
import { callOnError } from './failure.js'

/** Where a logger's `file` leads. Each `file` option makes one, which the logger's children share. */
export class Places {
  /** The most recent write error. */
  error: Error | undefined = undefined
  #reporter: { readonly onError: Report | undefined; readonly report: Report } | undefined

  constructor(
    /** The files and streams, which take the logger's own lines. */
    readonly destinations: readonly BatchingDestination[],
    /** The outputs that were given in the place of a file. */
    readonly outputs: readonly Output[] = [],
  ) {}

  open(mode: WriteMode, report: Report, empty: boolean): void {
    for (const destination of this.destinations) destination.open(mode, report, empty)
  }

  flush(): Promise<unknown> | undefined {
    const waits = this.destinations.flatMap((destination) => destination.flush() ?? [])
    return waits.length > 0 ? Promise.all(waits) : undefined
  }

  close(): void {
    for (const destination of this.destinations) destination.close()
  }

  /** The absolute path of the first file among them. */
  path(): string | undefined {
    return this.destinations.find(({ inner }) => inner.path)?.inner.path
  }

  has(destination: Destination): boolean {
    return this.destinations.some(({ inner }) => inner === destination)
  }

  isEcho(): boolean {
    return this.destinations.some(({ inner }) => inner.isEcho?.())
  }

  /** The function that tells `getError` and that handler of a failure. Loggers that have one handler get one function. */
  reporterFor(onError: Report | undefined): Report {
    if (this.#reporter && this.#reporter.onError === onError) return this.#reporter.report
    const report: Report = (error) => {
      this.error = error
      callOnError(onError, error)
    }
    this.#reporter = { onError, report }
    return report
  }
}
