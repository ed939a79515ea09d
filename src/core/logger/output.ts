import type { Output } from '../call/entry.js'
import { builtin } from '../hosts/process.js'
import { openOutputs } from '../write/dispatch.js'
import { Places } from '../write/places.js'
import { destinationFor } from '../write/read-destination.js'
import { type BeforeWrite, RotatableFile } from '../write/rotatable-file.js'
import { createOutput } from './create-output.js'
import { makeOutput, OUTPUT_OPTIONS, type OutputOptions, readOptions } from './options.js'

/** An output for the `outputs` option, which writes as a logger's main one does. It inherits nothing from the logger. */
export function output(options: OutputOptions = {}): Output {
  return opened(makeOutput(options))
}

/** As `output`, for one file at that absolute path. `beforeWrite` may rotate it, or move on to another. */
export function rotatableOutput(options: OutputOptions, path: string, beforeWrite: BeforeWrite): Required<Output> {
  const { change, empty } = readOptions(options, OUTPUT_OPTIONS)
  const file = new RotatableFile(destinationFor(builtin('node:url').pathToFileURL(path)), beforeWrite)
  return opened(createOutput({ ...change, places: new Places([file]) }, empty))
}

function opened(output: Required<Output>): Required<Output> {
  openOutputs([output])
  return output
}
