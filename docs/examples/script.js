// A command-line script: node script.js [--loglevel SETTING] FILE...
import { statSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { Logger } from 'lslog'

// The log goes to stderr, which leaves stdout for the result.
const log = new Logger({ name: 'sizes', file: 'stderr' })

function sizeOf(file) {
  const { size } = statSync(file)
  log.child(sizeOf).info('measured', { file, size })
  return size
}

try {
  const { values, positionals } = parseArgs({ options: { loglevel: { type: 'string' } }, allowPositionals: true })
  log.level(values.loglevel)
  console.log(positionals.reduce((total, file) => total + sizeOf(file), 0))
} catch (error) {
  log.die(error.message)
}
