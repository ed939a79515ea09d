import { clock, sleep, tryLock } from '../../core/internal.js'

const fs = process.getBuiltinModule('node:fs')

// A rotation takes well under a millisecond.
const WAIT_MS = 40
const PAUSE_MS = 2
// The owner of an older lock may be a terminated thread, whose process lives on.
const ABANDONED_MS = 3000

export const lockOf = (file: string): string => `${file}.rotate.lock`

/** Runs the step while nobody else rotates the file. Gives `false`, and does not run it, if somebody else goes on doing so. */
export function whileLocked(file: string, step: () => void): boolean {
  const lock = lockOf(file)
  for (let waited = 0; waited <= WAIT_MS; waited += PAUSE_MS) {
    const unlock = tryLock(lock)
    // On a full disk no lock can be made, and a rotation is what frees space. `moveToNew` is safe without one.
    if (unlock !== 'taken') {
      try {
        step()
      } finally {
        if (unlock !== 'impossible') unlock()
      }
      return true
    }
    const made = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs
    if (made === undefined) continue
    const age = Math.abs(clock.now() - made)
    if (age > ABANDONED_MS) fs.rmSync(lock, { force: true })
    else if (age > WAIT_MS) break
    else sleep(PAUSE_MS)
  }
  return false
}

/** Renames a file, and throws if the new name is taken. A rename alone would replace what is there. */
export function moveToNew(file: string, name: string): void {
  fs.closeSync(fs.openSync(name, 'wx', 0o600))
  try {
    fs.renameSync(file, name)
  } catch (error) {
    // A network file system may report a failure of a rename that it has made.
    if (fs.statSync(name).size === 0) fs.unlinkSync(name)
    throw error
  }
}
