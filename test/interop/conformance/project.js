// A project that has lslog installed, for the table's programs to lie in.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { folder, ROOT } from '../../support/sandbox.js'
import { MODULES } from '../programs.js'

function buildCommit(commit) {
  const tree = folder()
  const archive = execFileSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: 2 ** 26 })
  execFileSync('tar', ['-x', '-C', tree], { input: archive })
  symlinkSync(join(ROOT, 'node_modules'), join(tree, 'node_modules'))
  execFileSync(process.execPath, ['build.js'], { cwd: tree })
  return tree
}

const build = process.env.LSLOG_BUILD || ROOT
const project = folder()
mkdirSync(join(project, 'node_modules'))
symlinkSync(existsSync(build) ? resolve(build) : buildCommit(build), join(project, 'node_modules/lslog'))
symlinkSync(join(MODULES, '@opentelemetry'), join(project, 'node_modules/@opentelemetry'))

/** A new folder, from which `lslog` is the build under test. */
export const programFolder = () => mkdtempSync(join(project, 'program-'))
