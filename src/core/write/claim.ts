// A claim is a lock file that holds `<pid> <start time>`. The start time, which Linux gives, exposes a reused pid.

import { sleep } from '../base/descriptor.js'
import { fs } from '../base/runtime.js'
import { codeOf } from '../base/thrown.js'

/** How an attempt to claim ended: the lock was made, or none can be made there, or that live process has it. */
export type Outcome = 'made' | 'impossible' | number

const WAIT_MS = 5
const WAITS = 50

/** The pid of the live process that has the claim, which may be this one. */
export function claimant(lock: string): number | undefined {
  return liveOwner(contents(lock))
}

/** Takes the claim if it is free, or if its owner has died. */
export function claim(lock: string): Outcome {
  try {
    for (let waits = 0; waits < 4 * WAITS; waits++) {
      if (create(lock)) return 'made'
      const text = contents(lock)
      const owner = liveOwner(text)
      if (owner !== undefined) return owner
      // An empty lock is most likely about to be filled by the process that has just made it.
      const isBeingMade = text === '' && waits < WAITS
      if (isBeingMade || (text !== undefined && !removeDead(lock, text))) sleep(WAIT_MS)
    }
  } catch {
    // A folder that takes no lock file may still take the log.
  }
  return 'impossible'
}

/** Takes a lock for a piece of work. Gives the function that releases it, or why it could not be had. */
export function tryLock(lock: string): (() => void) | 'taken' | 'impossible' {
  const outcome = claim(lock)
  if (outcome === 'made') return () => unclaim(lock)
  return outcome === 'impossible' ? outcome : 'taken'
}

/** Gives up this process's claim. */
export function unclaim(lock: string): void {
  try {
    // With no descriptor left it cannot be read, but it can be removed.
    const text = contents(lock)
    if (text === undefined || liveOwner(text) === process.pid) fs.unlinkSync(lock)
  } catch {
    // It is gone already, or will be taken over.
  }
}

/** Removal has a claim of its own, so that of several who find a lock dead, none removes the winner's new one. */
function removeDead(lock: string, text: string): boolean {
  const guard = `${lock}.takeover`
  const outcome = claim(guard)
  if (outcome === 'impossible') throw new Error(`cannot make ${guard}`)
  if (outcome !== 'made') return false
  try {
    if (contents(lock) === text) fs.unlinkSync(lock)
    return true
  } finally {
    unclaim(guard)
  }
}

function create(lock: string): boolean {
  const text = `${process.pid} ${startTime(process.pid) ?? ''}\n`
  try {
    fs.writeFileSync(lock, text, { flag: 'wx' })
    return true
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false
    // A full disk lets the file be made, but not filled.
    if ((error as NodeJS.ErrnoException).syscall === 'write') fs.unlinkSync(lock)
    throw error
  }
}

function liveOwner(text: string | undefined): number | undefined {
  const [, digits, started] = /^([1-9]\d*) ?(\d*)\s*$/.exec(text ?? '') ?? []
  if (digits === undefined) return undefined
  const pid = Number(digits)
  try {
    process.kill(pid, 0)
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return undefined
  }
  const actual = startTime(pid)
  return actual === 'dead' || (started && actual && actual !== started) ? undefined : pid
}

/** When the process started, in clock ticks, or `dead` if it only waits to be reaped. Known on Linux alone. */
function startTime(pid: number): string | undefined {
  const stat = contents(`/proc/${pid}/stat`)
  const columns = stat?.slice(stat.lastIndexOf(')') + 2).split(' ')
  return columns?.[0] === 'Z' ? 'dead' : columns?.[19]
}

function contents(file: string): string | undefined {
  try {
    return fs.existsSync(file) ? fs.readFileSync(file, 'latin1') : undefined
  } catch {
    // An unknown claim costs no line: the file is appended to, and is emptied only if its lock can be read.
    return undefined
  }
}
