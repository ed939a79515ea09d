import type { Entry } from '../entry/entry.js'
import { originOf } from '../entry/origin.js'
import { type LevelRules, levelsFor } from '../filter/level-setting.js'
import { ALL_LEVELS } from '../filter/levels.js'
import { type Display, isSameDisplay } from '../format/display.js'
import { type Format, render } from '../format/format.js'
import { claimant } from './claim.js'
import { makeFolderOf, realFile } from './disk.js'
import { report } from './failure.js'
import { type LogFile, logFile } from './file.js'
import { flush, type Outlet, prepare, send } from './send.js'
import { readTarget } from './target.js'

export interface LineSettings extends Outlet {
  readonly format: 'text' | 'json' | Format
  readonly display: Display
  readonly color: boolean | undefined
  readonly eol: string
}

/** Writes entries as lines. A logger's main output is one, and so is what `output()` makes. */
export class LineOutput {
  /** Where it last wrote, and for whom. Kept so that a batch need not note each entry's logger. */
  private outlet: Outlet
  private reporter: ((error: Error) => void) | undefined = undefined

  constructor(
    public settings: LineSettings,
    /** Called with the text of each entry before it is written. */
    private readonly beforeWrite?: (text: string, time: number) => void,
  ) {
    this.outlet = settings
  }

  /** Tells its logger's `getError` and `onError` of a failure. */
  get report(): (error: Error) => void {
    this.reporter ??= (error) => report(this.settings, error)
    return this.reporter
  }

  lineOf(entry: Entry): string {
    return render(entry, this.settings.format, this.settings.display, this.hasColor())
  }

  /** Whether its line for any entry is the same as the other's. */
  formatsLike(other: LineOutput): boolean {
    const { format, display } = this.settings
    const isSame = format === other.settings.format && isSameDisplay(display, other.settings.display)
    return isSame && typeof format === 'string' && this.hasColor() === other.hasColor()
  }

  /** Writes an entry's line, or adds it to the batch. Tells whether all is well so far. */
  write(line: string, entry: Entry, onError: Outlet['onError'], now: number): boolean {
    const text = line + this.settings.eol
    this.beforeWrite?.(text, entry.time)
    const { target, fileMode, sync } = this.settings
    if (onError !== this.outlet.onError || target !== this.outlet.target)
      this.outlet = { target, fileMode, sync, onError }
    return send(this.outlet, text, entry.level, now)
  }

  /** Readies its file as it is set up. */
  open(empty: boolean): void {
    prepare(this.settings, empty)
  }

  flush(): void {
    flush(this.settings.target.sink)
  }

  /** Flushes, and lets go of the file. A later entry opens it again. */
  close(): void {
    this.flush()
    this.settings.target.release()
  }

  /** Goes on in the file at that absolute path, which is given back. */
  moveTo(path: string): LiveFile {
    if (path !== this.settings.target.sink.path) {
      this.close()
      this.settings = { ...this.settings, target: readTarget(path) }
    }
    return liveFile(logFile(path))
  }

  private hasColor(): boolean {
    const { format, color, target } = this.settings
    return format !== 'json' && (color ?? target.wantsColor())
  }
}

/** What whoever rotates a file needs of it. */
export interface LiveFile {
  /** The real file, if the path is a symbolic link. */
  readonly path: string
  isClaimedByAnother(): boolean
  makeFolder(): void
  /** Makes the next write open the path again. */
  reopen(): void
}

function liveFile(file: LogFile): LiveFile {
  const path = realFile(file.path)
  file.isRotated = true
  return {
    path,
    isClaimedByAnother: () => (claimant(`${path}.lock`) ?? process.pid) !== process.pid,
    makeFolder: () => makeFolderOf(path),
    reopen: () => file.reopen(),
  }
}

/** Whether an output's own level lets the entry through. A name that its rules do not cover is not narrowed. */
export function admits(rules: LevelRules, entry: Entry): boolean {
  const levels = levelsFor(rules, entry.name ?? '') ?? ALL_LEVELS
  return (levels & (1 << entry.level)) !== 0 || (levels !== 0 && originOf(entry).levelless === true)
}
