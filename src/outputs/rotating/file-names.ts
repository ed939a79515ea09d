import type { Stats } from 'node:fs'
import { clock } from '../../core/internal.js'
import type { Calendar, Period } from './calendar.js'
import { codeOf } from './error-code.js'

const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

/** A file that rotation has made. It may exist plain, compressed or, for a moment, as both. */
export interface OldFile {
  /** Without `.gz`. */
  readonly path: string
  /** The same without its number. */
  readonly stem: string
  /** `Infinity` for the last file of a dated name, which has none. */
  readonly number: number
  /** The date in its name, as text that sorts. */
  readonly date: string
  isPlain: boolean
}

export interface AgedFile extends OldFile {
  /** Its last write, as the file system has it. */
  readonly modifiedAt: number
  /** The time that gives it its place among the others. */
  readonly writtenAt: number
}

// In a template, a token starts with the one character that no path can hold.
const TOKEN = /\0[YmdH]/g
/** Where each token's digits are in a formatted time. */
const SPANS: Record<string, [number, number]> = { '\0Y': [0, 4], '\0m': [5, 7], '\0d': [8, 10], '\0H': [11, 13] }
const DIGITS: Record<string, string> = {
  '\0Y': '(\\d{4})',
  '\0m': '(0[1-9]|1[0-2])',
  '\0d': '(0[1-9]|[12]\\d|3[01])',
  '\0H': '([01]\\d|2[0-3])',
}

const toRegExp = (template: string): string =>
  template.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replace(TOKEN, (token) => DIGITS[token] as string)

/** A `%` in the name of a folder that exists, such as the working folder, is only text. */
function templateOf(file: string): string {
  let folder = path.dirname(file)
  while (folder.includes('%') && !fs.existsSync(folder) && folder !== path.dirname(folder))
    folder = path.dirname(folder)
  return folder + file.slice(folder.length).replace(/%(?=[YmdH])/g, '\0')
}

/** The names of one log's files: `app.log.2026-03-17.001`, or with a date in the name `app-2026-03-17.log.001`. */
export class FileNames {
  readonly isDated: boolean
  private readonly template: string
  /** Where the old files are, which for a symbolic link is beside the real file. */
  private realTemplate: string
  private readonly tokens: readonly string[]

  constructor(
    file: string,
    readonly period: Period | undefined,
    private readonly calendar: Calendar,
  ) {
    this.template = templateOf(file)
    this.realTemplate = this.template
    this.tokens = this.template.match(TOKEN) ?? []
    this.isDated = this.tokens.length > 0
  }

  /** Notes the real file behind the live path. */
  follow(real: string): void {
    if (!this.isDated) this.realTemplate = real
  }

  /** The file to write to at that time. */
  pathAt(time: number): string {
    return this.template.replace(TOKEN, (token) =>
      this.calendar.format(time).slice(...(SPANS[token] as [number, number])),
    )
  }

  /** When the hour or day of that time began. Without a period, no file is too early. */
  periodStart(time: number): number {
    return this.period ? this.calendar.startOf(this.period, time) : -Infinity
  }

  /** What the name of `file` starts with once it is rotated, if it was in use at that time. */
  stemFor(file: string, time: number): string {
    if (this.isDated) return file
    const stamp = this.calendar.format(time).slice(0, this.period === 'hour' ? 13 : 10)
    return `${file}.${stamp.replace(' ', 'T')}`
  }

  /** The stem with its next number. */
  next(stem: string): string {
    const start = `${path.basename(stem)}.`
    const last = namesIn(path.dirname(stem))
      .filter((name) => name.startsWith(start))
      .map((name) => Number(/^(\d{3,})(\.gz)?$/.exec(name.slice(start.length))?.[1] ?? 0))
      .reduce((most, number) => Math.max(most, number), 0)
    return `${stem}.${String(last + 1).padStart(3, '0')}`
  }

