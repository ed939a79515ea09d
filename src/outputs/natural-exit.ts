// A program that logs from a `beforeExit` handler and a sender that then has work would wake each other for ever.
const MAX_ROUNDS = 3

const tasks = new Set<() => void>()
let rounds = 0
let isEnding = false
let isListening = false

/** Whether the program has nothing left to do, and senders have had their chances. */
export const isTimeToEnd = (): boolean => isEnding && rounds > MAX_ROUNDS

/** Runs the task when the program has nothing left to do, unless the returned function is called first. */
export function beforeNaturalExit(task: () => void): () => void {
  if (!isListening) process.prependListener('beforeExit', runTasks)
  isListening = true
  tasks.add(task)
  return () => tasks.delete(task)
}

function runTasks(): void {
  rounds++
  isEnding = true
  // This runs only if something gives the program more to do.
  setImmediate(() => {
    isEnding = false
  }).unref()
  if (!isTimeToEnd()) for (const task of tasks) task()
}
