import { statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { messageOf } from '../../core/internal.js'
import { namesIn } from './folder.js'
import { isWorkFile, stemOf } from './rotated-names.js'
import { isLog } from './sample.js'
import { unreadable } from './unreadable.js'

/** Finds the logs that come to life in a folder: new ones, and old ones that are written to again. */
export class FolderWatch {
  readonly path: string
  /** How each file looked when it was last dealt with. */
  private versions = new Map<string, string>()

  constructor(
    path: string,
    private readonly warn: (notice: string) => void,
  ) {
    this.path = resolve(path)
  }

  /** The logs that have changed since the last call. Those that `isFollowed` are left for a later one. */
  changedLogs(isFollowed: (file: string) => boolean): string[] {
    const files = new Set(this.files())
    const before = this.versions
    this.versions = new Map()
    return [...files].filter((file) => {
      const stem = stemOf(file)
      // A rotated file is read as a part of the log that it came from.
      if (isFollowed(file) || (stem !== file && (file.endsWith('.gz') || files.has(stem) || isFollowed(stem))))
        return false
      const version = versionOf(file)
      if (version === undefined) return false
      this.versions.set(file, version)
      return version !== before.get(file) && this.isReadableLog(file)
    })
  }

  private files(): string[] {
    try {
      const names = namesIn(this.path).filter((name) => !isWorkFile(name))
      return names.map((name) => join(this.path, name))
    } catch (thrown) {
      this.warn(`${messageOf(thrown)}; -f waits for it`)
      return []
    }
  }

  private isReadableLog(file: string): boolean {
    try {
      return isLog(file)
    } catch (thrown) {
      if (versionOf(file) !== undefined) this.warn(unreadable(file, thrown).message)
      return false
    }
  }
}

/** `undefined` unless a plain file with something in it is there. */
function versionOf(file: string): string | undefined {
  try {
    const stats = statSync(file)
    return stats.isFile() && stats.size > 0 ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : undefined
  } catch {
    // Removed since the folder was listed.
    return undefined
  }
}
