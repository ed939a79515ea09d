import { process } from '../hosts/process.js'
import type { BatchingDestination } from './batch.js'
import { claimant } from './claim.js'
import { makeFolderOf, realFile } from './disk.js'
import { logFile } from './file.js'
import { readDestination } from './open.js'

/** The file that is being written, as whoever rotates it needs it. */
export interface LiveFile {
  /** The real file, if the path is a symbolic link. */
  readonly path: string
  isClaimedByAnother(): boolean
  makeFolder(): void
  /** Makes the next write open the path again. */
  reopen(): void
}

/** An output's destination, which can move on to another path. */
export class RotatableFile {
  constructor(public destination: BatchingDestination) {}

  /** `undefined` if it is no file. */
  get path(): string | undefined {
    return this.destination.inner.path
  }

  /** Writes what is batched, and goes on in the file at that absolute path. */
  moveTo(path: string): LiveFile {
    this.destination.flush()
    if (path !== this.path) {
      this.destination.close()
      this.destination = readDestination(path)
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
