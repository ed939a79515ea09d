import { atExit, tryLock, withOpen } from '../../core/internal.js'
import { createLike, ifAllowed } from './access.js'
import type { FileNames, OldFile } from './file-names.js'
import { OWNER_WRITES, PERMISSIONS } from './mode.js'
import { moveToNew } from './move.js'

const fs = process.getBuiltinModule('node:fs')

/** Replaces a file with its `.gz`. The original goes only once a whole copy is on the disk under its final name. */
export async function compress({ path, stem }: OldFile, names: FileNames, mode: number | undefined): Promise<void> {
  const part = `${path}.gz.part`
  const unlock = tryLock(`${path}.lock`)
  if (typeof unlock !== 'function') return
  const cleanUp = (): void => {
    try {
      fs.unlinkSync(part)
    } catch {
      // It has its final name by now, or the next attempt writes over it.
    }
    unlock()
  }
  const cancel = atExit('release', cleanUp)
  try {
    const before = fs.statSync(path)
    fs.rmSync(part, { force: true })
    createLike(part, { ...before, mode: mode ?? before.mode | OWNER_WRITES })
    await process
      .getBuiltinModule('node:stream/promises')
      .pipeline(
        fs.createReadStream(path),
        process.getBuiltinModule('node:zlib').createGzip(),
        fs.createWriteStream(part, { flush: true }),
      )
    // A late write: the file waits for the next round.
    if (fs.statSync(path).size !== before.size) return
    ifAllowed(() => fs.chmodSync(part, mode ?? before.mode & PERMISSIONS))
    ifAllowed(() => fs.utimesSync(part, before.atimeMs / 1000, before.mtimeMs / 1000))
    // A `.gz` with the same checksum is left from a run that was killed just here. Any other one has other lines.
    const other = fs.statSync(`${path}.gz`, { throwIfNoEntry: false })
    if (other && !trailer(`${path}.gz`).equals(trailer(part))) moveToNew(part, `${names.next(stem)}.gz`)
    else fs.renameSync(part, `${path}.gz`)
    fs.unlinkSync(path)
  } finally {
    cancel()
    cleanUp()
  }
}

/** The checksum and length of what a gzip file holds. */
function trailer(file: string): Buffer {
  const bytes = Buffer.alloc(8)
  withOpen(file, 'r', (fd) => fs.readSync(fd, bytes, 0, 8, Math.max(fs.fstatSync(fd).size - 8, 0)))
  return bytes
}
