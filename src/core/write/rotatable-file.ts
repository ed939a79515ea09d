import type { Report } from '../call/metadata.js'
import { now } from '../hosts/clock.js'
import { process } from '../hosts/process.js'
import { BatchingDestination } from './batch.js'
import { claimant } from './claim.js'
import type { Destination, WriteMode } from './destination.js'
import { makeFolderOf, realFile } from './disk.js'
import { logFile } from './file.js'

/** The file that is being written, as whoever rotates it needs it. */
export interface LiveFile {
  /** The real file, if the path is a symbolic link. */
  readonly path: string
  isClaimedByAnother(): boolean
  makeFolder(): void
  /** Makes the next write open the path again. */
  reopen(): void
}

export type BeforeWrite = (file: RotatableFile, text: string, time: number) => void

/** A destination that can move on to another path. */
export class RotatableFile extends BatchingDestination {
  readonly #beforeWrite: BeforeWrite

  constructor(inner: Destination, beforeWrite: BeforeWrite) {
    super(inner)
    this.#beforeWrite = beforeWrite
  }

  /** `undefined` if it is no file. */
  get path(): string | undefined {
    return this.inner.path
  }

  override write(text: string, mode: WriteMode, report: Report | undefined, level: number, time: number): boolean {
    this.#beforeWrite(this, text, time)
    return super.write(text, mode, report, level, now())
  }

  /** Writes what is batched, and goes on in the file at that absolute path. */
  moveTo(path: string): LiveFile {
    this.flush()
    if (path !== this.path) {
      this.close()
      this.inner = logFile(path)
    }
    const file = logFile(path)
    const real = realFile(path)
    file.isRotated = true
    return {
      path: real,
      isClaimedByAnother: () => (claimant(`${real}.lock`) ?? process.pid) !== process.pid,
      makeFolder: () => makeFolderOf(real),
      reopen: () => file.reopen(),
    }
  }
}
