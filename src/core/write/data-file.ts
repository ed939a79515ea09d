// In `child(scan, { file })`, the file may be meant as a field, and be the very data that the program works on.

import { stripColor } from '../base/escape.js'
import { ifPossible } from '../base/if-possible.js'
import { Cache } from '../base/memo.js'
import { fs, util } from '../hosts/process.js'
import { statsOf, withOpen } from './disk.js'
import { isStandardName, readPath } from './read-destination.js'

const START_BYTES = 2048

/** `app.log`, `app.log.1`, `error_log`, `log-2026.txt`, `nohup.out`, or any file in a folder `log` or `logs`. */
const LOG_NAME = /[\\/._-]logs?([._-]\d[\dT._-]*)?(\.txt|\.\w*jsonl?)?$|\.(out|err)$|[\\/]logs?[\\/][^\\/]*$/i
/** A time and then more text; a level; lslog's JSON; or lslog's text under a header of up to four lines. */
const LOG_START =
  /^(\[?[\d/ T-]*\d\d:\d\d:\d\d([.,]\d{3})?Z?[\] ]|\[?(ERROR|WARN(ING)?|INFO|DEBUG)[\] :]|\[(error|warning|notice|info|debug)\][[ ]|\{("time":[^,]*,)?"(level":("|\d+,"time)|msg":)|(.*\r?\n){1,4}\[[\d :.-]{23}\])/

/** The files that have passed. One that was new then may by now hold entries in any layout. */
const knownLogs = new Cache<string, true>()

/** Whether the option `file` names a file that has content, and that is plainly no log by its name and its first line. */
export function isDataFile(
  file: unknown,
  parentPath: string | undefined,
  fitsLogger: (text: string) => boolean,
): boolean {
  const path = ifPossible(() => readPath(file))
  if (!path || path === parentPath || knownLogs.has(path) || LOG_NAME.test(path) || isStandardName(file)) return false
  const start = statsOf(path)?.isFile() && ifPossible(() => startOf(path))
  if (start && !LOG_START.test(start) && !fitsLogger(start)) return true
  knownLogs.keep(path, true)
  return false
}

function startOf(path: string): string {
  const bytes = new Uint8Array(START_BYTES)
  const length = withOpen(path, 'r', (fd) => fs.readSync(fd, bytes))
  return stripColor(new (util().TextDecoder)().decode(bytes.subarray(0, length)))
}
