const SLOTS = Symbol.for('lslog.shared.1')

/** The key under which a logger keeps its state. Copies of one release use it to recognise each other's loggers. */
export const STATE: unique symbol = Symbol.for('lslog.state.5')

// If the globals are frozen, this copy of lslog keeps its values to itself.
const slots: Map<string, unknown> = Reflect.get(globalThis, SLOTS) ?? new Map()
Reflect.defineProperty(globalThis, SLOTS, { value: slots })

/**
 * The one value of that name in this process, however many copies of lslog are loaded. A value whose shape changes gets
 * a new number after its name, so that releases which disagree keep apart. Files, streams and batches must keep their names and shapes:
 * releases share them, and so keep the order of lines and each other's claims.
 */
export function shared<T>(name: string, create: () => T): T {
  if (!slots.has(name)) slots.set(name, create())
  return slots.get(name) as T
}
