import type { Report } from '../call/metadata.js'

/** Anything that takes text. lslog never ends it. */
export interface Stream {
  write(text: string): unknown
}

/** How a write is to be made. */
export interface WriteMode {
  readonly fileMode: 'multi' | 'single'
  readonly sync: boolean | 'disk'
}

/** Who makes a write, and how. Other releases read it from a batch, so its names are fixed. */
export interface Sender extends WriteMode {
  /** The output, which keeps the file open once it is told to. Earlier releases look for the last failure here. */
  readonly target: { hold(): void; error?: Error }
  readonly onError: Report | undefined
}

/**
 * What takes text: a file, a stream, stdout or stderr. A process has one for each, and other releases of lslog use the
 * same objects. So a member may be added, but never changed.
 */
export interface Destination {
  /** For messages. */
  readonly name: string
  /** The absolute path, if it is a file. */
  readonly path?: string | undefined
  /** The most that `sync: false` gathers for one write. */
  readonly batchSize: number
  /** Whether that size is only a rough one. For a pipe it is exact, since a larger write may be split. */
  readonly isRegularFile?: boolean
  /** Whether it is kept open in `multi` mode too. */
  readonly staysOpen?: boolean
  /** The cause of failure that was last said on stderr, until a write succeeds. */
  fault?: string | undefined
  /** Writes all of the text, or throws. A stream may also take the text, and call `failLater`. */
  write(text: string, mode: WriteMode, now: number, failLater?: (error: Error) => void, level?: number): void
  /** If text that it has taken still waits, a promise that resolves once that is written or has failed. */
  flush?(): Promise<void> | undefined
  wantsColor(): boolean
  /** Whether a log call that is made now would only repeat the entry that is being written. */
  isEcho?(): boolean
  /** Notes that one more, or one fewer, output wants it kept open. */
  hold?(): void
  release?(): void
  /** Readies it for a logger that is being set up. */
  prepare?(mode: WriteMode, truncates: boolean): void
}
