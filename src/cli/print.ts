import { writeToReader } from '../core/internal.js'
import type { Placed } from './context/context.js'
import { type LogRecord, textWithPrefixes } from './parse/record.js'

/** In characters. A batch of long entries would not fit in one string. */
const MAX_PRINTED_AT_ONCE = 1024 * 1024

/** Writes to stdout, waiting for the reader. When the reader has gone, so has the reason to go on. */
export function print(text: string): void {
  if (!writeToReader(1, text)) process.exit(0)
}

/** Prints records as text or as JSON lines. */
export class RecordPrinter {
  private text = ''
  private lastIndex = Infinity

  constructor(
    private readonly asJson: boolean,
    readonly color: boolean,
    private readonly beforePrinting: () => void,
  ) {}

  print(records: readonly LogRecord[]): void {
    for (const record of records) this.add(record)
    this.flush()
  }

  /** In text, `--` stands wherever records were left out between two that are printed. */
  printGroups(records: readonly Placed[]): void {
    for (const { record, whole = record, index } of records) {
      if (index > this.lastIndex + 1 && !this.asJson) this.text += '--\n'
      this.lastIndex = index
      record.onShownAsContext?.()
      this.add(whole)
    }
    this.flush()
  }

  add(record: LogRecord): void {
    this.addLine(this.asJson ? record.json() : textWithPrefixes(record, this.color))
  }

  addLine(line: string): void {
    this.text += `${line}\n`
    if (this.text.length > MAX_PRINTED_AT_ONCE) this.flush()
  }

  flush(): void {
    if (this.text === '') return
    this.beforePrinting()
    print(this.text)
    this.text = ''
  }
}
