import { escapeLine } from './escape.js'
import { stderr } from './stdio.js'

/** Writes to stderr, the place of last resort. */
export function toStderr(text: string): void {
  try {
    stderr.write(text)
  } catch {
    // There is nobody left to tell.
  }
}

/** Says one line on stderr. */
export function warn(message: string): void {
  toStderr(`${escapeLine(message)}\n`)
}
