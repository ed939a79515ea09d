import { ERROR } from '../../core/internal.js'
import type { Filter } from '../filter/filter.js'
import type { LogRecord } from '../parse/record.js'
import type { RecordPrinter } from '../print.js'
import { type CallEntry, DEBUG, readCallEntry } from './call-entry.js'
import { TreeDrawing } from './draw.js'
import { Forest, MAX_HELD_ENTRIES, MAX_HELD_MIB } from './forest.js'

/** How often the ended trees of a live log are printed. */
const PAUSE_MS = 1000

export const NO_STARTS =
  "the log has no 'start' entries of traced calls: traced() writes them at debug, so run the program with LS_LEVEL=debug"
const CUT = `--tree holds back at most ${MAX_HELD_ENTRIES / 1000},000 entries or ${MAX_HELD_MIB} MiB, so a tree was printed before its end; any more of it comes further down`

/** `--tree`. It has to be given every record, with those marked that pass the filter. */
export class TreePrinter {
  private readonly forest: Forest
  private hasCut = false

  constructor(
    private readonly filter: Filter | undefined,
    private readonly printer: RecordPrinter,
    private readonly warn: (notice: string) => void,
  ) {
    const drawing = new TreeDrawing(printer.color, (line) => printer.addLine(line))
    this.forest = new Forest({
      onRecord: (record) => printer.add(record),
      onTree: (root, isCut) => {
        drawing.draw(root, isCut)
        if (isCut) this.noteCut()
      },
    })
  }

  async print(log: AsyncIterable<LogRecord[]>, isLive: boolean): Promise<void> {
    // A live log may go quiet for long, or never end.
    if (isLive) setInterval(() => this.releaseQuiet(), PAUSE_MS).unref()
    try {
      for await (const records of log) this.add(records)
    } finally {
      // What came before a damaged part of a file is still printed.
      this.forest.end()
      this.printer.flush()
    }
    if (!this.forest.hasStarts) this.warn(NO_STARTS)
  }

  private add(records: readonly LogRecord[]): void {
    for (const record of records) {
      const entry = readCallEntry(record)
      if (entry) this.forest.addEntry(entry, this.passes(record) || this.passesAsError(record, entry))
      else
        this.forest.addRecord(record.isSelected ? (record.continuation?.whole ?? record) : record, this.passes(record))
    }
    this.forest.release()
    this.printer.flush()
  }

  private releaseQuiet(): void {
    this.forest.releaseQuiet()
    this.printer.flush()
  }

  private passes({ isSelected, isUnderMatch, continuation }: LogRecord): boolean {
    return this.filter === undefined || !!(isSelected || isUnderMatch || continuation?.first.isSelected)
  }

  /** A failure inside another call is logged at debug, but `-l error` asks for it too. */
  private passesAsError(record: LogRecord, { event, level }: CallEntry): boolean {
    if (event !== 'failed' || level !== DEBUG) return false
    return this.filter?.judge(Object.create(record, { level: { value: ERROR } })) === 'pass'
  }

  private noteCut(): void {
    if (this.hasCut) return
    this.hasCut = true
    this.printer.flush()
    this.warn(CUT)
  }
}
