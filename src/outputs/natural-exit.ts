// A program that logs from a `beforeExit` handler and a sender that then has work would wake each other for ever.
const MAX_ROUNDS = 3

const tasks = new Set<() => void>()
let rounds = 0
let isEnding = false
let isListening = false

/** Whether the program has nothing left to do, and senders have had their chances. */
export const isTimeToEnd = (): boolean => isEnding && rounds > MAX_ROUNDS

/** Call it at set-up if the first task may come from a `beforeExit` handler, when it is too late to start listening. */
export function listenForNaturalExit(): void {
  if (!isListening) process.prependListener('beforeExit', startRound)
  isListening = true
}

/** Runs the task when the program has nothing left to do, unless the returned function is called first. */
export function beforeNaturalExit(task: () => void): () => void {
  listenForNaturalExit()
  tasks.add(task)
  return () => tasks.delete(task)
}

function startRound(): void {
  rounds++
  isEnding = true
  // This runs only if something gives the program more to do. It is a timer because some runtimes count an immediate
  // as more to do, even after `unref`, and would start round after round.
  setTimeout(() => {
    isEnding = false
  }).unref()
  if (isTimeToEnd()) return
  const done = new Set<() => void>()
  runTasks(done)
  // The program's own handlers may add tasks, and there may be no other round. This waits for them and their promises.
  queueMicrotask(() => process.nextTick(runTasks, done))
}

function runTasks(done: Set<() => void>): void {
  for (const task of tasks) {
    if (!done.has(task)) task()
    done.add(task)
  }
}
