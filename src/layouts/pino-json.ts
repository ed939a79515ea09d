import type { ErrorData, Format } from '../core/index.js'
import { defineLayout, escapeJson, isErrorData, LABELS, stripColor } from '../core/internal.js'
import { splitErrorType } from '../shared/error-type.js'
import { mergeFields } from '../shared/merge-fields.js'
import { PINO_NAMES, PINO_NUMBERS } from '../shared/pino-levels.js'

/** JSON as pino writes it, for `pino-pretty` and other pino tools. */
export const pinoJson: Format = defineLayout((entry, { display }) => {
  const { level, label, caller, error } = entry
  const own = {
    level: PINO_NUMBERS[PINO_NAMES[level]],
    time: display.time ? entry.time : undefined,
    pid: display.pid ? process.pid : undefined,
    name: display.name ? entry.name : undefined,
    tag: display.name ? entry.tag : undefined,
    label: label === LABELS[level] ? undefined : label,
    caller: display.proc && caller ? `${caller.file}:${caller.line}` : undefined,
    msg: stripColor(entry.message),
    err: error,
  }
  const line = mergeFields(own, entry.fields)
  // pino takes a field named `err` for the entry's error too.
  const err = error ?? (isErrorData(line.err) ? line.err : undefined)
  if (err) line.err = pinoError(err)
  return escapeJson(JSON.stringify(line))
})

function pinoError(error: ErrorData): object {
  const { type, properties } = splitErrorType(error)
  return mergeFields({ type }, properties)
}
