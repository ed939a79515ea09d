import { escapeLine } from './format/escape.js'
import { stderr } from './write/stdio.js'

/** Writes to stderr, the place of last resort: if that fails too, there is nobody left to tell. */
export function toStderr(text: string): void {
  try {
    stderr.write(text)
  } catch {}
}

/** Says one line on stderr. */
export function warn(message: string): void {
  toStderr(`${escapeLine(message)}\n`)
}
