// A reporter for node:test that says little while all is well: a line for each folder, then failures and skips.
import { dirname, relative } from 'node:path'
import { inspect } from 'node:util'

export default async function* reporter(events) {
  const notes = []
  const summary = []
  let folder
  let passed = 0
  const lineOfFolder = () => (folder === undefined ? '' : `${folder}: ${passed} passed\n`)

  for await (const { type, data } of events) {
    if (type === 'test:stdout' || type === 'test:stderr') yield data.message
    if (type === 'test:diagnostic' && data.nesting === 0 && !data.file) summary.push(data.message)
    if (type !== 'test:pass' && type !== 'test:fail') continue
    const file = relative('.', data.file ?? '')
    const group = dirname(file) === 'test' ? file : dirname(file)
    // Tests that are shared between files are declared in the support folder.
    if (file.endsWith('.test.js') && group !== folder) {
      yield lineOfFolder()
      folder = group
      passed = 0
    }
    const { error, type: kind } = data.details
    if (error && error.failureType !== 'subtestsFailed')
      notes.push(`\nFAILED ${file}:${data.line} ${data.name}\n${inspect(error.cause ?? error)}\n`)
    else if (data.skip) notes.push(`skipped: ${data.name} (${data.skip})\n`)
    else if (kind !== 'suite') passed++
  }
  yield `${lineOfFolder()}${notes.join('')}\n${summary.join(', ')}\n`
}
