import type { Output } from '../call/entry.js'
import { builtin } from '../hosts/process.js'
import { openOutputs } from '../write/output-list.js'
import { DEFAULT_LINE_OPTIONS } from '../write/output-settings.js'
import { destinationFor } from '../write/read-destination.js'
import { type BeforeWrite, RotatableFile } from '../write/rotatable-file.js'
import { type ClosableOutput, createOutput } from './create-output.js'
import type { OutputOptions } from './option-types.js'
import { makeOutput, OUTPUT_OPTIONS, readOptions } from './options.js'

/** An output with a level, a format and a file of its own, for a logger's `file` or `outputs`. */
export function output(options: OutputOptions = {}): Output {
  return opened(makeOutput(options))
}

/** As `output`, for one file at that absolute path. `beforeWrite` may rotate it, or move on to another. */
export function rotatableOutput(options: OutputOptions, path: string, beforeWrite: BeforeWrite): ClosableOutput {
  const { change, truncates } = readOptions(options, OUTPUT_OPTIONS)
  const file = new RotatableFile(destinationFor(builtin('node:url').pathToFileURL(path)), beforeWrite)
  return opened(createOutput({ ...change, file: [file] }, truncates))
}

/** Throws for an invalid option of an output, and changes nothing. */
export function checkOutputOptions(options: OutputOptions): void {
  readOptions(options, OUTPUT_OPTIONS)
}

function opened(output: ClosableOutput): ClosableOutput {
  openOutputs([output], { options: DEFAULT_LINE_OPTIONS }, false)
  return output
}
