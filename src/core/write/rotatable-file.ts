import { now } from '../hosts/clock.js'
import { process } from '../hosts/process.js'
import { claimant } from './claim.js'
import type { Destination, WriteMode } from './destination.js'
import { makeFolderOf, realFile } from './disk.js'
import { logFile } from './file.js'
import { LineOutput } from './line-output.js'
import type { Send } from './send.js'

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

/** The usual output, for a file that may be rotated before any write. */
export class RotatableFile extends LineOutput {
  readonly #beforeWrite: BeforeWrite

  constructor(destination: Destination, beforeWrite: BeforeWrite) {
    super(destination)
    this.#beforeWrite = beforeWrite
  }

  /** `undefined` if it is no file. */
  get path(): string | undefined {
    return this.destination.path
  }

  protected override sendIn(mode: WriteMode): Send {
    return (text, senders, time, level) => {
      this.#beforeWrite(this, text, time)
      // The destination may be another file by now.
      return super.sendIn(mode)(text, senders, now(), level)
    }
  }

  /** Writes what is batched, and goes on in the file at that absolute path. */
  moveTo(path: string): LiveFile {
    this.flush()
    if (path !== this.path) {
      this.close()
      this.destination = logFile(path)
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
