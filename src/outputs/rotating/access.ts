import type { Stats } from 'node:fs'
import { codeOf } from './error-code.js'

const fs = process.getBuiltinModule('node:fs')

const SAME_OWNER = -1

/** Makes a file, unless it is there, and gives it the mode and the owner of another, as far as this user may. */
export function createLike(file: string, { mode, uid, gid }: Pick<Stats, 'mode' | 'uid' | 'gid'>): void {
  const fd = fs.openSync(file, 'a', mode & 0o777)
  try {
    ifAllowed(() => fs.fchmodSync(fd, mode & 0o777))
    ifAllowed(() => fs.fchownSync(fd, SAME_OWNER, gid))
    ifAllowed(() => fs.fchownSync(fd, uid, SAME_OWNER))
  } finally {
    fs.closeSync(fd)
  }
}

/** Makes a change that needs a privilege, or a file system that has such things as owners. */
export function ifAllowed(change: () => void): void {
  try {
    change()
  } catch (error) {
    if (!/^(EPERM|EINVAL|ENOTSUP|ENOSYS)$/.test(codeOf(error))) throw error
  }
}
