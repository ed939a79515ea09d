// The options `file` and `outputs` take the same things: paths, streams, outputs, and the options of an output.
import type { Output } from '../call/entry.js'
import { loggerLine } from '../messages/lines-to-type.js'
import { invalidOption, setUpError } from '../messages/set-up.js'
import { isPlainObject } from '../values/kinds.js'
import type { Destination } from '../write/destination.js'
import { innermost } from '../write/lifecycle.js'
import { LineOutput } from '../write/line-output.js'
import { internalsOf } from '../write/output-list.js'
import { destinationFor } from '../write/read-destination.js'

/** Checks the options of an output, and makes it. */
type MakeOutput = (options: object) => Output

/** The output that the item is or describes, or `undefined` if it is a path, a URL or a stream. */
function outputIn(item: unknown, make: MakeOutput, takesEntries: boolean): Output | undefined {
  if (item === console)
    throw setUpError(`console is no output; write: ${loggerLine('file: forward(console)', 'outputs')}`)
  const output = item as Output & { writableObjectMode?: boolean; href?: string }
  if (typeof output?.write !== 'function')
    return isPlainObject(item) && !output.href && Object.keys(item).length > 0 ? make(item) : undefined
  // An object with a `write` of the program's takes text in `file`, and entries in `outputs` unless it is a stream of text.
  const isOutput =
    internalsOf(output) || innermost(output) !== output || (takesEntries && output.writableObjectMode !== false)
  return isOutput ? output : undefined
}

/** The items of a list, less the `false` or `undefined` of an item such as `isDev && 'stdout'`. */
const itemsOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value.filter((item) => item !== false && item !== undefined) : [value]

/** The paths and streams come first, each once. */
export function readFile(file: unknown, make: MakeOutput): Output[] {
  const destinations = new Set<Destination>()
  const outputs: Output[] = []
  const given = itemsOf(file)
  if (given.length === 0) throw invalidOption('file', file, 'at least one place')
  // Beside other items, `null` and `0` are left out too. By themselves, they are stdout.
  const items = given.some(Boolean) ? given.filter((item) => item !== null && item !== 0) : given
  for (const item of items) {
    const output = outputIn(item, make, false)
    if (output) outputs.push(output)
    else destinations.add(destinationFor(item))
  }
  return [...[...destinations].map((destination) => new LineOutput(destination)), ...outputs]
}

export function readOutputs(outputs: unknown, make: MakeOutput): Output[] {
  return itemsOf(outputs).map((item) => {
    const output = outputIn(item, make, true)
    if (output) return output
    if (item && !isPlainObject(item)) return make({ file: item })
    throw invalidOption('outputs', outputs, 'a list of paths, streams or objects with a write(entry) method')
  })
}
