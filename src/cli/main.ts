#!/usr/bin/env node
import { isatty } from 'node:tty'
import { messageOf, warn } from '../core/internal.js'
import { readFlags } from './flags.js'
import { HELP } from './help.js'
import { print } from './print.js'
import { run } from './run.js'

declare const PACKAGE_VERSION: string

try {
  const flags = readFlags(process.argv.slice(2))
  if (flags.version) print(`${PACKAGE_VERSION}\n`)
  else if (flags.help || (flags.files.length === 0 && isatty(0))) print(HELP)
  else await run(flags)
} catch (thrown) {
  warn(`lslog: ${messageOf(thrown).replace(/^lslog: /, '')}`)
  process.exit(2)
}
