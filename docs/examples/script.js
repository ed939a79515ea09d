// A command-line script: node script.js [--verbose] FILE...
// The result goes to stdout, warnings to the terminal, and everything to sizes.log. LS_MASK=fs picks one subsystem.
import { statSync } from 'node:fs'
import { Logger, output } from 'lslog'

const args = process.argv.slice(2)

// A child is a snapshot of its parent, but all share their outputs. So the flag is asked for at each entry, and it
// reaches children that were made before it was read.
let verbose = false
const terminal = output({ file: 'stderr' })
const log = new Logger({
  name: 'sizes',
  level: 'debug',
  ids: ['fs', 'sum'],
  file: 'sizes.log',
  outputs: [{ write: (entry) => (verbose || entry.level <= 4) && terminal.write(entry) }],
})
const fsLog = log.id('fs')

function sizeOf(file) {
  const flog = fsLog.child(sizeOf)
  const size = statSync(file, { throwIfNoEntry: false })?.size
  if (size === undefined) flog.warning('no such file', { file })
  else flog.debug('measured', { file, size })
  return size ?? 0
}

verbose = args.includes('--verbose')
const files = args.filter((arg) => arg !== '--verbose')
if (files.length === 0) log.die('usage: script.js [--verbose] FILE...')

const total = files.reduce((sum, file) => sum + sizeOf(file), 0)
log.id('sum').info('added up', { files: files.length })
console.log(total)
