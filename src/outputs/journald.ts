import { type Format, type Output, output } from '../core/index.js'
import { defineLayout, lineOf } from '../core/internal.js'
import { readAlways } from './always-option.js'
import { chunkEnd } from './chunk.js'

// journald breaks a line at 48 KiB, and gives the rest its default priority.
const MAX_LINE_BYTES = 48_000

const withPriority: Format = defineLayout((entry, { display }) =>
  lineOf(entry, { display })
    .split('\n')
    .flatMap(chunksOf)
    .map((line) => `<${entry.level}>${line}`)
    .join('\n'),
)

/** Writes to systemd's journal with each line's priority, if stdout leads there, and else to stdout as ordinary text. */
export function journald(options?: Pick<Output, 'always'>): Output {
  const file = journalStream()
  return output({ ...readAlways(options), ...(file && { file, format: withPriority, display: { time: false } }) })
}

/** A child process inherits the variable even if its output is redirected, so a descriptor has to match it. */
function journalStream(): 'stdout' | 'stderr' | undefined {
  const { JOURNAL_STREAM } = process.env
  if (!JOURNAL_STREAM) return undefined
  const statsOf = (fd: number) => process.getBuiltinModule('node:fs').fstatSync(fd, { bigint: true })
  const isNamed = (fd: number): boolean => JOURNAL_STREAM === `${statsOf(fd).dev}:${statsOf(fd).ino}`
  if (isNamed(1)) return 'stdout'
  // Of two streams, systemd names that of stderr. The other cannot be told from any other socket.
  return statsOf(1).isSocket() && isNamed(2) ? 'stderr' : undefined
}

function chunksOf(line: string): string[] {
  if (line.length * 3 <= MAX_LINE_BYTES) return [line]
  const bytes = Buffer.from(line)
  const chunks: string[] = []
  for (let start = 0; start < bytes.length; ) {
    const end = chunkEnd(bytes, start, MAX_LINE_BYTES)
    chunks.push(bytes.toString('utf8', start, end))
    start = end
  }
  return chunks
}
