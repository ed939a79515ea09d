// Takes an entry to a logger's places and outputs. An output may be a program's own, and fail.
import { copyEntry } from '../call/copy.js'
import type { Entry, Output } from '../call/entry.js'
import { metadataOf, type Report, withMetadata } from '../call/metadata.js'
import type { LevelRules } from '../filter/level-setting.js'
import { lineOf } from '../format/format.js'
import type { Destination } from './destination.js'
import { asError, fallBackToStderr } from './failure.js'
import { type Line, type LineOutput, lineFor } from './line-output.js'
import type { Places } from './places.js'

/** What goes along with an entry, from one output to the next. */
export interface Delivery {
  readonly report: Report | undefined
  /** The line that was last made of it. */
  line?: Line
  /** Whether a program's own output has had the entry, and may have changed it. */
  isTouched?: boolean
}

/** What a logger knows of one of lslog's own outputs. */
export interface OwnOutput {
  /** Takes an entry of plain data. An output in the place of a file is given the logger's settings too. */
  take(entry: Entry, delivery: Delivery, main?: LineOutput): unknown
  /** The level that it was given. */
  readonly level?: LevelRules | undefined
  /** Whether it has written an entry by the time that `take` returns. */
  readonly writesAtOnce?: boolean
  /** Where it writes its lines, if it has lines. */
  readonly places?: Places
  /** Readies its files, once the whole set-up has been checked. */
  open?: (() => void) | undefined
}

/** Holds the `OwnOutput` on the output's `write`, where it outlasts a spread of the output and not a spy on it. */
export const OWN: unique symbol = Symbol.for('lslog.own.1')

export const ownOf = (output: Output): OwnOutput | undefined => (output.write as { [OWN]?: OwnOutput })?.[OWN]

/** Set on the `close` of an output that only wraps another, and holds that other. */
export const WRAPPED: unique symbol = Symbol.for('lslog.wrapped.1')

const failing = new WeakMap<Output, Pick<Destination, 'name' | 'fault'>>()

/** Writes the entry to each place of that output. Tells whether every file and stream took it. */
export function writeToPlaces(output: LineOutput, entry: Entry, delivery: Delivery, time: number): boolean {
  const { destinations, outputs } = output.places
  const { isRaw } = metadataOf(entry)
  let isWritten = true
  for (const destination of destinations) {
    if (!isRaw) delivery.line = lineFor(entry, output, destination, delivery.line)
    const text = isRaw ? entry.message : delivery.line?.text + output.eol
    if (!destination.write(text, output, delivery.report, entry.level, time)) isWritten = false
  }
  writeToOutputs(outputs, entry, delivery, output)
  return isWritten
}

export function writeToOutputs(outputs: readonly Output[], entry: Entry, delivery: Delivery, main?: LineOutput): void {
  const { report } = delivery
  for (const output of outputs) {
    try {
      const own = delivery.isTouched ? undefined : ownOf(output)
      if (!own) withMetadata(entry, { ...metadataOf(entry), report })
      delivery.isTouched = !own
      const result = own ? own.take(entry, delivery, main) : (output.write(entry) as unknown)
      if (isPending(result)) Promise.resolve(result).catch((thrown) => outputFailed(output, thrown, report, entry))
      else failing.delete(output)
    } catch (thrown) {
      outputFailed(output, thrown, report, entry)
    }
  }
}

/** Readies the files of the outputs that were given as a path or as options. */
export function openOutputs(outputs: readonly Output[]): void {
  for (const output of outputs) ownOf(output)?.open?.()
}

/** Whether a log call that is made now would only repeat the entry that one of the outputs is writing. */
export const isEchoOf = (outputs: readonly Output[]): boolean =>
  outputs.some((output) => ownOf(output)?.places?.isEcho())

/** The output behind all its wrappers. That is the one to close. */
export function innermost(output: Output): Output {
  const inner = (output.close as { [WRAPPED]?: Output } | undefined)?.[WRAPPED]
  return inner ? innermost(inner) : output
}

/** Flushes every output now, and closes those in `closing`, each once. The promise waits for all, and never rejects. */
export async function flushOutputs(outputs: readonly Output[], report: Report, closing: readonly Output[] = []) {
  const toClose = new Set(closing.map(innermost))
  const finish = async (output: Output, index: number): Promise<void> => {
    const inner = innermost(output)
    const isLastUse = outputs.findLastIndex((other) => innermost(other) === inner) === index
    const close = (): unknown => isLastUse && toClose.has(inner) && inner.close?.()
    try {
      const flushed = output.flush?.()
      await (isPending(flushed) ? Promise.resolve(flushed).finally(close) : close())
    } catch (thrown) {
      outputFailed(output, thrown, report)
    }
  }
  await Promise.all(outputs.map(finish))
}

function outputFailed(output: Output, thrown: unknown, report: Report | undefined, entry?: Entry): void {
  const error = asError(thrown)
  const place = failing.get(output) ?? { name: 'an output' }
  failing.set(output, place)
  fallBackToStderr(place, entry ? `${lineOf(copyEntry(entry))}\n` : '', error)
  report?.(error)
}

const isPending = (result: unknown): boolean => typeof (result as Promise<void> | undefined)?.then === 'function'
