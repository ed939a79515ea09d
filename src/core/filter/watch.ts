// The file that LS_WATCH names. Log calls look at it, so it needs no timer and reaches a synchronous loop.
import { fs, host } from '../base/runtime.js'
import { codeOf } from '../base/thrown.js'
import { warn } from '../base/warn.js'
import { parseLevelSetting, unwrap } from './level-setting.js'

export interface Variables {
  readonly LS_LEVEL?: string | undefined
  readonly LS_MASK?: string | undefined
}

const LOOK_EVERY_SECONDS = 0.25
const MAX_BYTES = 1024 * 1024
// A line of a `.env` file. Others' quoted values are matched too, as they may span lines that look like ours.
const ASSIGNMENT = /^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*=[ \t]*(?:"([^"]*)"|'([^']*)'|`([^`]*)`|([^#\n]*))/gm

// The cheapest clock that is never set back, kept from before a test fakes it.
const { hrtime } = host

export class Watch {
  private variables: Variables = {}
  private nextLook = 0
  /** The text or the fault that was last found. */
  private found: string | undefined = ''

  constructor(readonly file: string) {}

  /** What the file sets now. */
  current(): Variables {
    const time = hrtime()
    const now = time[0] + time[1] / 1e9
    if (now >= this.nextLook) {
      this.nextLook = now + LOOK_EVERY_SECONDS
      this.look()
    }
    return this.variables
  }

  /** The file may hold secrets, so this never quotes it. */
  complain(fault: string): void {
    warn(`lslog: LS_WATCH: ${this.file} ${fault}`)
  }

  private look(): void {
    const { text, fault } = readText(this.file)
    if ((fault ?? text) === this.found) return
    this.found = fault ?? text
    if (text === undefined) this.refuse(`${fault}`)
    else this.take(variablesIn(text))
  }

  private take(variables: Variables): void {
    const { LS_LEVEL, LS_MASK } = variables
    if (LS_LEVEL && parseLevelSetting(LS_LEVEL) === undefined) this.refuse('has no valid level setting')
    else if (LS_MASK && /[^\s,+-]\s+[^\s,+]/.test(LS_MASK)) this.refuse('has no valid mask')
    else this.variables = variables
  }

  private refuse(fault: string): void {
    this.complain(`${fault}; the last good values stay`)
  }
}

/** A file that is not there is as an empty one. */
function readText(file: string): { text?: string; fault?: string } {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false })
    if (stats === undefined) return { text: '' }
    if (!stats.isFile() || stats.size > MAX_BYTES) return { fault: 'is not a regular file of at most 1 MiB' }
    const bytes = fs.readFileSync(file)
    const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0
    const isWide = isBigEndian || bytes[0] === 0xff || bytes[1] === 0
    return {
      text: new TextDecoder(isBigEndian ? 'utf-16be' : isWide ? 'utf-16le' : 'utf-8')
        .decode(bytes)
        .replace(/\r\n?/g, '\n'),
    }
  } catch (thrown) {
    return codeOf(thrown) === 'ENOENT' ? { text: '' } : { fault: `cannot be read (${codeOf(thrown)})` }
  }
}

function variablesIn(text: string): Variables {
  const variables: Record<string, string> = {}
  for (const [, name, ...forms] of text.matchAll(ASSIGNMENT)) {
    if (name === 'LS_LEVEL' || name === 'LS_MASK') variables[name] = unwrap(forms.join(''))
  }
  if (Object.keys(variables).length > 0) return variables
  const lines = text.split('\n').map((line) => unwrap(line.replace(/#.*/, '')))
  return { LS_LEVEL: lines.filter(Boolean).join(',') || undefined }
}
