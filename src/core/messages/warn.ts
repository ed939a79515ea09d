import { escapeLine } from '../base/escape.js'
import { ifPossible } from '../base/if-possible.js'
import { shared } from '../base/shared.js'
import { detach } from '../base/strings.js'
import { messageOf } from '../base/thrown.js'
import { stderr } from '../hosts/stdio.js'

/** Writes to stderr, the place of last resort. If that fails, there is nobody left to tell. */
export function toStderr(text: string): void {
  ifPossible(() => stderr.write(text))
}

/** Says one line on stderr. */
export function warn(message: string): void {
  toStderr(`${escapeLine(message)}\n`)
}

const warned = shared('warned', () => new Set<string>())

/** Says `lslog:` and the message on stderr, unless this process has warned of that topic before. */
export function warnOnce(message: string, topic = message): void {
  if (warned.has(topic)) return
  warned.add(detach(topic))
  warn(`lslog: ${message}`)
}

/** Warns instead of throwing, for an argument that earlier releases accepted. Tells whether the check passed. */
export function warnIfInvalid(check: () => unknown): boolean {
  try {
    check()
    return true
  } catch (thrown) {
    warnOnce(`${messageOf(thrown).replace('lslog: ', '')}. It is ignored`)
    return false
  }
}
