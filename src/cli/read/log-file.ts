import fs from 'node:fs'
import { headOf, idOf, isCompressed } from './file-identity.js'
import { firstTimeIn, sampleOf } from './sample.js'

/** So much of a file's start tells it from the other files of its log, even under a banner that they share. */
const HEAD_BYTES = 1024

/** What is known of a file that will be read, from a first look at it. `-` is stdin. */
export class LogFile {
  /** Where it was last seen. For a link, this is the file that it leads to, since that is what rotation renames. */
  path: string
  id: string
  /** Set while it is kept open. */
  fd: number | undefined
  /** Whether more may come at any time, as on a pipe. */
  readonly isLive: boolean
  /** Whether it is a named file that is not compressed, and so can be read from any place. */
  readonly isPlain: boolean
  /** 0 for a pipe. */
  readonly size: number
  readonly modifiedAt: number
  /** The start of what it holds, which it keeps through a rename, a copy and compression. */
  readonly head: string
  readonly firstTime: number | undefined

  constructor(
    public name: string,
    fd: number,
    sample?: Buffer,
  ) {
    const stats = fs.fstatSync(fd)
    if (stats.isDirectory()) throw new Error('it is a folder')
    const isNamedFile = name !== '-' && stats.isFile()
    const start = sample ?? (isNamedFile ? sampleIfReadable(fd) : Buffer.alloc(0))
    this.path = isNamedFile ? behindLink(name) : name
    this.id = idOf(fd)
    this.isLive = !stats.isFile()
    this.isPlain = isNamedFile && !isCompressed(fd)
    this.size = stats.isFile() ? stats.size : 0
    this.modifiedAt = stats.mtimeMs
    this.head = start.toString('latin1', 0, HEAD_BYTES)
    this.firstTime = firstTimeIn(start)
  }

  /** Whether an open file starts as this one did. */
  startsLike(fd: number): boolean {
    return this.head === '' || headOf(fd, HEAD_BYTES).startsWith(this.head)
  }
}

function sampleIfReadable(fd: number): Buffer {
  try {
    return sampleOf(fd)
  } catch {
    // Reading the file will say what is wrong with it.
    return Buffer.alloc(0)
  }
}

function behindLink(name: string): string {
  try {
    return fs.lstatSync(name).isSymbolicLink() ? fs.realpathSync(name) : name
  } catch {
    // It has been moved since it was opened, or has no name, as a shell's here-document.
    return name
  }
}
