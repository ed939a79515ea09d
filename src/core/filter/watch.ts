// The file that LS_WATCH names. Log calls look at it, so it needs no timer and reaches a synchronous loop.

import { ifPossible } from '../base/if-possible.js'
import { codeOf } from '../base/thrown.js'
import { steadyNow } from '../hosts/clock.js'
import { fs, path, util } from '../hosts/process.js'
import { warn, warnOnce } from '../messages/warn.js'
import { parseRules } from './level-rules.js'
import { readVariables, type Variables } from './watch-syntax.js'

export const LOOK_EVERY_MS = 250
const MAX_BYTES = 1024 * 1024

export class WatchedFile {
  readonly #path: string
  #variables: Variables = {}
  #nextLook = 0
  /** The text or the problem that was last found. */
  #found: string | undefined = ''

  constructor(file: string) {
    this.#path = ifPossible(() => path.resolve(file)) ?? file
  }

  /** What the file sets now. */
  current(): Variables {
    const time = steadyNow()
    if (time >= this.#nextLook) {
      this.#nextLook = time + LOOK_EVERY_MS
      this.#look()
    }
    return this.#variables
  }

  /** Warns once of that problem with that text, without quoting it. */
  warnOnce(problem: string, text: string): void {
    warnOnce(`LS_WATCH: ${this.#path} ${problem}`, problem + text)
  }

  #look(): void {
    const { text, problem } = readText(this.#path)
    if ((problem ?? text) === this.#found) return
    this.#found = problem ?? text
    const { variables, hasOtherLevel } = readVariables(text, path.basename(this.#path))
    const refusal = problem ?? problemWith(variables)
    if (refusal) warn(`lslog: LS_WATCH: ${this.#path} ${refusal}; the last good values stay`)
    else this.#variables = variables
    if (hasOtherLevel && !refusal)
      this.warnOnce('has a line that lslog does not read; start it with LS_LEVEL or LS_MASK', '')
  }
}

function problemWith({ LS_LEVEL, LS_MASK = '' }: Variables): string | undefined {
  if (LS_LEVEL && !parseRules(LS_LEVEL)) return 'has no valid level setting'
  return /[^\s,+-]\s+[^\s,+]/.test(LS_MASK) ? 'has no valid mask' : undefined
}

/** A file that is not there counts as an empty one. */
function readText(file: string): { text: string; problem?: string } {
  try {
    const stats = fs.statSync(file)
    if (!stats.isFile() || stats.size > MAX_BYTES)
      return { text: '', problem: 'is not a regular file of at most 1 MiB' }
    const bytes = fs.readFileSync(file)
    const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0
    const isWide = isBigEndian || bytes[0] === 0xff || bytes[1] === 0
    const decoder = new (util().TextDecoder)(isBigEndian ? 'utf-16be' : isWide ? 'utf-16le' : 'utf-8')
    return { text: decoder.decode(bytes).replace(/\r\n?/g, '\n') }
  } catch (thrown) {
    return codeOf(thrown) === 'ENOENT' ? { text: '' } : { text: '', problem: `cannot be read (${codeOf(thrown)})` }
  }
}
