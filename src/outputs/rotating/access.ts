import { codeOf } from './error-code.js'
import { PERMISSIONS } from './mode.js'

const fs = process.getBuiltinModule('node:fs')

const SAME_OWNER = -1

/** A file's mode and, if it is to change, its owner. */
export interface Access {
  readonly mode: number
  readonly uid?: number
  readonly gid?: number
}

/** Makes a file, unless it is there, and gives it that mode and owner, as far as this user may. */
export function createLike(file: string, { mode, uid = SAME_OWNER, gid = SAME_OWNER }: Access): void {
  const fd = fs.openSync(file, 'a', mode & PERMISSIONS)
  try {
    ifAllowed(() => fs.fchmodSync(fd, mode & PERMISSIONS))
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
