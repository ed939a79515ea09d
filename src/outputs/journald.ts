import { type Format, type Output, output } from '../core/index.js'
import { lineOf } from '../core/internal.js'

const withPriority: Format = (entry, { display }) => {
  const priority = `<${entry.level}>`
  return priority + lineOf(entry, { display }).replaceAll('\n', `\n${priority}`)
}

/** Writes to stdout: with each line's priority before it when stdout is systemd's journal, else as ordinary text. */
export function journald(): Output {
  return output(isJournal() ? { format: withPriority, display: { time: false } } : {})
}

/** A child process inherits the variable even if its stdout is redirected, so the descriptor has to match it. */
function isJournal(): boolean {
  if (!process.env.JOURNAL_STREAM) return false
  const { dev, ino } = process.getBuiltinModule('node:fs').fstatSync(1, { bigint: true })
  return process.env.JOURNAL_STREAM === `${dev}:${ino}`
}
