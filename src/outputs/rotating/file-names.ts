import { localTime } from '../../core/internal.js'

const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

export type Period = 'hour' | 'day'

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

// In a template, a token starts with the one character that no path can hold.
const TOKEN = /\0[YmdH]/g
/** Where each token's digits are in `localTime`. */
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
  private readonly tokens: readonly string[]
  private readonly matcher: RegExp

  constructor(
    file: string,
    readonly period: Period | undefined,
  ) {
    this.template = templateOf(file)
    this.tokens = this.template.match(TOKEN) ?? []
    this.isDated = this.tokens.length > 0
    const stamp = this.isDated ? '' : '\\.(?<stamp>\\d{4}-\\d\\d-\\d\\d(?:T\\d\\d)?)(?=\\.\\d{3})'
    this.matcher = new RegExp(`^(?<stem>${toRegExp(this.template)}${stamp})(?:\\.(?<number>\\d{3,}))?(?<gz>\\.gz)?$`)
  }

  /** The file to write to at that time. */
  pathAt(time: number): string {
    return this.template.replace(TOKEN, (token) => localTime(time).slice(...(SPANS[token] as [number, number])))
  }

  /** What the name of `file` starts with once it is rotated, if it was in use at that time. */
  stemFor(file: string, time: number): string {
    if (this.isDated) return file
    const stamp = localTime(time).slice(0, this.period === 'hour' ? 13 : 10)
    return `${file}.${stamp.replace(' ', 'T')}`
  }

  /** The stem with its next number. */
  next(stem: string): string {
    const numbers = this.list().filter((file) => file.stem === stem && file.number < Infinity)
    const next = numbers.reduce((last, file) => Math.max(last, file.number), 0) + 1
    return `${stem}.${`${next}`.padStart(3, '0')}`
  }

  /** The old files, oldest first. */
  oldFiles(): OldFile[] {
    const live = this.parse(this.pathAt(Date.now()))
    // Without a year, names come round again and do not tell which is older.
    const namesSort = !this.isDated || this.tokens.includes('\0Y')
    const isLive = (file: OldFile): boolean =>
      file.number === Infinity && (namesSort ? file.date >= (live?.date ?? '') : file.date === live?.date)
    return this.list()
      .filter((file) => !isLive(file))
      .map((file) => ({ file, age: namesSort ? Number(file.date) : modified(file) }))
      .sort((a, b) => a.age - b.age || a.file.number - b.file.number)
      .map(({ file }) => file)
  }

  private list(): OldFile[] {
    const files = new Map<string, OldFile>()
    for (const folder of foldersLike(path.dirname(this.template))) {
      for (const name of namesIn(folder)) {
        const file = this.parse(path.join(folder, name))
        if (file) files.set(file.path, file.isPlain ? file : (files.get(file.path) ?? file))
      }
    }
    return [...files.values()]
  }

  private parse(file: string): OldFile | undefined {
    const match = this.matcher.exec(file)
    if (match === null) return undefined
    const { stem = '', stamp, number, gz } = match.groups ?? {}
    const inName = Object.keys(SPANS).map((token) =>
      this.tokens.includes(token) ? match[2 + this.tokens.indexOf(token)] : '',
    )
    const date = stamp?.replace(/\D/g, '').padEnd(10, '0') ?? inName.join('')
    return { path: gz ? file.slice(0, -3) : file, stem, number: Number(number ?? Infinity), date, isPlain: !gz }
  }
}

function modified(file: OldFile): number {
  return fs.statSync(file.isPlain ? file.path : `${file.path}.gz`, { throwIfNoEntry: false })?.mtimeMs ?? 0
}

/** The folders that a path with tokens in it stands for. */
function foldersLike(template: string): string[] {
  if (template.search(TOKEN) < 0) return [template]
  const matcher = new RegExp(`^${toRegExp(path.basename(template))}$`)
  return foldersLike(path.dirname(template)).flatMap((parent) =>
    namesIn(parent)
      .filter((name) => matcher.test(name))
      .map((name) => path.join(parent, name)),
  )
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder)
  } catch {
    return []
  }
}
