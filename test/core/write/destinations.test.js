import { describe } from 'node:test'
import { testDestination } from '../../support/destination-cases.js'

describe('destinations', { concurrency: 2 }, () => {
  testDestination('stdout', '{}', { from: 'stdout' })
  testDestination('stderr', `{ file: 'STDERR' }`, { from: 'stderr' })
  testDestination('batched stdout', '{ file: process.stdout, sync: false }', { from: 'stdout', batched: true })
  testDestination('a multi file', '{ file: path }')
  testDestination('a single file', `{ file: path, fileMode: 'single' }`)
  testDestination('a batched multi file', '{ file: path, sync: false }', { batched: true })
  testDestination('a batched single file', `{ file: path, fileMode: 'single', sync: false }`, { batched: true })
  testDestination('output()', '{ print: false, outputs: [output({ file: path, display: false, sync: 0 })] }', {
    batched: true,
  })
})
