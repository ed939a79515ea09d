import type { Output, OutputOptions } from '../../core/index.js'
import {
  checkOptions,
  checkOutputOptions,
  clock,
  invalidOption,
  isStandardName,
  oneOf,
  readPath,
  rotatableOutput,
  rotatingAdvice,
} from '../../core/internal.js'
import { Archive } from './archive.js'
import { LOCAL, type Period, UTC } from './calendar.js'
import { FileNames } from './file-names.js'
import { readKeep } from './keep.js'
import { readMode } from './mode.js'
import { NewFiles } from './new-files.js'
import { Rotation } from './rotation.js'
import { createAtSetUp, pruneAfterSetUp } from './set-up.js'

/** The options of `rotating`: those of `output()`, and when to rotate. */
export interface RotatingOptions extends OutputOptions {
  /** A path or `file:` URL, which may hold `%Y`, `%m`, `%d` and `%H`. */
  file: string | { readonly href: string }
  /** The most that a file holds: bytes, or a number with `k`, `m` or `g`. */
  size?: number | string | undefined
  /** Starts a new file at each hour or day. */
  every?: 'hour' | 'day' | 'hourly' | 'daily' | undefined
  /** Takes the dates in names, and the start of a day or an hour, in UTC. Default: local time. */
  utc?: boolean | 0 | 1 | undefined
  /** How many old files stay, or for how long after their last write: `'12h'`, `'14d'`, `'2w'`. Default: all. */
  keep?: number | `${number}${'h' | 'd' | 'w'}` | undefined
  /** Compresses old files. */
  gzip?: boolean | 0 | 1 | undefined
  /** The permissions of each file that it makes: `0o600`, or as text `'600'`. Default: those of the file before. */
  mode?: number | string | undefined
}

/** A file that is rotated by size, by time or both. Several processes may share it. */
export function rotating(options: RotatingOptions): Output {
  checkOptions(
    options,
    {
      ...({ level: 'any', always: 'any', file: 'any', writeMode: 'any', fileMode: 'any', sync: 'any' } as const),
      ...({ format: 'any', display: 'any', color: 'any', eol: 'any' } as const),
      ...({ size: 'any', every: 'any', keep: 'any', gzip: 'flag', utc: 'flag', mode: 'any' } as const),
    },
    rotatingAdvice,
  )
  const { file, size, every, keep, gzip, utc, mode, ...others } = options
  if (isStandardName(file)) throw invalidOption('file', file, 'a path to rotate')
  const period = every === undefined ? undefined : readPeriod(every)
  const kept = readKeep(keep)
  const permissions = mode === undefined ? undefined : readMode(mode)
  const limit = size === undefined ? Infinity : readSize(size)
  const names = new FileNames(readPath(file), period, utc ? UTC : LOCAL)
  if (size === undefined && period === undefined && !names.isDated) {
    throw invalidOption(
      'options',
      options,
      `size, every, or a date such as %Y-%m-%d in the name of the file, for example: rotating({ file: 'app.log', every: 'day' })`,
    )
  }
  const archive = new Archive(names, kept, Boolean(gzip), permissions)
  const newFiles = new NewFiles(names, permissions)
  const rotation = new Rotation(names, archive, newFiles, limit)
  const path = names.pathAt(clock.now())
  if (opensAtSetUp(others)) {
    // Checks the other options first, so that a mistake makes no file.
    checkOutputOptions(others)
    createAtSetUp(path, names, newFiles)
  }
  const output = rotatableOutput(others, path, (file, text, time) => rotation.rotateIfDue(file, text, time))
  const firstPrune = kept.age === Infinity ? undefined : pruneAfterSetUp(path, names, archive)
  return {
    ...output,
    flush() {
      firstPrune?.run()
      return output.flush()
    },
    close() {
      firstPrune?.cancel()
      output.close()
      return archive.settled()
    },
  }
}

const opensAtSetUp = ({ fileMode, writeMode }: OutputOptions): boolean =>
  fileMode === 'single' || writeMode === 'w' || writeMode === 'write'

function readPeriod(every: unknown): Period {
  return oneOf('every', every, ['hour', 'day', 'hourly', 'daily']).startsWith('hour') ? 'hour' : 'day'
}

function readSize(size: unknown): number {
  const [, number, unit = ''] = /^\s*(\d+(?:\.\d+)?)\s*(?:([kmg])i?)?b?\s*$/i.exec(String(size)) ?? []
  const bytes = Math.floor(Number(number) * 1024 ** ['', 'k', 'm', 'g'].indexOf(unit.toLowerCase()))
  if (bytes >= 1) return bytes
  throw invalidOption('size', size, `a number of bytes, or one with k, m or g such as '10m'`)
}
