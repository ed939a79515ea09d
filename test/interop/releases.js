// Earlier commits of lslog, built.
import { execFileSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { folder, ROOT } from '../support/sandbox.js'

/** The commits that programs were written against, oldest first. */
export const RELEASES = ['14cd2a3', 'e0a6fa6', '49284fa', 'fd64f1d']

/** Gives a new folder with that commit's files and its `dist`. */
export function buildCommit(commit) {
  const tree = folder()
  const archive = execFileSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: 2 ** 26 })
  execFileSync('tar', ['-x', '-C', tree], { input: archive })
  symlinkSync(join(ROOT, 'node_modules'), join(tree, 'node_modules'))
  execFileSync(process.execPath, ['build.js'], { cwd: tree })
  return tree
}
