// Runs the tests. `interop` runs those that need other programs instead, and `quick` leaves out the slow ones.
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'

// These start many processes, wait for timers or fill the heap. Each is a folder, or the start of a file's path.
const SLOW = `cli/ docs
  app/capture-process app/context app/job-backlog app/log-stream app/traced app/watch-config
  core/data-files core/die core/hosts core/memory core/messages core/filter/hints core/filter/watch
  core/values/clock core/values/huge core/values/secrets
  core/write/claim core/write/destinations core/write/file core/write/odd-files core/write/queued-text
  core/write/shared-pipe core/write/stdio
  http/write-head outputs/rotating outputs/syslog outputs/throttled`
  .split(/\s+/)
  .map((name) => join(import.meta.dirname, name))

const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((item) => {
    if (item.isDirectory())
      return ['interop', 'node_modules', 'nodes'].includes(item.name) ? [] : filesIn(join(folder, item.name))
    return item.name.endsWith('.test.js') ? [join(folder, item.name)] : []
  })

const [which = ''] = process.argv.slice(2)
const files =
  which === 'quick'
    ? filesIn(import.meta.dirname).filter((file) => !SLOW.some((start) => file.startsWith(start)))
    : filesIn(join(import.meta.dirname, which))
const flags = [
  '--test',
  `--test-reporter=${new URL('support/reporter.js', import.meta.url)}`,
  '--test-concurrency=2',
  '--test-timeout=300000',
  // Node 20 warns of its own mock timers.
  '--disable-warning=ExperimentalWarning',
]
process.exitCode = spawnSync(process.execPath, [...flags, ...files.sort()], { stdio: 'inherit' }).status ?? 1
