const SLOTS = Symbol.for('lslog.shared.1')

/** The key under which a logger keeps its state. Copies of lslog use it to recognise each other's loggers. */
export const STATE: unique symbol = Symbol.for('lslog.state.2')

/**
 * The one value of that name in this process, however many copies of lslog are loaded. A value whose shape changes gets
 * a new name, so that releases which disagree keep apart. Files, streams and batches must keep theirs: releases share
 * them, and so keep the order of lines and each other's claims.
 */
export function shared<T>(name: string, create: () => T): T {
  if (!(SLOTS in globalThis)) Object.defineProperty(globalThis, SLOTS, { value: new Map() })
  const slots: Map<string, T> = Reflect.get(globalThis, SLOTS)
  if (!slots.has(name)) slots.set(name, create())
  return slots.get(name) as T
}
