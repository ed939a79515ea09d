import type { Entry } from '../call/entry.js'
import type { Display } from '../format/display.js'
import { type Format, formatEntry } from '../format/format.js'
import type { BatchingDestination } from './batch.js'
import type { WriteMode } from './destination.js'
import type { Places } from './places.js'

/** An output is a format with its places. A logger's settings hold its main one, and `output()` makes others. */
export interface LineOutput extends WriteMode {
  readonly format: 'text' | 'json' | Format
  readonly display: Display
  readonly color: boolean | undefined
  readonly eol: string
  readonly places: Places
}

/** An entry's line without the `eol`, and how it was made. */
export interface Line extends Pick<LineOutput, 'format' | 'display'> {
  readonly color: boolean
  readonly text: string
}

export const hasColor = ({ format, color }: LineOutput, destination: BatchingDestination | undefined): boolean =>
  format !== 'json' && (color ?? destination?.wantsColor() ?? false)

/** The entry's line for that destination. The line that it last had serves again, if it was made in the same way. */
export function lineFor(
  entry: Entry,
  output: LineOutput,
  destination: BatchingDestination | undefined,
  last?: Line,
): Line {
  const { format, display } = output
  const color = hasColor(output, destination)
  if (last?.format === format && last.display === display && last.color === color) return last
  return { format, display, color, text: formatEntry(entry, format, display, color) }
}
