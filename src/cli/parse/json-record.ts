import type { Caller } from '../../core/index.js'
import type { LevelNumber } from '../../core/internal.js'
import { LABELS } from '../../core/internal.js'
import type { JsonEntry } from './json-entry.js'
import type { JsonObject } from './json-keys.js'
import { readLevel } from './json-level.js'
import { parseJsonLine } from './json-line.js'
import type { Content, Header, LogRecord } from './record.js'
import { TextRecord } from './text-record.js'
import { digitsAt } from './timestamp.js'

const PINO_START = /^\{"level":[1-6]0,/
const LSLOG_START = /^\{"time":"[^"\\]*","level":"([a-z]+)",/
const PINO_DIGIT_AT = '{"level":'.length
const LEVELS_BY_DIGIT = Array.from({ length: 7 }, (_, digit) => readLevel(digit * 10))
const LEVELS_BY_LABEL = new Map<string, LevelNumber | undefined>(LABELS.map((label) => [label, readLevel(label)]))

/** The entry in a line of JSON. Where its start tells the level, the rest waits: most lines fail `--level` unparsed. */
export function jsonRecordOf(line: string): LogRecord | undefined {
  const level = levelAtStart(line)
  if (level !== undefined) return new JsonRecord(line, level, undefined)
  const entry = parseJsonLine(line)
  return entry && new JsonRecord(line, entry.header().level, entry)
}

function levelAtStart(line: string): LevelNumber | undefined {
  if (PINO_START.test(line)) return LEVELS_BY_DIGIT[digitsAt(line, PINO_DIGIT_AT, 1)]
  const label = LSLOG_START.exec(line)?.[1]
  return label === undefined ? undefined : (LEVELS_BY_LABEL.get(label) ?? readLevel(label))
}

/** A line of JSON, which is parsed when more than its level is needed. */
class JsonRecord implements LogRecord {
  readonly isEntry = true
  isSelected = false

  constructor(
    readonly raw: string,
    readonly level: LevelNumber | undefined,
    private parsed: JsonEntry | TextRecord | undefined,
  ) {}

  /** A damaged line keeps its level, and is shown as it stands. */
  private get entry(): JsonEntry | TextRecord {
    this.parsed ??= parseJsonLine(this.raw) ?? Object.assign(new TextRecord(this.raw), { level: this.level })
    return this.parsed
  }

  private get header(): Header {
    const { entry } = this
    return entry instanceof TextRecord ? entry : entry.header()
  }

  get isDamaged(): boolean {
    return this.parsed instanceof TextRecord
  }

  get time(): number | undefined {
    return this.header.time
  }

  get label(): string | undefined {
    return this.header.label
  }

  get name(): string | undefined {
    return this.header.name
  }

  get tag(): string | undefined {
    return this.header.tag
  }

  get pid(): number | undefined {
    return this.header.pid
  }

  get caller(): Caller | undefined {
    return this.header.caller
  }

  content(): Content {
    return this.entry.content()
  }

  members(): JsonObject[] {
    return this.entry.members()
  }

  text(color: boolean): string {
    return this.entry.text(color)
  }

  json(): string {
    return this.entry.json()
  }
}
