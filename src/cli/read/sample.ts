// What the start of a file tells of it.
import { isText } from '../parse/lines.js'
import { Parser } from '../parse/parser.js'
import type { LogRecord } from '../parse/record.js'
import { firstBytesOf } from './file-identity.js'
import { isNamedAsArchive, isNamedAsLog } from './rotated-names.js'

const SAMPLE_BYTES = 16 * 1024
/** Most logs have a time within so many bytes, which saves parsing the rest of the sample. */
const FIRST_ENTRY_BYTES = 512

/** Throws if the file cannot be read. */
export const sampleOf = (fd: number): Buffer => firstBytesOf(fd, SAMPLE_BYTES)

/** Whether a file is text with a log's name, or starts as a log does. */
export function isLog(path: string, sample: Buffer): boolean {
  if (isNamedAsArchive(path) || !isText(sample)) return false
  if (isNamedAsLog(path)) return true
  const verdicts = recordsIn(sample).map(isSurelyAnEntry)
  return verdicts[0] === true || verdicts.filter(Boolean).length > verdicts.length / 2
}

export const hasEntries = (sample: Buffer): boolean => recordsIn(sample).some(({ isEntry }) => isEntry)

/** The time of the first entry that has one. */
export function firstTimeIn(sample: Buffer): number | undefined {
  const timeIn = (bytes: Buffer) => recordsIn(bytes).find(({ time }) => time !== undefined)?.time
  return timeIn(sample.subarray(0, FIRST_ENTRY_BYTES)) ?? timeIn(sample)
}

/** A level alone may be a setting, as in `{"level":"debug"}`, or the section `[debug]` of an INI file. */
const isSurelyAnEntry = (record: LogRecord): boolean =>
  record.isEntry && (record.time !== undefined || record.content().message !== '')

function recordsIn(sample: Buffer): LogRecord[] {
  // No sample is long enough to be cut.
  const parser = new Parser(() => {})
  try {
    // The parser changes the line ends of the bytes that it is given.
    return [...parser.push(Buffer.from(sample)), ...parser.end()]
  } catch {
    // It is a binary file, as reading it will say.
    return []
  }
}
