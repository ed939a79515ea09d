import type { LevelNumber } from '../../core/internal.js'
import type { Content, Item } from './item.js'
import { readLevel } from './json-dialect.js'
import { parseJsonLine } from './json-item.js'
import { TextItem } from './text-item.js'

/** How lslog and pino start a line. */
const START = /^\{(?:"level":([1-6]0)|"time":"[^"\\]*","level":"([a-z]+)"),/

/** The entry in a line of JSON. Where its start tells the level, the rest waits: most lines fail `--level` unparsed. */
export function jsonItemOf(line: string): Item | undefined {
  const start = START.exec(line)
  const level = start === null ? undefined : readLevel(start[2] ?? Number(start[1]))
  return level === undefined ? parseJsonLine(line) : new LazyItem(line, level)
}

class LazyItem implements Item {
  readonly isEntry = true
  private parsed: Item | undefined

  constructor(
    private readonly line: string,
    readonly level: LevelNumber,
  ) {}

  /** A damaged line keeps its level, and is shown as it stands. */
  private get item(): Item {
    this.parsed ??= parseJsonLine(this.line) ?? Object.assign(new TextItem(this.line), { level: this.level })
    return this.parsed
  }

  get time(): number | undefined {
    return this.item.time
  }

  get label(): string | undefined {
    return this.item.label
  }

  get name(): string | undefined {
    return this.item.name
  }

  get tag(): string | undefined {
    return this.item.tag
  }

  get pid(): number | undefined {
    return this.item.pid
  }

  content(): Content {
    return this.item.content()
  }

  text(color: boolean): string {
    return this.item.text(color)
  }

  json(): string {
    return this.item.json()
  }
}
