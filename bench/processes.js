// Starts the benchmark's processes, and checks what they wrote.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { createReadStream, mkdtempSync, readdirSync, rmSync, truncateSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'

/** Gives `use` an empty folder, and removes it afterwards. */
export async function inFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'lslog-bench-'))
  try {
    return await use(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

/** An indented line belongs to the entry above it, and is not counted. */
export async function countLines(stream) {
  let lines = 0
  let last = 0
  for await (const chunk of stream) {
    if (last === 10 && chunk[0] === 32) lines--
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) if (chunk[at + 1] !== 32) lines++
    last = chunk.at(-1)
  }
  return lines
}

/** Counts the lines of the logs in a folder, and empties them, so that the page cache does not keep growing. */
export async function takeLines(folder) {
  let lines = 0
  for (const name of readdirSync(folder).filter((name) => !name.endsWith('.lock'))) {
    lines += await countLines(createReadStream(join(folder, name)))
    truncateSync(join(folder, name))
  }
  return lines
}

/** Keeps a process's main thread on the first CPU, where `taskset` exists: on a shared machine, CPUs differ in speed. */
export function pin(pid) {
  spawnSync('taskset', ['-p', '1', `${pid}`])
}

export function expectLines(found, expected, what) {
  if (found !== Math.floor(expected + 1e-6)) throw new Error(`${what}: ${found} lines were written, not ${expected}`)
}

/** Starts a program. `reply()` gives its next line of JSON on descriptor 3; `end()`, the number of lines on its stdout. */
export function start(command, args, env) {
  const child = spawn(command, args, {
    cwd: import.meta.dirname,
    env: {
      ...process.env,
      LS_LEVEL: undefined,
      LS_MASK: undefined,
      LS_WATCH: undefined,
      FORCE_COLOR: undefined,
      ...env,
    },
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
  })
  const replies = createInterface({ input: child.stdio[3] })[Symbol.asyncIterator]()
  const ended = Promise.all([countLines(child.stdout), once(child, 'close')])
  const failure = () => new Error(`${command} ${args.join(' ')} failed`)
  return {
    pid: child.pid,
    stdin: child.stdin,
    async reply() {
      const { value, done } = await replies.next()
      if (done) throw failure()
      return JSON.parse(value)
    },
    async end() {
      child.stdin.end()
      const [lines, [code]] = await ended
      if (code !== 0) throw failure()
      return lines
    },
  }
}

/** Runs a script to its end, and gives its one reply. */
export async function node(args) {
  const child = start(process.execPath, args)
  const reply = await child.reply()
  await child.end()
  return reply
}
