// What the name of a file tells of its place in a rotated log.
import { basename, dirname, join } from 'node:path'
import { namesIfListable } from './listing.js'

/** What lslog keeps beside a log while it writes, rotates or compresses it. */
const WORK_FILE = /\.lock(\.takeover)*$|\.gz\.part$/
/** `.2026-03-17.001` and `.001` of lslog, `.1` and `-20260317` of logrotate, and each with `.gz`. */
const SUFFIX = /(?:[.-](\d{4}-?\d\d-?\d\d(?:[T-]?\d+)?))?(?:\.(\d+))?(?:\.gz)?$/
/** `app.log`, `app.log.old`, `error_log`, and what `nohup` and process managers write. */
const LOG_NAME = /(?:^|[._-])log$|\.log(?:[._-][\w-]*)?$|\.(?:out|err)$/i
/** These hold the text of other files among bytes of their own: archives, and an editor's swap files. */
const ARCHIVE_NAME = /\.(?:tar|tgz|zip|sw[op])$/i
const DATE = /(?<!\d)(?:19|20)\d\d[-_./\\]?(?:0[1-9]|1[0-2])(?:[-_./\\T]?\d\d){0,2}(?!\d)/g

interface Name {
  readonly file: string
  /** The name that the file had while it was written. */
  readonly stem: string
  readonly stamp: string
  readonly number: string
}

function parse(file: string): Name {
  const { index, 1: stamp = '', 2: number = '' } = SUFFIX.exec(file) as RegExpExecArray
  return { file, stem: file.slice(0, index), stamp, number }
}

/** The name that a file had before it was rotated or compressed. */
export const stemOf = (file: string): string => parse(file).stem
export const isRotated = (file: string): boolean => stemOf(file) !== file
export const isWorkFile = (file: string): boolean => WORK_FILE.test(file)
export const isNamedAsLog = (file: string): boolean => LOG_NAME.test(basename(stemOf(file)))
export const isNamedAsArchive = (file: string): boolean => ARCHIVE_NAME.test(stemOf(file))

/** Numbers of three digits count up, as lslog's do. Shorter ones count back from the live file, which has none. */
const rankOf = ({ number }: Name): number => (number === '' ? Number.MAX_VALUE : number.length < 3 ? -number : +number)
const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0)
const oldestFirst = (a: Name, b: Name): number => byText(a.stamp || '~', b.stamp || '~') || rankOf(a) - rankOf(b)
const inOrderWritten = (a: Name, b: Name): number => byText(a.stem, b.stem) || oldestFirst(a, b)

/**
 * The logs that the files make, each as its files in the order written. Only lslog's own names are sure to be parts of
 * one log. Others stay logs of their own, oldest first, so that their order decides between equal times.
 */
export function logsIn<File extends { readonly name: string }>(files: readonly File[]): File[][] {
  const sets = new Map<string, (Name & { given: File })[]>()
  for (const given of files) {
    const name = { ...parse(given.name), given }
    const set = sets.get(name.stem) ?? []
    set.push(name)
    sets.set(name.stem, set)
  }
  return [...sets.values()].flatMap((set) => {
    const sorted = set.sort(oldestFirst).map(({ given }) => given)
    const isOneLog = set.slice(0, -1).every(({ stem, stamp, number }) => number.length >= 3 && (stamp || isDated(stem)))
    return isOneLog ? [sorted] : sorted.map((file) => [file])
  })
}

export const isDated = (file: string): boolean => file.search(DATE) >= 0

/** The paths that have a date in them, and of those that differ only in it, the newest. */
export function newestDated(paths: readonly string[]): Set<string> {
  const dated = paths.filter(isDated).sort()
  return new Set(new Map(dated.map((path) => [withoutDates(path), path])).values())
}

/** The files that a writer seems to use now: those that are not rotated, and have no later date among them. */
export function liveFilesAmong(files: readonly string[]): Set<string> {
  const unrotated = files.filter((file) => !isRotated(file))
  return new Set([...unrotated.filter((file) => !isDated(file)), ...newestDated(unrotated)])
}

/** The files of the log at a path, oldest first, and the path that its writer uses now: a dated name moves on. */
export function filesOf(path: string): { files: string[]; latest: string } {
  const shape = withoutDates(path)
  // In a folder of many logs, this rules out the others at little cost.
  const [start = ''] = basename(shape).split('\0')
  const namesLike = (folder: string): string[] => namesIfListable(folder).filter((name) => name.startsWith(start))
  const names = foldersLike(dirname(path))
    .flatMap((folder) => namesLike(folder).map((name) => join(folder, name)))
    .map((file) => (withoutDates(file) === shape ? { file, stem: file, stamp: '', number: '' } : parse(file)))
    .filter(({ stem }) => stem >= path && withoutDates(stem) === shape)
    .sort(inOrderWritten)
  return {
    files: eachOnce(names.map(({ file }) => file)),
    latest: names.findLast(({ file, stem }) => file === stem)?.file ?? path,
  }
}

/** The files of a folder by the log that they belong to. Each log has its files oldest first. */
export function logsAround(folder: string): string[][] {
  const logs = new Map<string, string[]>()
  for (const { file, stem } of eachOnce(namesIfListable(folder)).map(parse).sort(inOrderWritten)) {
    const files = logs.get(withoutDates(stem)) ?? []
    files.push(join(folder, file))
    logs.set(withoutDates(stem), files)
  }
  return [...logs.values()]
}

/** A pattern for the shell that names all the files of a log. */
export function globOf(path: string): string {
  return join(dirname(path), `${stemOf(basename(path)).replace(DATE, '*')}*`)
}

/** While a file is being compressed, it is there twice. This keeps the plain one. */
export function eachOnce(files: readonly string[]): string[] {
  const all = new Set(files)
  return [...all].filter((file) => !(file.endsWith('.gz') && all.has(file.slice(0, -3))))
}

const withoutDates = (file: string): string => file.replace(DATE, (date) => date.replace(/\d/g, '\0'))

/** The folder, and those that differ from it only in a date, which may be spread over several levels. */
function foldersLike(folder: string): string[] {
  const name = basename(folder)
  if (name === '' || !/(?:19|20)\d\d/.test(folder)) return [folder]
  const parents = foldersLike(dirname(folder))
  if (!/^\d+$/.test(name) && !isDated(name)) return parents.map((parent) => join(parent, name))
  const isLike = (other: string): boolean => other.replace(/\d/g, '0') === name.replace(/\d/g, '0')
  return parents
    .flatMap((parent) =>
      namesIfListable(parent)
        .filter(isLike)
        .map((other) => join(parent, other)),
    )
    .filter((other) => other >= folder)
}
