import { decode, type EncodedEntry } from './entry/encoded.js'
import type { Output } from './entry/entry.js'
import { DEFAULT_DISPLAY } from './format/display.js'
import { render } from './format/format.js'
import { formatText } from './format/text.js'
import type { Settings } from './settings.js'
import { asError, divert, type Fallible, report } from './write/failure.js'
import { send } from './write/send.js'

const faults = new WeakMap<Output, Fallible>()

/** The entry's line under those settings. */
export function lineOf(settings: Settings, entry: EncodedEntry): string {
  const { format } = settings
  const color = format !== 'json' && (settings.color ?? settings.target.wantsColor())
  return render(entry, format, settings.display, color)
}

/** Hands an entry to the main output and the others. Gives its line, unless the main output failed. */
export function deliver(settings: Settings, entry: EncodedEntry): string | undefined {
  const line = lineOf(settings, entry)
  const isWritten = !settings.print || send(settings, line + settings.eol, entry)
  if (settings.outputs.length > 0) deliverToOutputs(settings, entry)
  return isWritten ? line : undefined
}

function deliverToOutputs(settings: Settings, encoded: EncodedEntry): void {
  const entry = decode(encoded, (error) => report(settings, error))
  for (const output of settings.outputs) {
    try {
      const result: unknown = output.write(entry)
      if (typeof (result as Promise<void> | undefined)?.then === 'function') {
        Promise.resolve(result).catch((thrown) => outputFailed(settings, output, thrown, encoded))
      } else {
        faults.delete(output)
      }
    } catch (thrown) {
      outputFailed(settings, output, thrown, encoded)
    }
  }
}

/** Calls `flush` or `close` on each output now. The promise waits for them all, and never rejects. */
export async function finishOutputs(
  settings: Settings,
  outputs: readonly Output[],
  finish: (output: Output) => unknown,
): Promise<void> {
  const finishOne = async (output: Output): Promise<void> => {
    try {
      await finish(output)
    } catch (thrown) {
      outputFailed(settings, output, thrown)
    }
  }
  await Promise.all(outputs.map(finishOne))
}

function outputFailed(settings: Settings, output: Output, thrown: unknown, entry?: EncodedEntry): void {
  const error = asError(thrown)
  const place = faults.get(output) ?? { name: 'an output' }
  faults.set(output, place)
  divert(place, entry ? `${formatText(entry, DEFAULT_DISPLAY, false)}\n` : '', error)
  report(settings, error)
}

/** Flushes an output and closes it, at once unless the flush is asynchronous. */
export function flushAndClose(output: Output): unknown {
  const flushed = output.flush?.()
  const isPending = typeof (flushed as Promise<void> | undefined)?.then === 'function'
  return isPending ? Promise.resolve(flushed).finally(() => output.close?.()) : output.close?.()
}
