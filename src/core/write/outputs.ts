// The outputs beside a logger's main one. Any of them may be a program's own, and fail.
import { asData } from '../entry/copy.js'
import type { Entry, Output } from '../entry/entry.js'
import { originOf, withOrigin } from '../entry/origin.js'
import type { LevelRules } from '../filter/level-setting.js'
import { DEFAULT_DISPLAY } from '../format/display.js'
import { formatText } from '../format/text.js'
import { asError, divert, type Fallible } from './failure.js'
import { admits, type LineOutput } from './line-output.js'

const faults = new WeakMap<Output, Fallible>()
/** What stands behind each `write` that `asOutput` made. */
const ours = new WeakMap<Output['write'], { lines: LineOutput; level: LevelRules }>()

/** A `LineOutput` with a level of its own, in the form that programs get. */
export function asOutput(lines: LineOutput, level: LevelRules): Required<Output> {
  const write = (entry: Entry): void => {
    if (admits(level, entry)) lines.write(lines.lineOf(asData(entry)), entry, originOf(entry).report, Date.now())
  }
  ours.set(write, { lines, level })
  return { write, flush: () => lines.flush(), close: () => lines.close() }
}

/** Hands each output the entry, whose line for the main output is known. */
export function writeToOutputs(
  outputs: readonly Output[],
  entry: Entry,
  main: LineOutput,
  line: string,
  now: number,
): void {
  // Until a program's own output has had the entry it cannot have changed, so it needs no check and its line holds.
  let isUntouched = true
  for (const output of outputs) {
    try {
      const own = isUntouched ? ours.get(output.write) : undefined
      if (own === undefined) {
        if (isUntouched) withOrigin(entry, Object.assign({}, originOf(entry), { report: main.report }))
        isUntouched = false
        writeTo(output, entry, main)
      } else if (admits(own.level, entry)) {
        own.lines.write(own.lines.formatsLike(main) ? line : own.lines.lineOf(entry), entry, main.report, now)
      }
    } catch (thrown) {
      outputFailed(main, output, thrown, entry)
    }
  }
}

function writeTo(output: Output, entry: Entry, main: LineOutput): void {
  const result: unknown = output.write(entry)
  if (isPending(result)) Promise.resolve(result).catch((thrown) => outputFailed(main, output, thrown, entry))
  else faults.delete(output)
}

/** Flushes every output now, and closes those in `closing`. The promise waits for them all, and never rejects. */
export async function finishOutputs(
  main: LineOutput,
  outputs: readonly Output[],
  closing: readonly Output[] = [],
): Promise<void> {
  const finish = async (output: Output): Promise<void> => {
    try {
      const flushed = output.flush?.()
      const close = (): unknown => closing.includes(output) && output.close?.()
      await (isPending(flushed) ? Promise.resolve(flushed).finally(close) : close())
    } catch (thrown) {
      outputFailed(main, output, thrown)
    }
  }
  await Promise.all(outputs.map(finish))
}

function outputFailed(main: LineOutput, output: Output, thrown: unknown, entry?: Entry): void {
  const error = asError(thrown)
  const place = faults.get(output) ?? { name: 'an output' }
  faults.set(output, place)
  divert(place, entry ? `${formatText(asData(entry), DEFAULT_DISPLAY, false)}\n` : '', error)
  main.report(error)
}

const isPending = (result: unknown): boolean => typeof (result as Promise<void> | undefined)?.then === 'function'
