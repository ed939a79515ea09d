// Runs the tests, or with `interop` those that need other programs. Node 20 has no glob to tell the two apart.
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'

const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((item) => {
    if (item.isDirectory())
      return ['interop', 'node_modules', 'nodes'].includes(item.name) ? [] : filesIn(join(folder, item.name))
    return item.name.endsWith('.test.js') ? [join(folder, item.name)] : []
  })

const files = filesIn(join(import.meta.dirname, process.argv[2] ?? ''))
const flags = [
  '--test',
  `--test-reporter=${new URL('support/reporter.js', import.meta.url)}`,
  '--test-concurrency=2',
  '--test-timeout=300000',
  // Node 20 warns of its own mock timers.
  '--disable-warning=ExperimentalWarning',
]
process.exitCode = spawnSync(process.execPath, [...flags, ...files.sort()], { stdio: 'inherit' }).status ?? 1
