import { ifPossible } from '../base/if-possible.js'
import { shared } from '../base/shared.js'
import { process } from './process.js'
import { onSilentExit } from './quirks/deno.js'

// In this order: text is written out before the files that it goes to are released.
const exit = shared('exit', () => ({ write: new Set<() => void>(), release: new Set<() => void>(), listening: false }))

let isRunningTasks = false

/** Whether `exit` handlers are running, so that nothing can be put off any more. */
export const isExiting = (): boolean => isRunningTasks || (process as { _exiting?: boolean })._exiting === true

/** Runs the task when the process or worker exits, unless the returned function is called first. */
export function atExit(phase: 'write' | 'release', task: () => void): () => void {
  if (!exit.listening) ifPossible(listen)
  exit.listening = true
  exit[phase].add(task)
  return () => exit[phase].delete(task)
}

function listen(): void {
  // A listener of the program's that throws or exits stops those after it, so text is also written before them all.
  process.prependListener('exit', writeText)
  process.on('exit', runTasks)
  onSilentExit(runTasks)
}

function writeText(): void {
  for (const task of exit.write) task()
}

function runTasks(): void {
  isRunningTasks = true
  writeText()
  for (const task of exit.release) task()
  isRunningTasks = false
}
