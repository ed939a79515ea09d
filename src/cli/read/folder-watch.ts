import { statSync } from 'node:fs'
import { resolve, sep } from 'node:path'
import { messageOf } from '../../core/internal.js'
import { versionIn } from './file-identity.js'
import { namesIn } from './listing.js'
import { isWorkFile } from './rotated-names.js'

/** Finds the files of a folder that come to life: new ones, and old ones that are written to again. */
export class FolderWatch {
  readonly path: string
  /** How each file looked at the last call. */
  private before = new Map<string, string>()

  constructor(
    path: string,
    private readonly warn: (notice: string) => void,
  ) {
    this.path = resolve(path)
  }

  /** The plain files that have something in them, and have changed since the last call. `app.log` leads `app.log.1`. */
  changedFiles(): string[] {
    const { before } = this
    this.before = new Map()
    const changed: string[] = []
    const names = this.names()
    for (const name of names) {
      // Compression has nothing new. And while gunzip works, the file is there twice.
      if (name.endsWith('.gz') || isWorkFile(name)) continue
      const version = versionAt(this.path + sep + name)
      if (version === undefined) continue
      this.before.set(name, version)
      if (version !== before.get(name) && !names.has(`${name}.gz`)) changed.push(resolve(this.path, name))
    }
    return changed.sort()
  }

  private names(): Set<string> {
    try {
      return new Set(namesIn(this.path))
    } catch (thrown) {
      this.warn(`${messageOf(thrown)}; -f waits for it`)
      return new Set()
    }
  }
}

/** `undefined` unless a plain file with something in it is there. */
function versionAt(file: string): string | undefined {
  try {
    const stats = statSync(file)
    return stats.isFile() && stats.size > 0 ? versionIn(stats) : undefined
  } catch {
    // Removed since the folder was listed.
    return undefined
  }
}
