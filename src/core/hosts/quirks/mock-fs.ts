// mock-fs fakes the file system below `fs`, descriptors and all, so a write to descriptor 1 would not reach stdout.
import { fs } from '../process.js'

let knownCreateWriteStream: unknown

/** It wraps this function, and leaves it no name. */
export function isFileSystemFaked(): boolean {
  if (fs.createWriteStream === knownCreateWriteStream) return false
  if (fs.createWriteStream?.name === '') return true
  knownCreateWriteStream = fs.createWriteStream
  return false
}
