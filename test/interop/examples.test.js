// The examples in the docs that import another package.
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { needsPeer, testExamples } from '../support/examples.js'
import { folder } from '../support/sandbox.js'
import { MODULES } from './programs.js'

testExamples(needsPeer, () => {
  const project = folder()
  symlinkSync(MODULES, join(project, 'node_modules'), 'junction')
  return project
})
