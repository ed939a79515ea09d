import type { Caller } from '../core/index.js'

const path = process.getBuiltinModule('node:path')

const PROGRAM_FRAME = /^ +at (?:async )?(?:(.*?) \()?((?:file:|\/|\\\\|[a-z]:\\).*):(\d+):\d+\)?$/im

/** The first place in an error's stack that is a file of the program, or `null`. */
export function madeAt(error: unknown): Caller | null {
  try {
    const [, name, location, line] = PROGRAM_FRAME.exec((error as Error).stack ?? '') ?? []
    if (location === undefined) return null
    const file = location.startsWith('file:') ? process.getBuiltinModule('node:url').fileURLToPath(location) : location
    const folder = path.join(process.cwd(), path.sep)
    return { file: file.startsWith(folder) ? file.slice(folder.length) : file, line: Number(line), function: name }
  } catch {
    // Anything can be thrown, and the entry matters more than its place.
    return null
  }
}
