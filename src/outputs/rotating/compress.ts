import { atExit, tryLock } from '../../core/internal.js'
import type { FileNames, OldFile } from './file-names.js'

const fs = process.getBuiltinModule('node:fs')

/** Replaces a file with its `.gz`. The original goes only once a whole copy is on the disk under its final name. */
export async function compress({ path, stem }: OldFile, names: FileNames): Promise<void> {
  const part = `${path}.gz.part`
  const unlock = tryLock(`${path}.lock`)
  if (typeof unlock !== 'function') return
  const cleanUp = (): void => {
    try {
      fs.unlinkSync(part)
    } catch {}
    unlock()
  }
  const cancel = atExit('release', cleanUp)
  try {
    const before = fs.statSync(path)
    await process
      .getBuiltinModule('node:stream/promises')
      .pipeline(
        fs.createReadStream(path),
        process.getBuiltinModule('node:zlib').createGzip(),
        fs.createWriteStream(part, { mode: before.mode, flush: true }),
      )
    // A late write: the file waits for the next round.
    if (fs.statSync(path).size !== before.size) return
    fs.utimesSync(part, before.atime, before.mtime)
    // A `.gz` with the same checksum is left from a run that was killed just here. Any other one has other lines.
    const isTaken = fs.existsSync(`${path}.gz`) && !trailer(`${path}.gz`).equals(trailer(part))
    fs.renameSync(part, `${isTaken ? names.next(stem) : path}.gz`)
    fs.unlinkSync(path)
  } finally {
    cancel()
    cleanUp()
  }
}

/** The checksum and length of what a gzip file holds. */
function trailer(file: string): Buffer {
  const bytes = Buffer.alloc(8)
  const fd = fs.openSync(file, 'r')
  try {
    fs.readSync(fd, bytes, 0, 8, Math.max(fs.fstatSync(fd).size - 8, 0))
    return bytes
  } finally {
    fs.closeSync(fd)
  }
}