  /** The old files, in the order they were written. A folder that cannot be listed is passed over, and told of. */
  oldFiles(onFault: (error: unknown) => void): AgedFile[] {
    const matcher = this.matcher()
    const live = this.parse(this.pathAt(clock.now()), matcher)
    // A later date may be the live file of a process in another time zone. Without a year, no date is known to be later.
    const hasYear = this.tokens.includes('\0Y')
    const isLive = (file: OldFile): boolean =>
      file.number === Infinity && (hasYear ? file.date >= (live?.date ?? '') : file.date === live?.date)
    return inOrderWritten(this.list(matcher, onFault).filter((file) => !isLive(file)))
  }

  /** The file of the set that was written last, whatever its date. */
  newest(): Stats | undefined {
    // A folder that cannot be listed is reported by the rotation that needs it.
    const files = inOrderWritten(this.list(this.matcher(), () => {}))
    const newest = files.findLast((file) => statsOf(file)?.isFile())
    return newest && statsOf(newest)
  }

  private matcher(): RegExp {
    const stamp = this.isDated ? '' : '\\.(?<stamp>\\d{4}-\\d\\d-\\d\\d(?:T\\d\\d)?)(?=\\.\\d{3})'
    return new RegExp(`^(?<stem>${toRegExp(this.realTemplate)}${stamp})(?:\\.(?<number>\\d{3,}))?(?<gz>\\.gz)?$`)
  }

  private list(matcher: RegExp, onFault: (error: unknown) => void): OldFile[] {
    const listing = (folder: string): string[] => {
      try {
        return namesIn(folder)
      } catch (error) {
        onFault(error)
        return []
      }
    }
    const files = new Map<string, OldFile>()
    for (const folder of foldersLike(path.dirname(this.realTemplate), listing)) {
      for (const name of listing(folder)) {
        const file = this.parse(path.join(folder, name), matcher)
        if (file) files.set(file.path, file.isPlain ? file : (files.get(file.path) ?? file))
      }
    }
    return [...files.values()]
  }

  private parse(file: string, matcher: RegExp): OldFile | undefined {
    const match = matcher.exec(file)
    if (match === null) return undefined
    const { stem = '', stamp, number, gz } = match.groups ?? {}
    const inName = Object.keys(SPANS).map((token) =>
      this.tokens.includes(token) ? match[2 + this.tokens.indexOf(token)] : '',
    )
    const date = stamp?.replace(/\D/g, '').padEnd(10, '0') ?? inName.join('')
    return { path: gz ? file.slice(0, -3) : file, stem, number: Number(number ?? Infinity), date, isPlain: !gz }
  }
}

function inOrderWritten(files: OldFile[]): AgedFile[] {
  // Dates in names go back with the clock or the time zone, but the numbers of one stem never do.
  const latest = new Map<string, number>()
  return files
    .sort((a, b) => Number(a.date) - Number(b.date) || a.number - b.number)
    .map((file) => {
      const modifiedAt = statsOf(file)?.mtimeMs ?? 0
      const writtenAt = Math.max(modifiedAt, latest.get(file.stem) ?? 0)
      latest.set(file.stem, writtenAt)
      return { ...file, modifiedAt, writtenAt }
    })
    .sort((a, b) => a.writtenAt - b.writtenAt)
}

/** A file that was listed as plain may have been compressed since. */
function statsOf(file: OldFile): Stats | undefined {
  return fs.statSync(file.path, { throwIfNoEntry: false }) ?? fs.statSync(`${file.path}.gz`, { throwIfNoEntry: false })
}

/** The folders that a path with tokens in it stands for. */
function foldersLike(template: string, listing: (folder: string) => string[]): string[] {
  if (template.search(TOKEN) < 0) return [template]
  const matcher = new RegExp(`^${toRegExp(path.basename(template))}$`)
  return foldersLike(path.dirname(template), listing).flatMap((parent) =>
    listing(parent)
      .filter((name) => matcher.test(name))
      .map((name) => path.join(parent, name)),
  )
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder)
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return []
    throw error
  }
}
