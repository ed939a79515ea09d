/** Anything that takes text. lslog never ends it. */
export interface Stream {
  write(text: string): unknown
}

/** How a write is to be made. */
export interface WriteMode {
  readonly fileMode: 'multi' | 'single'
  readonly sync: boolean | 'disk'
}

/**
 * A place that takes text: a file, a stream, stdout or stderr. There is one for each place, however many loggers write
 * there. Other releases of lslog in the process use the same objects, so a member may be added but never changed.
 */
export interface Destination {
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
  /** Writes all of the text or throws. A stream may also take the text, and call `failLater`. */
  write(text: string, mode: WriteMode, now: number, failLater?: (error: Error) => void, level?: number): void
  /** If text that it has taken still waits, a promise that resolves once that is written or has failed. */
  flush?(): Promise<void> | undefined
  wantsColor(): boolean
  /** Whether a log call that is made now would only repeat the entry that is being written. */
  isEcho?(): boolean
  /** Notes that one more, or one fewer, logger wants it kept open. */
  hold?(): void
  release?(): void
  /** Readies it for a logger that is being set up. */
  prepare?(mode: WriteMode, empty: boolean): void
}
