/** Anything that takes text. lslog never ends it. */
export interface Stream {
  write(text: string): unknown
}

/** How a write is to be made. */
export interface WriteMode {
  readonly fileMode: 'multi' | 'single'
  readonly sync: boolean | 'disk'
}

/** Told of text that a sink took and then failed to deliver. */
export type LateFailure = (error: Error) => void

/** A place that text is written to. There is one for each place, however many loggers write there. */
export interface Sink {
  /** For messages. */
  readonly name: string
  /** The absolute path, if it is a file. */
  readonly path?: string
  /** The most that `sync: false` gathers for one write. */
  readonly batchSize: number
  /** Whether it is kept open in `multi` mode too. */
  readonly staysOpen?: boolean
  /** The cause of failure that was last said on stderr, until a write succeeds. */
  fault?: string | undefined
  /** Writes all of the text or throws. `now` saves reading the clock again. */
  write(text: string, mode: WriteMode, now: number, failLater: LateFailure, level?: number): void
  wantsColor(): boolean
  /** Notes that one more, or one fewer, logger wants it kept open. */
  hold?(): void
  release?(): void
  /** Readies it for a logger that is being set up. */
  prepare?(mode: WriteMode, empty: boolean): void
}
