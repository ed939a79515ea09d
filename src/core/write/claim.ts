// A claim is a lock file that holds `<pid> <start time>`. The start time, which Linux gives, exposes a reused pid.

import { ifPossible } from '../base/if-possible.js'
import { codeOf } from '../base/thrown.js'
import { sleep } from '../hosts/clock.js'
import { fs, process } from '../hosts/process.js'

/** How an attempt to claim ended: the lock was made, or none can be made there, or that live process has it. */
export type ClaimResult = 'made' | 'impossible' | number

const WAIT_MS = 5
const WAITS_FOR_TEXT = 50
const MAX_TRIES = 200

/** The pid of the live process that has the claim, which may be this one. */
export function claimant(lock: string): number | undefined {
  return liveOwner(contents(lock))
}

/** The locks that have been waited for in vain. Waiting again at each attempt would stall the program. */
const stuck = new Set<string>()

/** Takes the claim if it is free, or if its owner has died. */
export function claim(lock: string): ClaimResult {
  const isStuck = stuck.delete(lock)
  // Two tries are enough to remove a dead lock and make a new one.
  let tries = isStuck ? MAX_TRIES - 2 : 0
  try {
    for (; tries < MAX_TRIES; tries++) {
      if (create(lock)) return 'made'
      const text = contents(lock)
      const owner = liveOwner(text)
      if (owner !== undefined) return owner
      // An empty lock is most likely about to be filled by the process that has just made it.
      const isBeingMade = text === '' && tries < WAITS_FOR_TEXT
      if ((isBeingMade || (text !== undefined && !removeDead(lock, text))) && !isStuck) sleep(WAIT_MS)
    }
  } catch {
    // A folder that takes no lock file may still take the log.
  }
  if (tries > 0) stuck.add(lock)
  return 'impossible'
}

/** Takes a lock for a piece of work. Gives the function that releases it, or why it could not be had. */
export function tryLock(lock: string): (() => void) | 'taken' | 'impossible' {
  const result = claim(lock)
  if (result === 'made') return () => unclaim(lock)
  return result === 'impossible' ? result : 'taken'
}

/** Whether there is no lock. A process that may write files but not read them finds out by making one and removing it. */
export function isAbsent(lock: string): boolean {
  const exists = ifPossible(() => fs.existsSync(lock))
  if (exists !== undefined || !ifPossible(() => create(lock))) return exists === false
  unclaim(lock)
  return true
}

/** Gives up this process's claim. */
export function unclaim(lock: string): void {
  // With no descriptor left, or no permission to read, the lock can still be removed. If it cannot, it will be taken over.
  const text = contents(lock)
  if (text === undefined || liveOwner(text) === process.pid) ifPossible(() => fs.unlinkSync(lock))
}

/** Several processes may find a lock dead at once. Removal has a lock of its own, so none removes the winner's new one. */
function removeDead(lock: string, text: string): boolean {
  const guard = `${lock}.takeover`
  const result = claim(guard)
  if (result === 'impossible') throw new Error(`cannot make ${guard}`)
  if (result !== 'made') return false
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

/** A pid with nothing after it may have been cut short by a full disk, and is nobody's. */
function liveOwner(text: string | undefined): number | undefined {
  const [, digits, started] = /^([1-9]\d*)(?:[ \n]|\r\n)(\d*)\s*$/.exec(text ?? '') ?? []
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

/** An unreadable lock counts as absent. Appending is safe, and `prepare` refuses to empty the file. */
const contents = (file: string): string | undefined =>
  ifPossible(() => (fs.existsSync(file) ? fs.readFileSync(file, 'latin1') : undefined))
