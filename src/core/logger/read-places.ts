// The options `file` and `outputs` take the same things: places, outputs, and the options of an output.
import type { Output } from '../call/entry.js'
import { loggerLine } from '../messages/lines-to-type.js'
import { invalidOption, setUpError } from '../messages/options.js'
import { isPlainObject } from '../values/kinds.js'
import { BatchingDestination } from '../write/batch.js'
import type { Destination } from '../write/destination.js'
import { innermost, ownOf } from '../write/dispatch.js'
import { Places } from '../write/places.js'
import { destinationFor } from '../write/read-destination.js'

/** Checks the options of an output, and makes it. */
type MakeOutput = (options: object) => Output

/** The items of a list, less the `false` or `undefined` of an item such as `isDev && 'stdout'`. */
const listOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value.filter((item) => item !== false && item !== undefined) : [value]

/** The output that the item is or describes, or `undefined` if it is a mere place: a path, a URL or a stream. */
function outputIn(item: unknown, make: MakeOutput, takesEntries: boolean): Output | undefined {
  if (item === console)
    throw setUpError(`console is no output; write: ${loggerLine('file: forward(console)', 'outputs')}`)
  const output = item as Output & { writableObjectMode?: boolean; href?: string }
  if (typeof output?.write !== 'function')
    return isPlainObject(item) && !output.href && Object.keys(item).length > 0 ? make(item) : undefined
  // An object with a `write` of the program's takes text in `file`, and entries in `outputs` unless it is a stream of text.
  const isOutput =
    ownOf(output) || innermost(output) !== output || (takesEntries && output.writableObjectMode !== false)
  return isOutput ? output : undefined
}

export function readPlaces(file: unknown, make: MakeOutput): Places {
  const destinations = new Set<Destination>()
  const outputs: Output[] = []
  for (const item of listOf(file)) {
    const output = outputIn(item, make, false)
    if (output) outputs.push(output)
    else destinations.add(destinationFor(item))
  }
  if (destinations.size + outputs.length === 0) throw invalidOption('file', file, 'at least one place')
  return new Places(
    [...destinations].map((destination) => new BatchingDestination(destination)),
    outputs,
  )
}

export function readOutputs(outputs: unknown, make: MakeOutput): Output[] {
  return listOf(outputs).map((item) => {
    const output = outputIn(item, make, true)
    if (output) return output
    if (item && !isPlainObject(item)) return make({ file: item })
    throw invalidOption('outputs', outputs, 'a list of paths, streams or objects with a write(entry) method')
  })
}
