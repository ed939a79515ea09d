import { messageOf } from '../../core/internal.js'

export const titleOf = (name: string): string => (name === '-' ? 'stdin' : name)

/** The error for an input that cannot be read, without the code, the system call and the path that Node adds. */
export function unreadable(title: string, thrown: unknown): Error {
  const cause = messageOf(thrown).replace(/^E[A-Z]+: (.*?), \w+( '.*')?$/s, '$1')
  return new Error(`cannot read ${title}: ${cause}`)
}

export const isMissing = (thrown: unknown): boolean => (thrown as NodeJS.ErrnoException).code === 'ENOENT'

export const removedNotice = (name: string): string =>
  `${name} was removed or emptied before it could be read, so its entries are missing`
