// The number changes whenever the shape of a shared value does, so that releases which disagree keep apart.
const SLOTS = Symbol.for('lslog.shared.1')

/** The key under which a logger keeps its state. Copies of lslog use it to recognise each other's loggers. */
export const STATE: unique symbol = Symbol.for('lslog.state.1')

/** The one value of that name in this process, however many copies of lslog are loaded. */
export function shared<T>(name: string, create: () => T): T {
  if (!(SLOTS in globalThis)) Object.defineProperty(globalThis, SLOTS, { value: new Map() })
  const slots: Map<string, T> = Reflect.get(globalThis, SLOTS)
  if (!slots.has(name)) slots.set(name, create())
  return slots.get(name) as T
}
