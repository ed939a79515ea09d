// Writes an entry that was read in one of the core's two formats.
import type { Entry } from '../../core/index.js'
import { LABELS, lineOf } from '../../core/internal.js'
import { restoreBigIntegers } from './json-values.js'
import type { Content, Header } from './record.js'

/** What an entry with no level counts as. */
const NOTICE = 5

export function asText(header: Header, content: Content, color: boolean): string {
  return render(header, content, 'text', color)
}

export function asJson(header: Header, content: Content): string {
  const { level, label } = header
  const json = render(header, content, 'json', false)
  // A label alone does not tell its level, so none is claimed.
  return level === undefined && label !== undefined ? json.replace(`"level":"${LABELS[NOTICE]}",`, '') : json
}

function render(header: Header, content: Content, format: 'text' | 'json', color: boolean): string {
  const { time = 0, level = NOTICE, name, tag, pid, caller } = header
  const { message, fields, error } = content
  const label = header.label ?? (LABELS[level] as string)
  const entry: Entry = { time, level, label, name, tag, id: undefined, message, fields, error, caller }
  const display = {
    time: header.time !== undefined,
    label: (header.level ?? header.label) !== undefined,
    name: true,
    pid: pid !== undefined,
    proc: caller !== undefined,
  }
  return restoreBigIntegers(lineOf(entry, { format, display, color, pid }))
}
