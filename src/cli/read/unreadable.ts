import { messageOf } from '../../core/internal.js'

/** The error for an input that cannot be read, without the code, the system call and the path that Node adds. */
export function unreadable(title: string, thrown: unknown): Error {
  const cause = messageOf(thrown).replace(/^E[A-Z]+: (.*?), \w+( '.*')?$/s, '$1')
  return new Error(`cannot read ${title}: ${cause}`)
}
