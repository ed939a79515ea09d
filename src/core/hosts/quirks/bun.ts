// Bun differs from Node in ways that cannot be asked about.

const isBun = 'Bun' in globalThis

/** The stream's own `write`. Bun puts that on the stream itself, where it looks like a replacement by the program. */
export const originalWriteOf = (stream: NodeJS.WriteStream): NodeJS.WriteStream['write'] =>
  (stream.write?.name === 'writeFast' ? stream : Object.getPrototypeOf(stream)).write

/** Bun drops the frame of a function that ends in a call, and the caller is found by that frame. This makes it end otherwise. */
export const keepFrame = <Result>(result: Result): Result => result

/** Bun queues text in a sink, out of sight of `writableLength`. Its `flush` gives a promise while text waits. */
export function hasHiddenQueue(stream: NodeJS.WriteStream): boolean {
  if (!isBun) return false
  const key = Object.getOwnPropertySymbols(stream).find((symbol) => symbol.description === 'kWriteStreamFastPath')
  const flushed: unknown = key && Reflect.get(stream, key)?.flush?.()
  // A failure reaches the callback of the write that is waiting.
  return flushed instanceof Promise && !!flushed.catch(() => {})
}
