// What the start of a file tells of it.
import { closeSync, openSync } from 'node:fs'
import { isText } from '../parse/lines.js'
import { Parser } from '../parse/parser.js'
import type { LogRecord } from '../parse/record.js'
import { firstBytesOf } from './file-identity.js'
import { isNamedAsArchive, isNamedAsLog } from './rotated-names.js'

const SAMPLE_BYTES = 16 * 1024

/** Whether a file is text with a log's name, or starts as a log does. Throws if it cannot be read. */
export function isLog(path: string): boolean {
  if (isNamedAsArchive(path)) return false
  const sample = sampleOf(path)
  if (!isText(sample)) return false
  if (isNamedAsLog(path)) return true
  const verdicts = recordsIn(sample).map(isSurelyAnEntry)
  return verdicts[0] === true || verdicts.filter(Boolean).length > verdicts.length / 2
}

/** The entries near the start of a log. Throws if it cannot be read. */
export const firstEntriesOf = (path: string): LogRecord[] => recordsIn(sampleOf(path)).filter(({ isEntry }) => isEntry)

/** A level alone may be a setting, as in `{"level":"debug"}`, or the section `[debug]` of an INI file. */
const isSurelyAnEntry = (record: LogRecord): boolean =>
  record.isEntry && (record.time !== undefined || record.content().message !== '')

function sampleOf(path: string): Buffer {
  const fd = openSync(path, 'r')
  try {
    return firstBytesOf(fd, SAMPLE_BYTES)
  } finally {
    closeSync(fd)
  }
}

function recordsIn(sample: Buffer): LogRecord[] {
  // No sample is long enough to be cut.
  const parser = new Parser(() => {})
  return [...parser.push(sample), ...parser.end()]
}
