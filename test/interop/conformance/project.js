// A project that has lslog installed, for the table's programs to lie in.
import { existsSync, mkdirSync, mkdtempSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { folder, ROOT } from '../../support/sandbox.js'
import { MODULES } from '../programs.js'
import { buildCommit } from '../releases.js'

const build = process.env.LSLOG_BUILD || ROOT
const project = folder()
mkdirSync(join(project, 'node_modules'))
symlinkSync(existsSync(build) ? resolve(build) : buildCommit(build), join(project, 'node_modules/lslog'))
symlinkSync(join(MODULES, '@opentelemetry'), join(project, 'node_modules/@opentelemetry'))

/** A new folder, from which `lslog` is the build under test. */
export const programFolder = () => mkdtempSync(join(project, 'program-'))
