// Deno's `process` emits no `exit` at `Deno.exit()` or at a crash.
import { process } from '../process.js'

/** On Deno, calls the listener at those two ends. */
export function onSilentExit(listener: () => void): void {
  if (!('Deno' in globalThis)) return
  ;(globalThis as unknown as EventTarget).addEventListener('unload', listener)
  process.on('uncaughtExceptionMonitor', () => process.listenerCount('uncaughtException') === 0 && listener())
}
